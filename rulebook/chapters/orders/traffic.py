"""ORD: extra trains, cancelled trains, and annulling an order."""

import re
from datetime import date as Date  # noqa: N812
from datetime import datetime, timedelta
from typing import Annotated

from msgspec import Meta
from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.general.finding import find_stretch
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.orders.holding import delivery_to
from rulebook.chapters.orders.issuing import ORD_1, find_order, issue
from rulebook.chapters.orders.retiring import retire
from rulebook.chapters.orders.scope import missing_receipts
from rulebook.command import Command
from rulebook.fields import OrderId, PlaceId, Prose, TrainId, Via
from rulebook.gate import Entering
from rulebook.layout import MAX_PLACES, Plain, Stretch, links_of, part_of
from rulebook.meeting import dropped_by, is_met, meets_for
from rulebook.moments import OrderRequired, on
from rulebook.records import Delivery, Meet, Order
from rulebook.rules import rule
from rulebook.runs import Run, plans_on, run_in_hand, run_to_come
from rulebook.spelling import place_named
from rulebook.state import State
from rulebook.text import Text
from rulebook.timetable import DAY, MAX_RUN_DAYS, Call, faults, minute_after, moment_of, plan_of
from rulebook.ways import by_way_of

ORD_4 = rule(
    "ORD-4",
    "17 Ordergivning 2.1, 2.2; product",
    "Ett extratåg tas varken emot eller sänds före kvitteringen. Ett inställt tåg får inte gå.",
    "An extra train is neither accepted nor sent before the receipt. A cancelled one does not run.",
    stricter="That a cancelled train is refused is ours.",
)
ORD_6 = rule(
    "ORD-6",
    "4 3.2; product",
    "En annullering är själv en order, och delges varje tåg som fick den första.",
    "An annulment is itself an order, and is delivered to each train that got the first.",
    stricter="The text does not say who gets it. Each train that has the first is held for it.",
)

# A day's trains may run this far into the next.
NIGHT = 3 * 60

# An annulment holds where the order did.
EXTENT = ("one_way", "excluded", "exempt_toward", "track", "track_barred", "km")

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
    via: Via = ()
    date: Date | None = None

    def stretch(self, case: Case, planned: Stretch = ()) -> Stretch | None:
        """By the way that the train is planned to take, unless another is named."""
        case.is_about(train=self.train)
        if self.date and self.date < case.layout.day_of(case.now) - timedelta(days=1):
            case.refuse(ORD_1, f"{self.date} har redan varit", f"{self.date} has passed")
        if not self.via and self.from_ != self.to and {self.from_, self.to} <= set(planned):
            way = part_of(planned, self.from_, self.to)
            if len(set(way)) == len(way):
                return way
        return find_stretch(case, self.from_, self.to, self.via)

    def way(self, case: Case, stretch: Stretch, date: Date | None) -> str:
        day, via = f" den {date}" if date else "", by_way_of(case.layout, stretch)
        return f"från {case.name(self.from_)} till {case.name(self.to)}{via}{day}"


def _end_of(case: Case, day: Date | None, last_minute: int = 0) -> datetime | None:
    return moment_of(case.layout, day, max(DAY, last_minute) + NIGHT) if day else None


