"""Which shape of timetable each sheet of a table has."""

from collections.abc import Callable, Mapping, Sequence

from dispatch.files.cells import is_time
from dispatch.files.drafts import Draft
from dispatch.files.foreign import READ, check_not_xpln
from dispatch.files.headings import named_in
from dispatch.files.listing import Listing, has_train_headings
from dispatch.files.matrix import matrix_in
from dispatch.files.reading import Reading
from dispatch.files.sheets import Sheet, cell_text
from dispatch.files.source import Source
from dispatch.files.tables import HEADER_WITHIN, read_sheets

_TIMES = {"arrival", "departure", "time"}


def _is_header(cells: Sequence[object], said: Mapping[str, str], *needed: str) -> bool:
    named = named_in(cells, said)
    is_a_listing = named.count("arrival") < 2 or named.count("departure") < 2
    return set(needed) <= set(named) and not _TIMES.isdisjoint(named) and is_a_listing


def read_tables(source: Source, reading: Reading) -> list[Draft]:
    account = reading.account
    sheets = read_sheets(source, account, lambda c: _is_header(c, reading.columns, "place"))
    check_not_xpln(source, sheets)
    readers = [_reader(sheet, reading) for sheet in sheets]
    if not any(readers):
        # The likeliest header, so that the user can be asked about its columns.
        guesses = [(guess, n) for n, s in enumerate(sheets) if (guess := _guess(s, reading))]
        if not guesses:
            raise _no_timetable(source, reading)
        (_, line), index = max(guesses, key=lambda each: each[0][0])
        readers[index] = Listing(sheets[index], line, reading).read
    drafts = []
    for sheet, read in zip(sheets, readers, strict=True):
        if read is None:
            sv, en = "blad utan tidtabell", "sheet with no timetable"
            account.leave_out(source, None, sv, en, sheet.name)
            continue
        drafts += read()
        if sum(map(bool, readers)) > 1:
            sv, en = "Tåg är lästa från flera blad", "Trains are read from several sheets"
            account.note(source, None, sv, en, sheet.name)
    return drafts


def _reader(sheet: Sheet, reading: Reading) -> Callable[[], list[Draft]] | None:
    start = [row for row in sheet.rows[:HEADER_WITHIN] if row[0] not in sheet.hidden_rows]

    def header(*needed: str) -> int | None:
        return next((n for n, cells in start if _is_header(cells, reading.columns, *needed)), None)

    if line := header("train", "place"):
        return Listing(sheet, line, reading).read
    if has_train_headings(sheet) and (line := header("place")):
        return Listing(sheet, line, reading).read
    if matrix := matrix_in(sheet, reading):
        return matrix.read
    # A sheet whose columns must be asked about is not to be passed over for another's sake.
    guess = _guess(sheet, reading)
    places = {cell_text(cell) for _, cells in start for cell in cells}
    if guess and (guess[0] > 1 or sum(map(reading.names.knows, places)) > 1):
        return Listing(sheet, guess[1], reading).read
    return None


def _guess(sheet: Sheet, reading: Reading) -> tuple[int, int | None] | None:
    """How many headings are known, and the header's line if there is one before the times."""
    wide = [row for row in sheet.rows[:HEADER_WITHIN] if sum(map(bool, map(cell_text, row[1]))) > 1]
    first = next((n for n, (_, c) in enumerate(wide) if len(c) > 2 and any(map(is_time, c))), None)
    scores = [(len(named_in(cells, reading.columns)), line) for line, cells in wide[:first]]
    if first is None:
        return max(scores) if scores and max(scores)[0] > 2 else None
    return max(scores, default=(0, None))


def _no_timetable(source: Source, reading: Reading) -> Exception:
    left_out = [notice.cause for notice in reading.account.notices()]
    sv, en = ("".join(f"{cause[n]}. " for cause in left_out) for n in (0, 1))
    return source.error(
        None,
        f"Filen innehåller inga tåg: ingen rad har en plats och en tid. {sv}{READ.sv}",
        f"The file holds no trains: no row has a place and a time. {en}{READ.en}",
    )
