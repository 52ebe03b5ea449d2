"""The rows of a text file with commas, semicolons, tabs or bars between its fields."""

import csv
import re
from collections.abc import Callable, Sequence

from dispatch.files.sheets import Book
from dispatch.files.source import InputError, Source

DELIMITERS = ",;\t|"
LINES_SAMPLED = 300
LINES_IN_A_CELL = 100
DITTO = "〃"

_TIME = re.compile(r"\d{1,2}[:.]\d\d(:\d\d)?|\d{4}")


def read_delimited(book: Book, is_header: Callable[[Sequence[object]], bool]) -> None:
    source = book.source
    lines = source.text().split("\n")
    sample = [line[:20_000] for line in lines[: LINES_SAMPLED * 10] if line][:LINES_SAMPLED]
    delimiter = max(DELIMITERS, key=lambda each: _fit(sample, each, is_header))
    field_start, field_end = f"(?:^|(?<=[{delimiter}]))", f"(?=$|[{delimiter}])"
    # A quotation mark that stands alone says "as above", and must not swallow what follows.
    lone_mark = re.compile(f'{field_start} ?" ?{field_end}')
    book.begin()
    index = 0
    while index < len(lines):
        line, taken = lines[index], 1
        if '"' not in line:
            cells = line.split(delimiter)
        else:
            cells, taken = _record(source, index, [lone_mark.sub(DITTO, line), ""], delimiter)
        if taken > 1:
            following = [*lines[index : index + LINES_IN_A_CELL], ""]
            cells, taken = _record(source, index, following, delimiter)
            swallowed = (part for cell in cells for part in cell.split("\n")[1:])
            if taken == len(following) or any(_is_a_row(p, line, delimiter) for p in swallowed):
                raise _unclosed(source, index)
        book.add(index + 1, cells)
        index += taken


def _fit(
    sample: list[str], delimiter: str, is_header: Callable[[Sequence[object]], bool]
) -> tuple[bool, int, int]:
    rows = [next(csv.reader([line], delimiter=delimiter), []) for line in sample]
    split = [cells for cells in rows if len(cells) > 1]
    times = sum(bool(_TIME.fullmatch(cell.strip())) for cells in split for cell in cells)
    return any(map(is_header, split)), times, len(split)


def _record(source: Source, index: int, lines: list[str], delimiter: str) -> tuple[list[str], int]:
    """Its cells, and how many of the lines it takes."""
    ended = (f"{line}\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        longest = csv.field_size_limit()
        raise source.error(
            index + 1,
            f"En cell är längre än {longest} tecken",
            f"A cell is longer than {longest} characters",
        ) from None


def _is_a_row(part: str, line: str, delimiter: str) -> bool:
    fields = part.split(delimiter)
    has_time = any(_TIME.fullmatch(field.strip()) for field in fields)
    return len(fields) > 2 and (has_time or len(fields) > line.count(delimiter))


def _unclosed(source: Source, index: int) -> InputError:
    return source.error(
        index + 1,
        "Ett citattecken avslutas inte på raden. Raderna efter kan vara egna rader eller text i "
        "samma cell. Ta bort citattecknet, eller avsluta det.",
        "A quotation mark is not closed on this line. The lines after it could be rows of their "
        "own, or text in the same cell. Remove the mark, or close it.",
    )
