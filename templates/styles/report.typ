// The layout of ГОСТ 7.32-2017 for Typst: the twin of report.css, sheet.css and wide.css.
// The document follows this file as calls of its functions, with all of its text in string literals.

#let styles = sys.inputs.styles.split(" ")
#let is-sheet = "sheet" in styles
#let is-wide = "wide" in styles
#let is-word = "word" in styles // only to learn on which pages Word will put the headings
#let indent = 1.25cm

// Lines as CSS sets them, each `height` em tall with no gap between, so that both engines fill a page alike.
#let lines(height, body) = {
  set text(top-edge: height * 0.5em + 0.3em, bottom-edge: 0.3em - height * 0.5em)
  body
}
#let spaced(above, below, ..options, body) = block(above: above, below: below, width: 100%, ..options, body)
#let ragged(body, alignment: left) = {
  set par(justify: false)
  set text(hyphenate: false)
  set align(alignment)
  body
}
#let centred = ragged.with(alignment: center)

#set document(title: sys.inputs.title, date: none)
#set text(font: ("STIXGeneral", "DejaVu Serif", "DejaVu Sans"), size: if is-sheet { 12pt } else { 14pt }, lang: "ru")
#set text(hyphenate: true, overhang: false, costs: (hyphenation: 200%))
#set par(justify: true, leading: 0pt, spacing: 0pt)
#set block(spacing: 0pt)
#set page(
  paper: "a4",
  flipped: is-wide,
  margin: if is-wide { (top: 20mm, rest: 15mm) } else { (left: 30mm, right: 15mm, y: 20mm) },
  footer-descent: 0pt,
  footer: align(center + horizon, text(12pt, context counter(page).display())),
)
#counter(page).update(int(sys.inputs.first-page))
#show: lines.with(if is-sheet { 1.3 } else if is-word { 1.725 } else { 1.5 })

// Text

#set sub(typographic: false, size: 0.72em, baseline: 0.2em)
#set super(typographic: false, size: 0.72em, baseline: -0.33em)
#show selector(sub).or(super): set text(top-edge: "baseline", bottom-edge: "baseline")
#let may-break = box()

#let prose = par.with(first-line-indent: (amount: indent, all: true))
#let flush = par
#let lead = spaced.with(0pt, 0pt, sticky: true)
#let where(body) = pad(left: 1.65em, par(justify: false, body))
#let where-first(body) = par(justify: false, hanging-indent: 1.65em, body)
#let note(body) = spaced(4pt, 8pt, lines(1.25, text(12pt, prose(body))))
#let caution(body) = spaced(6pt, 6pt, breakable: false, pad(
  left: 1pt,
  block(stroke: (left: 2pt), inset: (left: 9pt), width: 100%, par(body)),
))
#let items(..bodies) = list(marker: none, body-indent: 0pt, spacing: 0pt, ..bodies.pos().map(
  body => block(width: 100%, par(h(indent) + "–\u{a0}" + body)),
))

// Headings

#let title-line(above, below, body) = spaced(above, below, sticky: true, lines(1.3, strong(body)))
#let capitals(body) = centred(upper(body))
#let indented(body) = ragged(h(indent) + body)
#show heading: set text(size: if is-sheet { 12pt } else { 14pt })
#show heading.where(level: 1): it => {
  if is-sheet {
    title-line(0pt, 8pt, centred(text(14pt, it.body)))
  } else {
    title-line(0pt, 12pt, if it.supplement == [part] { capitals(it.body) } else { indented(it.body) })
  }
}
#show heading.where(level: 2): it => {
  title-line(if it.supplement == [first] { 0pt } else { 14pt }, 8pt, indented(it.body))
}
#let new-page = pagebreak(weak: true)

// The title page and the contents

#let title-text(size, above, below, body) = pad(top: above, bottom: below, block(width: 100%, text(size, par(body))))
#let title-block(dy, indent, ..paragraphs) = place(top, dy: dy, pad(left: indent, ragged(
  alignment: if indent > 0pt { left } else { center },
  paragraphs.pos().join(),
)))
#let title-page(..blocks) = page(footer: none, lines(1.3, blocks.pos().join()))

#show outline.entry: it => block(width: 100%, inset: (left: (it.level - 1) * 1em), ragged(link(
  it.element.location(),
  it.body() + " " + box(width: 1fr, repeat(".")) + "\u{a0}" + it.page(),
)))
#let contents(title) = {
  title-line(0pt, 12pt, capitals(title))
  outline(title: none)
}

// Formulas and figures. `width` is in em for a formula, which follows the size of the text.

#let picture(svg, width, ..options) = image(bytes(svg), format: "svg", width: width, ..options)
#show math.equation: it => align(center, it.body)
#let equation(svg, width, description, leading: false) = spaced(
  if is-word { 3pt } else { 7pt }, if is-word { 8pt } else { 7pt }, sticky: leading, breakable: false,
  math.equation(block: true, alt: description, picture(svg, width)),
)

#set figure(numbering: none, gap: 4pt)
#show figure.caption: it => lines(1.2, it.body)
#let legend(body) = spaced(0pt, 4pt, lines(1.2, text(12pt, par(body))))
#let illustration(svg, width, description, caption, legend: none) = spaced(10pt, 12pt, breakable: false, centred(figure(
  spaced(0pt, 4pt, picture(svg, width, alt: description)) + legend,
  kind: image,
  caption: caption,
)))

// Tables

#let table-size = if is-wide { 10pt } else if is-sheet { 10.5pt } else { 12pt }
#let cell-padding = {
  if is-wide { (x: 1pt, y: 0.8pt) } else if is-sheet { (x: 2pt, y: 2.3pt) } else { (x: 4pt, y: 3.8pt) }
}
#let cell(body) = table.cell(breakable: false, body)
#let wrong-cell(body) = table.cell(breakable: false, fill: rgb("f8e3e3"), strong(body))
#let remark-cell(body, span) = table.cell(breakable: false, colspan: span, inset: (left: 2em), emph(body))
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): it => {
  spaced(0pt, 5pt, sticky: true, align(left, it.caption))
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
  text(table-size, lines(if is-wide { 1.1 } else { 1.2 }, grid))
}
#let captioned-table(caption, ..bands) = spaced(8pt, 12pt, breakable: false, ragged(
  figure(bands.pos().join(v(10pt)), kind: table, caption: caption),
))
