"""The archive's fonts, and text made safe for them."""

import unicodedata
from functools import cache
from xml.sax.saxutils import escape

from font_roboto import font_files
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

# It has the letters of all the Sami languages, and of Polish.
FONT, BOLD = "Roboto", "Roboto-Bold"

BODY = ParagraphStyle("body", fontName=FONT, bulletFontName=FONT, fontSize=8.5, leading=10.5)
HEAD = ParagraphStyle("head", BODY, fontName=BOLD)
TITLE = ParagraphStyle("title", HEAD, fontSize=14, leading=19)

_STAND_INS = {"→": "->", "←": "<-"}


@cache
def glyphs() -> frozenset[int]:
    fonts = [TTFont(FONT, font_files["Roboto"]), TTFont(BOLD, font_files["RobotoBold"])]
    for font in fonts:
        pdfmetrics.registerFont(font)
    return frozenset(code for code, glyph in fonts[0].face.charToGlyph.items() if glyph)


def printable(text: str) -> str:
    """A character that the font lacks is written as its code point, so that nothing is lost."""
    return "".join(map(_printed, unicodedata.normalize("NFC", text)))


def _printed(sign: str) -> str:
    if sign.isspace():
        return sign if sign == "\n" else " "
    return sign if ord(sign) in glyphs() else _STAND_INS.get(sign, f"[U+{ord(sign):04X}]")


def plain(text: object) -> str:
    return escape(printable(str(text))).replace("\n", "<br/>")
