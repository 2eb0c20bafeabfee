"""Fonts to embed in the HTML page, cut down to the characters that it uses."""

from base64 import b64encode
from functools import cache, lru_cache
from io import BytesIO

from fontTools import subset
from fontTools.fontBuilder import FontBuilder
from fontTools.otlLib.builder import buildMathTable
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

from reportgen.drawing.typeface import BOLD, ITALIC, REGULAR, font_faces, font_file

_SIZES = REGULAR, "STIXSizOneSymReg", "STIXSizTwoSymReg", "STIXSizThreeSymReg"
# Every report has nearly all of these, so a batch cuts each face once.
_USUAL = frozenset(map(chr, (*range(32, 127), *range(0x410, 0x450)))) | frozenset("ёЁ«»–−·²³№≤≥≈ΔΣγδζηλνπρβ\u00a0")
_MATH_CONSTANTS = {
    "ScriptPercentScaleDown": 70,
    "ScriptScriptPercentScaleDown": 55,
    "AxisHeight": 253,
    "SubscriptShiftDown": 210,
    "SubscriptTopMax": 400,
    "SuperscriptShiftUp": 400,
    "SuperscriptShiftUpCramped": 340,
    "SuperscriptBottomMin": 120,
    "SuperscriptBaselineDropMax": 380,
    "SubSuperscriptGapMin": 130,
    "SuperscriptBottomMaxWithSubscript": 400,
    "SpaceAfterScript": 40,
    "FractionNumeratorDisplayStyleShiftUp": 640,
    "FractionDenominatorDisplayStyleShiftDown": 660,
    "FractionNumDisplayStyleGapMin": 130,
    "FractionDenomDisplayStyleGapMin": 130,
    "FractionRuleThickness": 50,
    "RadicalVerticalGap": 90,
    "RadicalDisplayStyleVerticalGap": 130,
    "RadicalRuleThickness": 50,
    "RadicalExtraAscender": 60,
}


def _data_url(font: TTFont) -> str:
    buffer = BytesIO()
    font.flavor, font.recalcTimestamp = "woff", False
    font.save(buffer)
    return "data:font/woff;base64," + b64encode(buffer.getvalue()).decode()


@lru_cache(maxsize=12)
def _cut(face: str, characters: frozenset[str]) -> str:
    options = subset.Options(hinting=False, layout_features=["kern"])
    options.drop_tables += ["FFTM"]
    cutter = subset.Subsetter(options)
    cutter.populate(text="".join(characters))
    with TTFont(font_file(face), recalcBBoxes=False) as font:
        cutter.subset(font)
        return _data_url(font)


@cache
def _math_face() -> str:
    """Brackets and a radical in four sizes, with a MATH table: a browser stretches them only with such a font."""
    glyphs = dict.fromkeys((".notdef", "space"), TTGlyphPen(None).glyph())
    metrics, codes = dict.fromkeys(glyphs, (250, 0)), {32: "space"}
    variants: dict[str, list[tuple[str, int]]] = {}
    for size, face in enumerate(_SIZES):
        with TTFont(font_file(face), lazy=True) as font:
            for code in map(ord, "()√"):
                source, name = font.getBestCmap()[code], f"u{code:04X}.{size}"
                glyphs[name], metrics[name] = font["glyf"][source], font["hmtx"][source]
                height = glyphs[name].yMax - glyphs[name].yMin
                variants.setdefault(codes.setdefault(code, name), []).append((name, height))
    builder = FontBuilder(1000, isTTF=True)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(codes)
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(metrics)
    builder.setupHorizontalHeader(ascent=800, descent=-250)
    builder.setupNameTable({"familyName": "Report Math", "styleName": "Regular"})
    builder.setupOS2(sTypoAscender=800, sTypoDescender=-250, usWinAscent=800, usWinDescent=250, fsType=0)
    builder.setupPost(underlineThickness=50)
    builder.updateHead(created=3_600_000_000, modified=3_600_000_000)
    # Browsers drop a MATH table that has no glyph information, hence the list of extended shapes.
    buildMathTable(builder.font, _MATH_CONSTANTS, extendedShapes=set(variants), vertGlyphVariants=variants)
    return f'@font-face{{font-family:"Report Math";src:url("{_data_url(builder.font)}")}}'


def embedded(text: str) -> str:
    """CSS that holds the typeface for `text`."""
    characters = _USUAL.union(text)
    return font_faces({face: _cut(face, characters) for face in (REGULAR, ITALIC, BOLD)}) + _math_face()
