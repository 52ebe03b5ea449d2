"""The times in one train's column of a matrix."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from dispatch.files.cells import CellError, read_time
from dispatch.files.sheets import Unreadable, cell_text
from rulebook.timetable import DAY, LONGEST_STEP

_EVENT_WORD = re.compile(
    r"(?i)^(?:ank|avg|arr|dep|fr|t)\.? +"
    r"|[ ,(]{1,3}(?:ank|avg|arr|dep)(?:omst|ång|ival|arture)?\.?\)?$"
)
_TWO_TIMES = re.compile(r"(\d\d?[:.]\d\d) ?[-–/ ] ?(\d\d?[:.]\d\d)")


def place_name(text: str) -> str:
    return _EVENT_WORD.sub("", text)


@dataclass(slots=True)
class Stop:
    name: str
    line: int
    times: list[int] = field(default_factory=list)
    track: object = ""
    is_marked: bool = False


def readable(cell: object) -> object:
    if isinstance(cell, Unreadable):
        raise CellError(*cell.cause)
    return cell


def times_in(cell: object) -> list[int]:
    if isinstance(readable(cell), str):
        cell = _EVENT_WORD.sub("", cell_text(cell))
        if found := _TWO_TIMES.fullmatch(cell):
            return [*times_in(found[1]), *times_in(found[2])]
    moment = read_time(cell)
    if moment is not None and not isinstance(moment, int):
        raise CellError(
            "Skriv datumet på en egen rad, Datum, och bara klockslag här",
            "Write the date on a row of its own, Date, and only the time of day here",
        )
    return [] if moment is None else [moment]


def in_running_order(stops: list[Stop]) -> list[Stop]:
    """Trains in the other direction are read upwards."""

    def length(times: list[int]) -> int:
        steps = [(later - earlier) % DAY for earlier, later in pairwise(times)]
        return sum(step + DAY * (step > LONGEST_STEP) for step in steps)

    turned = [min(s.times, s.times[::-1], key=length) for s in reversed(stops)]
    upward, downward = [t for each in turned for t in each], [t for s in stops for t in s.times]
    if length(upward) < min(length(downward), DAY):
        for stop, times in zip(reversed(stops), turned, strict=True):
            stop.times = times
        return stops[::-1]
    return stops
