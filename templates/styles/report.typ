// The layout for Typst: the twin of report.css and sheet.css. `sizes` are those of `PageStyle`, in points.
// The document follows this file as calls of its functions, with all of its text in string literals.

#let sizes = json(bytes(sys.inputs.sizes))
#let is-sheet = sys.inputs.layout == "sheet"
#let indent = sizes.p.indent * 1pt

// Lines as CSS sets them, each `height` em tall with no gap between, so that both engines fill a page alike.
#let lines(height, body) = {
  set text(top-edge: height * 0.5em + 0.3em, bottom-edge: 0.3em - height * 0.5em)
  body
}
#let set-as(kind, body) = text(kind.size * 1pt, lines(kind.leading, body))
#let spaced(kind, ..options, body) = block(
  above: kind.above * 1pt, below: kind.below * 1pt, width: 100%, ..options, body,
)
#let ragged(body, alignment: left) = {
  set par(justify: false)
  set text(hyphenate: false)
  set align(alignment)
  body
}
#let centred = ragged.with(alignment: center)

// The page's number, or the frame that holds it

#let frame = json(bytes(sys.inputs.frame))
#let (number-edge, number-side) = sys.inputs.numbers.split("-")
#let page-number(edge) = if frame == none and edge == number-edge {
  let side = if number-side == "right" { right } else { center }
  align(side + horizon, text(sizes.footer.size * 1pt, context counter(page).display()))
}
#let framing = if frame != none {
  context {
    let form = if here().page() == (if is-sheet { 1 } else { 2 }) { frame.first } else { frame.later }
    let counters = (PAGE: counter(page).get(), PAGES: counter(page).final())
    place(top + left, image(bytes(form.svg), format: "svg", width: 100%))
    for (name, x, y, size) in form.counters {
      let number = text(size * 1pt, top-edge: 0.6em, bottom-edge: "baseline", str(counters.at(name).first()))
      place(center + horizon, dx: x * 1pt - 50%, dy: y * 1pt - 50%, number)
    }
  }
}
#let room-for-first-block = if frame != none {
  place(bottom, float: true, clearance: 0pt, block(height: frame.loss * 1pt))
}

#set document(title: sys.inputs.title, date: none)
#set text(font: ("STIXGeneral", "DejaVu Serif", "DejaVu Sans"), size: sizes.p.size * 1pt, lang: "ru")
#set text(hyphenate: true, overhang: false, costs: (hyphenation: 200%))
#set par(justify: true, leading: 0pt, spacing: 0pt)
#set block(spacing: 0pt)
#set page(
  width: sizes.page.width * 1pt,
  height: sizes.page.height * 1pt,
  margin: ("left", "right", "top", "bottom").map(side => (side, sizes.page.at(side) * 1pt)).to-dict(),
  header-ascent: 0pt,
  header: page-number("top"),
  footer-descent: 0pt,
  footer: page-number("bottom"),
  foreground: framing,
)
#counter(page).update(int(sys.inputs.first))
#show: lines.with(sizes.p.leading)

// Text

#set sub(typographic: false, size: 0.72em, baseline: 0.2em)
#set super(typographic: false, size: 0.72em, baseline: -0.33em)
#show selector(sub).or(super): set text(top-edge: "baseline", bottom-edge: "baseline")
#let may-break = box()

#let prose = par.with(first-line-indent: (amount: indent, all: true))
#let flush = par
#let lead = spaced.with(sizes.p, sticky: true)
#let where(body) = pad(left: sizes.where.left * 1pt, par(justify: false, body))
#let where-first(body) = par(justify: false, hanging-indent: sizes.where.left * 1pt, body)
#let note(body) = spaced(sizes.note, set-as(sizes.note, prose(body)))
#let caution(body) = spaced(sizes.caution, breakable: false, pad(
  left: 1pt,
  block(stroke: (left: 2pt), inset: (left: 9pt), width: 100%, par(body)),
))
#let items(..bodies) = list(marker: none, body-indent: 0pt, spacing: 0pt, ..bodies.pos().map(
  body => block(width: 100%, par(h(indent) + "–\u{a0}" + body)),
))

