"""ORD: extra trains, cancelled trains, and annulling an order."""

import re
from datetime import date as Date  # noqa: N812
from datetime import datetime, timedelta
from typing import Annotated

from msgspec import Meta

from rulebook.case import Case
from rulebook.chapters.general.rules import GEN_4, find_stretch, overlaps
from rulebook.chapters.orders.issuing import ORD_1, find_order, issue, retire
from rulebook.chapters.orders.scope import delivery_to, missing_receipts
from rulebook.command import Command
from rulebook.fields import OrderId, PlaceId, Prose, TrainId
from rulebook.layout import MAX_PLACES, Plain, Stretch
from rulebook.meeting import standing_meets
from rulebook.moments import Clearing, Leaving, Move, OrderRequired, on
from rulebook.plan import SAME_RUN, timetabled
from rulebook.records import Delivery, Meet, Order
from rulebook.rules import rule
from rulebook.state import State
from rulebook.text import Text
from rulebook.timetable import DAY, Call, faults, moment_of

ORD_4 = rule(
    "ORD-4",
    "17 Ordergivning 2; product",
    "Ett extratåg tas varken emot eller sänds före kvitteringen. Ett inställt tåg får inte gå.",
    "An extra train is neither accepted nor sent before the receipt. A cancelled one does not run.",
)
ORD_6 = rule(
    "ORD-6",
    "4 3.2",
    "En annullering är själv en order, och delges varje tåg som fick den första.",
    "An annulment is itself an order, and is delivered to each train that got the first.",
)

# A day's trains may run this far into the next.
NIGHT = 3 * 60
LONGEST_STEP = 8 * 60

ClockTime = Annotated[str, Meta(pattern=r"^[0-9]{1,2}[:.][0-5][0-9]$")]


class ClockCall(Plain, frozen=True, kw_only=True):
    place: PlaceId
    arrival: ClockTime | None = None
    departure: ClockTime | None = None


class TrainOrder(Command, frozen=True, kw_only=True):
    roles = ("controller",)
    issues_order = True
    order: OrderId
    train: TrainId
    from_: PlaceId
    to: PlaceId
    date: Date | None = None

    def stretch(self, case: Case) -> Stretch | None:
        case.is_about(train=self.train)
        if self.date and self.date < case.layout.day_of(case.now) - timedelta(days=1):
            case.refuse(ORD_1, f"{self.date} har redan varit", f"{self.date} has passed")
        return find_stretch(case, self.from_, self.to)

    def way(self, case: Case) -> str:
        day = f" den {self.date}" if self.date else ""
        return f"från {case.name(self.from_)} till {case.name(self.to)}{day}"


def _end_of(case: Case, day: Date | None, last_minute: int = 0) -> datetime | None:
    return moment_of(case.layout, day, max(DAY, last_minute) + NIGHT) if day else None


class ExtraTrain(TrainOrder, frozen=True, kw_only=True):
    """Arrange an extra train. `timetable` is its körplan: a list of place, arrival, departure."""

    title = Text("Extratåg", "Extra train")
    timetable: Annotated[tuple[ClockCall, ...], Meta(max_length=MAX_PLACES)] = ()

    def judge(self, case: Case) -> None:
        stretch = self.stretch(case)
        if stretch is None:
            return
        calls = self._calls(case)
        day = self.date or (case.layout.day_of(case.now) if calls else None)
        times = ", ".join(
            f"{case.name(call.place)} {'–'.join(filter(None, (call.arrival, call.departure)))}"
            for call in self.timetable
        )
        plan = f" Körplan: {times.replace(':', '.')}." if times else ""
        issue(
            case,
            self.order,
            "extra_train",
            stretch,
            f"Extratåg {self.train} går {self.way(case)}.{plan}",
            trains=(self.train,),
            day=day,
            calls=calls,
            valid_until=_end_of(case, day, calls[-1].last if calls else 0),
        )

    def _calls(self, case: Case) -> tuple[Call, ...]:
        calls, last = [], 0
        for given in self.timetable:
            minutes: list[int | None] = []
            for text in (given.arrival, given.departure):
                if text:
                    hour, minute = map(int, re.split("[:.]", text))
                    value = hour * 60 + minute
                    step = (value - last) % DAY
                    last = last + step if value < last and step <= LONGEST_STEP else value
                minutes.append(last if text else None)
            calls.append(Call(place=given.place, arrival=minutes[0], departure=minutes[1]))
        for _, fault in faults(case.layout, self.train, tuple(calls)):
            case.refuse(ORD_1, *fault)
        if calls and (calls[0].place, calls[-1].place) != (self.from_, self.to):
            case.refuse(
                ORD_1,
                "Körplanen ska börja och sluta där tåget gör det",
                "The körplan must begin and end where the train does",
            )
        return tuple(calls)


