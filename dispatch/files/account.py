"""The account of a reading: all that was left out of a file, and how unclear parts were taken."""

from collections.abc import Iterable, Iterator

from dispatch.files.source import InputError, Source
from rulebook.text import Text

LISTED = 20
QUOTED = 60


def short(text: str) -> str:
    return text if len(text) <= QUOTED else f"{text[:QUOTED]}…"


def some_of(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    rest = len(distinct) - LISTED
    return ", ".join(map(short, distinct[:LISTED])) + (f" … (+{rest})" if rest > 0 else "")


def _spans(lines: list[int]) -> Iterator[str]:
    start = 0
    for index, line in enumerate(lines):
        if lines[index + 1 : index + 2] != [line + 1]:
            yield str(line) if index == start else f"{lines[start]}–{line}"
            start = index + 1


class Account:
    def __init__(self) -> None:
        self._single: list[InputError] = []
        # By file and sentence: the lines, and the names of what it was said of.
        self._groups: dict[tuple[str, Text], tuple[set[int], list[str]]] = {}

    def add(self, notice: InputError) -> None:
        self._single.append(notice)

    def note(self, source: Source, line: int | None, sv: str, en: str, name: str = "") -> None:
        """The same sentence is said once, with all of its lines and names."""
        lines, names = self._groups.setdefault((source.name, Text(sv, en)), (set(), []))
        lines.update([line] if line else [])
        names += [name] if name else []

    def leave_out(self, source: Source, line: int | None, sv: str, en: str, name: str = "") -> None:
        self.note(source, line, f"Utelämnat: {sv}", f"Left out: {en}", name)

    def notices(self) -> Iterator[InputError]:
        for (file, text), (lines, names) in self._groups.items():
            first, *others = sorted(lines) or [0]
            sv, en = (f"{each}: {some_of(names)}" if names else each for each in text)
            if also := some_of(_spans(others)):
                sv, en = f"{sv} (också rad {also})", f"{en} (also line {also})"
            yield InputError(file, first or None, sv, en)
        yield from self._single
