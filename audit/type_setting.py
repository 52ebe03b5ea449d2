"""The archive's fonts, and text made safe for them."""

from functools import cache
from xml.sax.saxutils import escape

from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

BODY = ParagraphStyle("body", fontName="Vera", fontSize=8, leading=10.5)


HEAD = ParagraphStyle("head", BODY, fontName="VeraBd")


TITLE = ParagraphStyle("title", HEAD, fontSize=14, leading=19)


@cache
def glyphs() -> frozenset[int]:
    fonts = [TTFont(name, f"{name}.ttf") for name in ("Vera", "VeraBd")]
    for font in fonts:
        pdfmetrics.registerFont(font)
    return frozenset(fonts[0].face.charToGlyph)


def printable(text: str) -> str:
    """A character that the font lacks is written as its code point, so that nothing is lost."""
    return "".join(c if ord(c) in glyphs() or c.isspace() else f"[U+{ord(c):04X}]" for c in text)


def plain(text: object) -> str:
    return escape(printable(str(text))).replace("\n", "<br/>")
