"""Trains as read from any kind of file, and the checks that make a timetable of them."""

from dataclasses import dataclass, field
from datetime import date

import msgspec

from dispatch.files.source import InputError, Source
from rulebook.command import explain
from rulebook.fields import TrainId
from rulebook.layout import Layout
from rulebook.timetable import EVERY_DAY, Call, Timetable, Train, faults


class UnknownPlacesError(InputError):
    def __init__(self, source: Source, lines: dict[str, int]) -> None:
        self.names = list(lines)
        shown = ", ".join(self.names[:10]) + " …" * (len(lines) > 10)
        super().__init__(
            source.name,
            next(iter(lines.values())),
            f"Järnvägen har ingen plats som heter {shown}",
            f"The railway has no place called {shown}",
        )


@dataclass(slots=True)
class Draft:
    """A train as far as it has been read, with the line of each call."""

    train: str
    days: tuple[int, ...] = EVERY_DAY
    dates: tuple[date, ...] = ()
    calls: list[Call] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def finished(source: Source, layout: Layout | None, drafts: list[Draft]) -> Timetable:
    if not drafts:
        raise source.error(None, "Filen innehåller inga tåg", "The file holds no trains")
    earlier: dict[str, list[Draft]] = {}
    for draft in drafts:
        train, line = draft.train, draft.lines[0]
        try:
            msgspec.convert(train, TrainId)
        except msgspec.ValidationError as error:
            sv, en = explain(error)
            raise source.error(line, f"Tågnumret: {sv}", f"The train number: {en}") from None
        if len(draft.calls) < 2:
            raise source.error(
                line, f"Tåg {train} har bara en plats", f"Train {train} has only one place"
            )
        for index, text in faults(layout, train, tuple(draft.calls)):
            raise source.error(draft.lines[index], *text)
        for other in earlier.setdefault(train, []):
            if _share_a_day(draft, other):
                raise source.error(
                    line,
                    f"Tåg {train} går samma dag också enligt rad {other.lines[0]}",
                    f"Train {train} also runs on the same day according to line {other.lines[0]}",
                )
        earlier[train].append(draft)
    drafts = sorted(drafts, key=lambda draft: draft.lines[0])
    return Timetable(
        trains=tuple(
            Train(train=d.train, calls=tuple(d.calls), days=d.days, dates=d.dates) for d in drafts
        )
    )


def _share_a_day(one: Draft, other: Draft) -> bool:
    if one.dates and other.dates:
        return not set(one.dates).isdisjoint(other.dates)
    weekdays = [{day.weekday() for day in d.dates} or set(d.days) for d in (one, other)]
    return not weekdays[0].isdisjoint(weekdays[1])
