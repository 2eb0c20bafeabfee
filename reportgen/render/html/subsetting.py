"""Small web fonts, as `data:` addresses: the typeface cut down to some characters, and a font for MathML."""

from base64 import b64encode
from functools import cache
from io import BytesIO

from fontTools import subset
from fontTools.fontBuilder import FontBuilder
from fontTools.otlLib.builder import buildMathTable
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

from reportgen.drawing.typeface import REGULAR, font_file

_SIZES = REGULAR, "STIXSizOneSymReg", "STIXSizTwoSymReg", "STIXSizThreeSymReg"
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


def subset_face(face: str, characters: frozenset[str]) -> str:
    options = subset.Options(hinting=False, layout_features=["kern"])
    options.drop_tables += ["FFTM"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(text="".join(characters))
    with TTFont(font_file(face), recalcBBoxes=False) as font:
        subsetter.subset(font)
        return _data_url(font)


@cache
def math_face() -> str:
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
    return _data_url(builder.font)