class CancelTrain(TrainOrder, frozen=True, kw_only=True):
    """Cancel a train on a stretch: on one `date`, or else until the order is annulled.

    It drops other trains' meets with it there, and is the order that their drivers get.
    """

    title = Text("Ställ in tåg", "Cancel a train")

    def judge(self, case: Case) -> None:
        stretch = self.stretch(case)
        if stretch is None:
            return
        sentences = [f"Tåg {self.train} är inställt {self.way(case)}"]
        runs = [
            r
            for r in timetabled(case.state, case.now - SAME_RUN, case.now + SAME_RUN)
            if r.train == self.train
        ]
        is_near = self.date in (None, *([r.day for r in runs] or [case.layout.day_of(case.now)]))
        path = runs[0].path if runs and {self.from_, self.to} <= set(runs[0].path) else stretch
        start = min(self.from_, self.to, key=path.index)
        for meet in standing_meets(case.state, case.now) if is_near else ():
            never_arrives = (
                meet.meets == self.train and meet.place in stretch and meet.place != start
            )
            if never_arrives and not meet.released_by:
                case.update(meet, released_by=self.order)
                name = case.name(meet.place)
                sentences.append(
                    f"K-mötet för tåg {meet.train} med tåg {self.train} i {name} slopas"
                )
        last = max(
            (t.calls[-1].last for t in case.state.timetable.trains if t.train == self.train),
            default=0,
        )
        issue(
            case,
            self.order,
            "cancel_train",
            stretch,
            ". ".join(sentences) + ".",
            trains=(self.train,),
            day=self.date,
            valid_until=_end_of(case, self.date, last),
        )


def _is_todays(state: State, order: Order, train: str, now: datetime) -> bool:
    if order.day is None or order.valid_until is None:
        return True
    runs = [run for run in timetabled(state, now - SAME_RUN, now + SAME_RUN) if run.train == train]
    if runs and order.kind == "cancel_train":
        return min(runs, key=lambda run: abs(run.stops[0].departure - now)).day == order.day
    return moment_of(state.layout, order.day, -NIGHT) <= now < order.valid_until


def traffic_orders(state: State, move: Move, now: datetime) -> list[Order]:
    return [
        order
        for order in state.all(Order)
        if order.kind in ("extra_train", "cancel_train")
        and move.train in order.trains
        and overlaps(order.stretch, move.section)
        and _is_todays(state, order, move.train, now)
    ]


@on(Clearing, Leaving)
def _only_trains_that_are_to_run(case: Case, moment: Move) -> None:
    place = moment.target if isinstance(moment, Clearing) else moment.origin
    for order in traffic_orders(case.state, moment, case.now):
        if order.kind == "cancel_train":
            case.refuse(
                ORD_4,
                f"Tåg {moment.train} är inställt här genom order {order.number}",
                f"Train {moment.train} is cancelled here by order {order.number}",
                order.entry,
            )
        elif place in missing_receipts(case.state, order):
            name = case.name(place)
            case.refuse(
                ORD_4,
                f"{name} har inte kvitterat order {order.number} om extratåg {moment.train}",
                f"{name} has given no receipt for order {order.number}, extra train {moment.train}",
                order.entry,
            )


class AnnulOrder(Command, frozen=True, kw_only=True):
    """`order` is the annulment's own number."""

    title = Text("Annullera order", "Annul an order")
    roles = ("controller",)
    issues_order = True
    order: OrderId
    annuls: OrderId
    text: Prose | None = None

    def judge(self, case: Case) -> None:
        first = find_order(case, self.annuls)
        if first is None or first.annuls:
            for broken in (ORD_6, GEN_4):
                case.refuse(
                    broken,
                    f"Order {self.annuls} går inte att annullera",
                    f"Order {self.annuls} cannot be annulled",
                )
            return
        state = case.state
        given = (d.recipient for d in state.at(Delivery, first.number) if not d.to_cause)
        told = tuple(t for t in given if delivery_to(state, first.number, t, case.now))
        for meet in state.all(Meet):
            if meet.released_by == first.number:
                case.update(meet, released_by=None)
            elif meet.order == first.number and meet.train in told and not meet.released_by:
                case.update(meet, released_by=self.order)
            elif meet.order == first.number:
                case.drop(meet)
        retire(case, first)
        text = " ".join(filter(None, [f"Order {self.annuls} annulleras.", self.text]))
        issue(
            case,
            self.order,
            "annulment",
            first.stretch,
            text,
            annuls=self.annuls,
            trains=told,
            one_way=first.one_way,
        )


@on(OrderRequired)
def _annulment_reaches_the_train(case: Case, moment: OrderRequired) -> None:
    order = moment.order
    if order.annuls and moment.delivery is None:
        case.refuse(
            ORD_6,
            f"Tåg {moment.recipient} fick order {order.annuls} och ska få annulleringen",
            f"Train {moment.recipient} got order {order.annuls}, and must get its annulment",
            order.entry,
        )
