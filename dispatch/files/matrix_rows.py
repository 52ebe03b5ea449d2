"""What each row of a matrix is: train numbers, days, times, tracks or a note."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from dispatch.files.cells import is_clearly_a_time, is_no_time, is_time
from dispatch.files.days import (
    days_in,
    days_in_words,
    names_days,
)
from dispatch.files.headings import (
    are_days,
    event_in,
    is_dates,
    may_be_of_days,
    meaning_of,
    says_cancelled,
)
from dispatch.files.matrix_times import place_name
from dispatch.files.reading import Reading
from dispatch.files.sheets import cell_text
from dispatch.files.tables import HEADER_WITHIN

NUMBER = re.compile(r"(?i)(?:[^\W\d]{1,5}\.? ?)?\d{1,6}[a-z]?")
DAY_ROWS = ("days", "not_days", "date")


@dataclass(slots=True)
class Strip:
    """A row of the matrix, or a column if the places go across."""

    cells: Sequence[object]
    lines: Sequence[int]

    def cell(self, index: int) -> object:
        return self.cells[index] if index < len(self.cells) else ""

    def text(self, index: int) -> str:
        return cell_text(self.cell(index))

    def line(self, index: int = 0) -> int:
        return self.lines[min(index, len(self.lines) - 1)]


def place_column(strips: list[Strip], reading: Reading) -> int | None:
    """The one that names places beside times."""
    scores: dict[int, tuple[int, int]] = {}
    for strip in strips[:HEADER_WITHIN]:
        if not any(map(is_time, strip.cells[:100])):
            continue
        for index, cell in enumerate(strip.cells):
            name = place_name(cell_text(cell))
            is_known = reading.names.knows(name)
            is_word = len(name) > 1 and name[0].isalpha() and not event_in(name)
            if is_known or (is_word and not is_clearly_a_time(cell) and not meaning_of(name)):
                known, words = scores.get(index, (0, 0))
                scores[index] = known + is_known, words + 1
    best = max(scores, key=lambda index: scores[index], default=None)
    return best if best is not None and scores[best][1] > 1 else None


@dataclass(frozen=True, slots=True)
class Kinds:
    reading: Reading
    # The column that names the places.
    at: int

    def label(self, strip: Strip) -> str:
        """What the row is called, at the places or to the left of them."""
        if own := strip.text(self.at):
            return own
        return next((t for n in range(self.at) if meaning_of(t := strip.text(n))), "")

    def values(self, strip: Strip) -> list[str]:
        label = self.label(strip)
        texts = (cell_text(cell) for index, cell in enumerate(strip.cells) if index != self.at)
        return [text for text in texts if text and text != label]

    def is_numbers(self, strip: Strip) -> bool:
        label, values = self.label(strip), self.values(strip)
        is_labelled = meaning_of(label) in ("train", "place") or label.casefold() in ("nr", "nr.")
        if (label and not is_labelled and "/" not in label) or self.reading.names.knows(label):
            return False
        if any(is_clearly_a_time(cell) or event_in(cell_text(cell)) for cell in strip.cells):
            return False
        numbers = sum(bool(NUMBER.fullmatch(text)) for text in values)
        return numbers > 0 and (is_labelled or 2 * numbers >= len(values))

    def kind(self, strip: Strip) -> str:
        label, values = self.label(strip), self.values(strip)
        if self.is_numbers(strip):
            return "numbers"
        if self.reading.names.knows(place_name(label)) and values:
            return "times"
        if (meaning := meaning_of(label)) in (*DAY_ROWS, "track") and values:
            return meaning or ""
        cells = [cell for index, cell in enumerate(strip.cells) if index != self.at]
        if any(is_dates(cell) for cell in cells if cell_text(cell)):
            is_period = meaning in ("first_date", "last_date")
            return "unclear" if is_period or len(set(values)) > 1 or not label else "note"
        if any(map(event_in, values)) and all(event_in(v) or meaning_of(v) for v in values):
            return "events"
        is_of_trains = values and (label or len(set(values)) > 1)
        if (
            is_of_trains
            and (names_days(label) or days_in_words(label) or may_be_of_days(label, []))
        ) or any(map(says_cancelled, values)):
            return "unclear"
        if len({*values, label} - {""}) == 1 and not (values and any(map(is_time, strip.cells))):
            return "times" if self.reading.names.knows(label) else self._lone(label, values)
        if any(is_time(cell) for cell in strip.cells if not isinstance(cell, float) or label):
            return "times"
        is_of_days = any(text[0].isalpha() and days_in(text) for text in values)
        if is_of_days or (values and (are_days(values) or may_be_of_days("", values))):
            is_plain = not label and all(map(days_in, values))
            return "days" if is_plain else "unclear"
        return "times" if values and all(map(is_no_time, values)) else "note"

    def _lone(self, label: str, values: list[str]) -> str:
        """One text over some of the trains is their days. At the places, it is a heading."""
        if values and not label and days_in(values[0]) and values[0][0].isalpha():
            return "days"
        return "note"