class ExtraTrain(TrainOrder, frozen=True, kw_only=True):
    """Arrange an extra train. `timetable` is its körplan: a list of place, arrival, departure.

    With no `date` it is for today. A körplan's meets are worked out, stated and held to.
    """

    title = Text("Extratåg", "Extra train")
    timetable: Annotated[tuple[ClockCall, ...], Meta(max_length=MAX_PLACES)] = ()

    def judge(self, case: Case) -> None:
        calls = self._calls(case)
        is_usable = len(calls) > 1 and not case.findings
        planned = (
            plan_of(case.layout, self.train, calls, case.layout.day_of(case.now)).path
            if is_usable
            else ()
        )
        stretch = self.stretch(case, planned)
        if stretch is None:
            return
        day = self.date or case.layout.day_of(case.now)
        times = ", ".join(
            f"{case.name(place_named(case.layout, call.place))} "
            f"{'–'.join(dict.fromkeys(filter(None, (call.arrival, call.departure))))}"
            for call in self.timetable
        )
        plan = f" Körplan: {times.replace(':', '.')}." if times else ""
        own = plan_of(case.layout, self.train, calls, day) if is_usable else None
        for meet in meets_for(case.state, own) if own else ():
            case.put(replace(meet, in_plan_of=self.order))
            plan += f" Tåg {self.train} ska k-möta tåg {meet.meets} i {case.name(meet.place)}."
        issue(
            case,
            self.order,
            "extra_train",
            stretch,
            f"Extratåg {self.train} går {self.way(case, stretch, day)}.{plan}",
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
                    last = minute_after(hour * 60 + minute, last)
                minutes.append(last if text else None)
            calls.append(
                Call(
                    place=place_named(case.layout, given.place),
                    arrival=minutes[0],
                    departure=minutes[1],
                )
            )
        if any(max(call.first, call.last) > MAX_RUN_DAYS * DAY for call in calls):
            case.refuse(
                ORD_1,
                f"Körplanen har en tid mer än {MAX_RUN_DAYS} dygn fram",
                f"The körplan has a time more than {MAX_RUN_DAYS} days ahead",
            )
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
        state = case.state
        run = run_to_come(state, self.train, case.now)
        plan = next(iter(plans_on(state, self.train, self.date)), None) if self.date else run.plan
        stretch = self.stretch(case, plan.path if plan else ())
        if stretch is None:
            return
        sentences = [f"Tåg {self.train} är inställt {self.way(case, stretch, self.date)}"]
        dropped = dropped_by(state, self.train, [self.date or run.day], stretch)
        path = plan.path if plan and set(stretch) <= set(plan.path) else stretch
        start = min(self.from_, self.to, key=path.index)
        for meet in state.all(Meet) if self.date in (None, run.day) else ():
            never_comes = meet.meets == self.train and meet.place in stretch and meet.place != start
            if never_comes and meet.kind != "planned" and not meet.released_by:
                dropped.append(case.update(meet, released_by=self.order))
        for train, place in dict.fromkeys(
            (m.train, m.place) for m in dropped if not is_met(state, m)
        ):
            sentences.append(
                f"K-mötet för tåg {train} med tåg {self.train} i {case.name(place)} slopas"
            )
        last = max(
            (t.calls[-1].last for t in state.timetable.numbered.get(self.train, ())), default=0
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


def _is_its_day(state: State, order: Order, run: Run, now: datetime) -> bool:
    if order.day is None or order.valid_until is None or order.day == run.day:
        return True
    if run.plan:
        return False
    # With no plan its day is only the date, and a day's trains run into the night on either side.
    began = run.stages[0].left or now if run.stages else now
    return (
        order.kind == "extra_train"
        or moment_of(state.layout, order.day, -NIGHT) <= began < order.valid_until
    )


def traffic_orders(state: State, entering: Entering, now: datetime) -> list[Order]:
    """Those that arrange or cancel this run on its way there."""
    run, way = entering.run, entering.way
    return [
        order
        for order in state.all(Order)
        if run
        and order.kind in ("extra_train", "cancel_train")
        and run.train in order.trains
        and (
            links_of(order.stretch) & links_of(way) if entering.section else way[0] in order.stretch
        )
        and _is_its_day(state, order, run, now)
    ]


@on(Entering, if_any=Order)
def _only_trains_that_are_to_run(case: Case, entering: Entering) -> None:
    place, train = entering.checked_at, entering.train
    if entering.step == "clear" and entering.section:
        place = entering.section.other(entering.origin)
    # A train that is already on the line must be able to come off it.
    for order in () if entering.is_on_its_way else traffic_orders(case.state, entering, case.now):
        if order.kind == "extra_train" and place in missing_receipts(case.state, order):
            name = case.name(place)
            case.refuse(
                ORD_4,
                f"{name} har inte kvitterat order {order.number} om extratåg {train}",
                f"{name} has given no receipt for order {order.number}, extra train {train}",
                order.entry,
            )
        elif order.kind == "cancel_train" and entering.section:
            case.refuse(
                ORD_4,
                f"Tåg {train} är inställt här genom order {order.number}",
                f"Train {train} is cancelled here by order {order.number}",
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
        given = dict.fromkeys(
            d.recipient for d in state.at(Delivery, first.number) if not d.to_cause
        )
        told = tuple(
            t
            for t in given
            if delivery_to(state, first.number, run_in_hand(state, t, case.now), case.now)
        )
        for meet in state.all(Meet):
            _undo(case, meet, first.number, self.order if meet.train in told else None)
        retire(case, first, keep_deliveries=True)
        text = " ".join(filter(None, [f"Order {self.annuls} annulleras.", self.text]))
        issue(
            case,
            self.order,
            "annulment",
            first.stretch,
            text,
            annuls=self.annuls,
            trains=told,
            **{name: getattr(first, name) for name in EXTENT},
        )


def _undo(case: Case, meet: Meet, annulled: str, annulment: str | None) -> None:
    """`annulment` is given if the driver has the order, and so must hear that it has ended."""
    earlier = [n for n in meet.earlier if n != annulled and case.state.named(Order, n)]
    if meet.in_plan_of == annulled:
        case.drop(meet)
    elif meet.released_by == annulled:
        stands = meet.order is None or case.state.named(Order, meet.order)
        case.drop(meet)
        if stands:
            case.put(replace(meet, released_by=None))
    elif meet.order == annulled and earlier:
        case.update(meet, order=earlier[-1], earlier=tuple(earlier[:-1]), kind="new")
    elif meet.order == annulled and annulment and not meet.released_by:
        case.update(meet, released_by=annulment)
    elif meet.order == annulled:
        case.drop(meet)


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
