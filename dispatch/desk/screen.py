"""The whole desk, put together."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial

from django.utils.translation import gettext as _

from dispatch.desk.beginnings import beginnings, other_train
from dispatch.desk.in_force import in_force
from dispatch.desk.inbox import inbox
from dispatch.desk.steps import Desk, Row, Step
from dispatch.desk.traffic import Traffic
from dispatch.desk.train_menus import train_menu
from dispatch.desk.train_steps import offer_steps
from dispatch.desk.works import work_rows
from dispatch.sheet.rows import Sheet, TrainRow, WorkRow
from rulebook.staffed import distance_place, is_staffed
from rulebook.views.calls import Call
from rulebook.views.ledger import Ledger


@dataclass(frozen=True, slots=True)
class Offer:
    """What the signing bar shows for the row that is chosen."""

    title: str
    steps: list[Step]
    detail: str = ""


def offer_among(rows: Iterable[Row | WorkRow], chosen: str) -> Offer | None:
    for row in rows:
        if row.key == chosen and row.more:
            title = f"{row.lead} {row.title}".strip() if isinstance(row, Row) else row.title
            return Offer(title, row.more(), " · ".join(row.details))
    return None


def _is_before(row: TrainRow, work: WorkRow) -> bool:
    """Planned work stands among the trains that are yet to come."""
    legs = [side.leg for side in row.call.sides if side.leg and work.tone == "plan"]
    time = row.call.began or (legs[0].departure if legs else None)
    return bool(time and work.began and time < work.began)


class Screen:
    """`place` is the one that a dispatcher with several has asked to see."""

    def __init__(self, desk: Desk, ledger: Ledger, place: str | None = None) -> None:
        self.desk, self.traffic = desk, Traffic(desk, ledger)
        self.sheet = Sheet(desk.state, ledger, desk.state.layout.day_of(desk.now))
        self.staffed = [each for each in desk.places if is_staffed(desk.state, each)]
        if len(self.staffed) == 1:
            place = self.staffed[0]
        self.place = place if place in self.staffed else None
        self.places = [
            each
            for each in desk.places
            if self.place is None or self.place in (each, distance_place(desk.state, each))
        ]

    @cached_property
    def calls(self) -> list[Call]:
        return self.traffic.at_places(self.places) if self.place else self.traffic.everywhere()

    @cached_property
    def inbox(self) -> list[Row]:
        shows_all = len(self.places) == len(self.desk.places)
        return inbox(self.traffic, self.calls if shows_all else self.traffic.everywhere())

    @cached_property
    def trains(self) -> list[TrainRow]:
        rows = [self.sheet.train_row(call) for call in self.calls]
        seen: Counter[str] = Counter()
        for row in reversed(rows):
            # A row keeps its key from when it is expected until it is done, and so its place.
            seen[row.key] += 1
            row.key += f"|{seen[row.key]}"
            offer_steps(self.traffic, row)
            row.more = partial(train_menu, self.traffic, row.call)
            if row.call.place != self.place:
                row.place = self.desk.name(row.call.place)
        return rows

    @cached_property
    def works(self) -> list[WorkRow]:
        return work_rows(self.desk, self.sheet, self.places)

    @cached_property
    def rows(self) -> list[TrainRow | WorkRow]:
        """Each work stands among the trains, at the time when it was blocked."""
        rows: list[TrainRow | WorkRow] = list(self.trains)
        for work in self.works:
            index = sum(bool(self.place) and _is_before(row, work) for row in self.trains)
            rows.insert(rows.index(self.trains[index]) if self.trains[index:] else len(rows), work)
        return rows

    @cached_property
    def in_force(self) -> list[Row]:
        shown = {(call.place, call.train) for call in self.calls if not call.is_over}
        return in_force(self.desk, self.places, shown)

    @cached_property
    def beginnings(self) -> list[Row]:
        return beginnings(self.desk, self.place)

    @property
    def offer(self) -> Offer | None:
        train = self.traffic.chosen
        if train is None:
            rows: list[Row | WorkRow] = [*self.works, *self.inbox, *self.in_force, *self.beginnings]
            return offer_among(rows, self.desk.chosen) if self.desk.chosen else None
        own = [row for row in self.trains if row.train == train]
        if not own:
            title = _("Tåg %s finns inte på bladet") % train
            return Offer(title, other_train(self.desk, self.place, train))
        rows_in_hand = [row for row in own if row.tone != "done"] or own[-1:]
        steps = {
            step.url: step for row in rows_in_hand for step in (row.more() if row.more else ())
        }
        return Offer(_("Tåg %s") % train, list(steps.values()))
