"""Names and numbers as they are read aloud (modul 4, 1.4 and 1.5)."""

import re

_LETTERS = dict(
    zip(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZÅÄÖ",
        """Alpha Bravo Charlie Delta Echo Foxtrot Golf Hotel India Juliet Kilo Lima Mike November
        Oscar Papa Quebec Romeo Sierra Tango Uniform Victor Whisky X-ray Yankee Zulu Åke Ärlig
        Östen""".split(),  # noqa: SIM905
        strict=True,
    )
)
_DIGITS = ("nolla", "ett", "tvåa", "trea", "fyra", "femma", "sexa", "sju", "åtta", "nia")
_SIGNS = {",": "komma", ".": "komma", "/": "genom", "+": "plus"}
_UNITS = ("noll", "ett", "två", "tre", "fyra", "fem", "sex", "sju", "åtta", "nio")
_TEENS = (
    "tio",
    "elva",
    "tolv",
    "tretton",
    "fjorton",
    "femton",
    "sexton",
    "sjutton",
    "arton",
    "nitton",
)
_TENS = ("tjugo", "trettio", "fyrtio", "femtio", "sextio", "sjuttio", "åttio", "nittio")


_MONTHS = """januari februari mars april maj juni juli augusti september oktober november
    december""".split()  # noqa: SIM905
_ORDINALS = """första andra tredje fjärde femte sjätte sjunde åttonde nionde tionde elfte tolfte
    trettonde fjortonde femtonde sextonde sjuttonde artonde nittonde""".split()  # noqa: SIM905


def _ordinal(day: int) -> str:
    if day < 20:
        return _ORDINALS[day - 1]
    return _TENS[day // 10 - 2] + (_ORDINALS[day % 10 - 1] if day % 10 else "nde")


def spelled(name: str) -> str:
    """Tmo 321 is Tango-Mike-Oscar-trea-tvåa-ett."""
    words = _LETTERS | _SIGNS | {str(digit): word for digit, word in enumerate(_DIGITS)}
    return "-".join(words.get(sign, sign) for sign in name.upper() if sign not in " -")


def _pair(digits: str) -> str:
    number = int(digits)
    if len(digits) == 1:
        return _UNITS[number]
    if number < 10:
        return "noll" + _UNITS[number]
    if number < 20:
        return _TEENS[number - 10]
    return _TENS[number // 10 - 2] + (_UNITS[number % 10] if number % 10 else "")


def train_number(train: str) -> str:
    """In pairs from the right: 413 is fyra tretton."""
    if not re.fullmatch("[0-9]+", train):
        return spelled(train)
    odd = len(train) % 2
    groups = [train[:odd], *(train[n : n + 2] for n in range(odd, len(train), 2))]
    return " ".join(_pair(group) for group in groups if group)


_NUMBERED = re.compile(
    r"(?P<train>\b[Tt]åg (?:\d+(?:, | och ))*\d+\b)"
    r"|\b(?:[Kk]l\.|[Kk]lockan) (?P<hour>\d\d)\.(?P<minute>\d\d)"
    r"|(?P<signal>\b\w*[Ss]ignal )(?P<name>(?:[A-ZÅÄÖ][a-zåäö]{0,3} ?)?\d[\w/]*)"
    r"|(?:\bden )?(?<![\d-])(?<!rder )(?<!nummer )"
    r"(?P<date>\d{4}-(?P<month>0[1-9]|1[0-2])-(?P<day>0[1-9]|[12]\d|3[01]))(?!-?\d)"
    r"|(?P<number>\d+(?:[.,/+]\d+)?)(?P<range>–(?=\d))?"
)


def aloud(sentence: str) -> str:
    """The sentence with its trains, dates, times, signals and figures as they are to be said."""

    def said(found: re.Match[str]) -> str:
        if found["train"]:
            return re.sub("[0-9]+", lambda digits: train_number(digits[0]), found["train"])
        if found["hour"]:
            return f"klockan {_pair(found['hour'])} och {_pair(found['minute'])}"
        if found["signal"]:
            return found["signal"] + spelled(found["name"])
        if found["date"]:
            return f"den {_ordinal(int(found['day']))} {_MONTHS[int(found['month']) - 1]}"
        return spelled(found["number"]) + (" till " if found["range"] else "")

    return _NUMBERED.sub(said, sentence)
