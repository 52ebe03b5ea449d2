"""When two spellings name the same train, order, cause, track or person."""

import re
import unicodedata
from functools import lru_cache

# Format characters are all invisible. So are these, which Unicode counts as marks or letters.
_BLANK = re.compile(
    "[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u2800\u3164\ufe00-\ufe0f\uffa0"
    "\U000e0100-\U000e01ef]"
)
_LEADING_ZEROS = re.compile("^0+(?=[0-9])")
_LABEL = re.compile(r"^(?:spår|track) ?(?=\d)", re.IGNORECASE)
_MORE_THAN_A_NUMBER = re.compile(r"\d[^\d ,;+&]*[ ,;+&]\D*\d|^(?:tåg|train)\b", re.IGNORECASE)


def visible(text: str) -> str:
    """Without what cannot be seen, and with plain single spaces."""
    if not text.isascii():
        shown = (sign for sign in text if unicodedata.category(sign) not in ("Cf", "Cc"))
        text = unicodedata.normalize("NFC", _BLANK.sub("", "".join(shown)))
    return " ".join(text.split())


def _plain(sign: str) -> str:
    category = unicodedata.category(sign)
    if category == "Nd":
        return str(unicodedata.digit(sign))
    return "-" if category == "Pd" or sign == "\u2212" else sign


@lru_cache(maxsize=20_000)
def normal(name: str) -> str:
    """What is compared: case, spaces, leading zeros and the shape of a digit do not count.

    A train's number is also written this way.
    """
    text = unicodedata.normalize("NFKC", visible(name)).upper()
    # A full-width bar must not become the one that separates the parts of a key.
    text = "".join(map(_plain, text)).replace(" ", "").replace("|", "/")
    return _LEADING_ZEROS.sub("", text)


def unlabelled(name: str) -> str:
    """A track's name, without the word that is said before it."""
    return _LABEL.sub("", visible(name))


def is_one_number(name: str) -> bool:
    """`11 13`, `11 och 13` and `Tåg 11` would each become the number of no train."""
    return _MORE_THAN_A_NUMBER.search(visible(name)) is None


def same_name(one: str | None, other: str | None) -> bool:
    return one is not None and other is not None and normal(one) == normal(other)


def may_be_same_track(one: str | None, other: str | None) -> bool:
    """At a place. A track that is not named may be any."""
    return not one or not other or same_name(one, other)