// Headings

#let title-line(kind, body) = spaced(kind, sticky: true, set-as(kind, strong(body)))
#let capitals(body) = centred(upper(body))
#let indented(body) = ragged(h(indent) + body)
#show heading: set text(size: sizes.p.size * 1pt)
#show heading.where(level: 1): it => {
  let placed = if is-sheet { centred } else if it.supplement == [part] { capitals } else { indented }
  title-line(sizes.h1, placed(it.body))
}
#show heading.where(level: 2): it => {
  title-line(sizes.h2 + if it.supplement == [first] { (above: 0) }, indented(it.body))
}
#let new-page = pagebreak(weak: true)

// The title page and the contents

#let title-text(size, above, below, body) = pad(top: above, bottom: below, block(width: 100%, text(size, par(body))))
#let title-block(dy, indent, ..paragraphs) = place(top, dy: dy, pad(left: indent, ragged(
  alignment: if indent > 0pt { left } else { center },
  paragraphs.pos().join(),
)))
#let title-page(..blocks) = {
  page(header: none, footer: none, foreground: none, lines(sizes.title.leading, blocks.pos().join()))
  room-for-first-block
}
#let page-heading(title) = title-line(sizes.h1, capitals(title))

#show outline.entry: it => block(width: 100%, inset: (left: (it.level - 1) * 1em), ragged(link(
  it.element.location(),
  it.body() + " " + box(width: 1fr, repeat(".")) + "\u{a0}" + it.page(),
)))
#let contents(title) = {
  page-heading(title)
  outline(title: none)
}

// Formulas and figures

#let picture(svg, width, ..options) = image(bytes(svg), format: "svg", width: width, ..options)
#show math.equation: it => align(center, it.body)
#let equation(svg, width, description, leading: false) = spaced(
  sizes.equation, sticky: leading, breakable: false,
  math.equation(block: true, alt: description, picture(svg, width)),
)

#set figure(numbering: none, gap: sizes.figcaption.above * 1pt)
#show figure.caption: it => lines(sizes.figcaption.leading, it.body)
#let legend(body) = spaced(sizes.legend, set-as(sizes.legend, par(body)))
#let illustration(svg, width, description, caption, legend: none) = spaced(sizes.figure, breakable: false, centred(
  figure(block(width: 100%, picture(svg, width, alt: description)) + legend, kind: image, caption: caption),
))

// Tables

#let cell-padding = (x: sizes.cell.left * 1pt, y: sizes.cell.above * 1pt + 0.3pt) // with half of a rule
#let cell(body) = table.cell(breakable: false, body)
#let wrong-cell(body) = table.cell(breakable: false, fill: rgb("f8e3e3"), strong(body))
#let remark-cell(body, span) = table.cell(breakable: false, colspan: span, inset: (left: 2em), emph(body))
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): it => {
  spaced(sizes.caption, sticky: true, align(left, it.caption))
  it.body
}

// `kinds` are the classes of the document's table: "numbers" has no column of names, "across" has a column for each
// item.
#let band(kinds, columns, head, ..cells) = {
  let is-across = "across" in kinds
  let is-name(x, y) = x == 0 and "numbers" not in kinds and (y > 0 or is-across)
  let grid = table(
    columns: columns,
    stroke: 0.6pt,
    fill: (_, y) => if y == 0 { rgb("f1f1f1") },
    align: (x, y) => horizon + if is-name(x, y) { left } else { center },
    inset: (x, _) => if is-across and x > 0 { (x: 0pt, y: cell-padding.y) } else { cell-padding },
    table.header(..head),
    ..cells,
  )
  set-as(sizes.cell, grid)
}
#let captioned-table(caption, ..bands) = spaced(sizes.table, breakable: false, ragged(
  figure(bands.pos().join(v(sizes.band.above * 1pt)), kind: table, caption: caption),
))
