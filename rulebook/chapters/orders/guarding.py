"""ORD-15: the measure that keeps trains from an unsignalled restriction or a barred track."""

from rulebook import first_edition
from rulebook.case import Case
from rulebook.chapters.blocks.lifting import find_open_cause
from rulebook.chapters.blocks.measures import (
    MEASURE_NAMES,
    MeasureKind,
    ask_if_it_is_the_best,
    refuse_measure,
)
from rulebook.chapters.general.exchanges import own_place
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.orders.deliveries import orders_for, require_delivery
from rulebook.chapters.orders.holding import binds, delivery_to, delivery_to_cause
from rulebook.chapters.orders.issuing import find_order
from rulebook.chapters.orders.scope import control_places
from rulebook.chapters.orders.speed import ORD_7
from rulebook.command import Command
from rulebook.fields import CauseId, Label, OrderId, TrainId
from rulebook.gate import Entering
from rulebook.identifiers import normal, same_name
from rulebook.moments import Arrived, FoundOnTrack, on
from rulebook.records import Cause, Delivery, Order, OrderMeasure, Stage
from rulebook.rules import rule
from rulebook.runs import run_in_hand
from rulebook.state import State
from rulebook.text import Text

ORD_15 = rule(
    "ORD-15",
    "4 3.6, 3.7",
    "Spärråtgärden för en order hävs för en färd i taget, som har fått ordern, och utförs åter "
    "när den har passerat.",
    "An order's measure comes off for one movement at a time, which has the order, and goes back "
    "on once that has passed.",
    laxer="A train that has the order is not held for want of a measure. That is an urgent to-do.",
)
DBT_9 = rule(
    "DBT-9",
    "4 3.6; product",
    "Att ett tåg utan ordern anmäls in på ett spår som ordern spärrar ifrågasätts.",
    "A train without the order is doubted to be in on a track that the order bars.",
    stricter="The text has the measure keep it out. The question is ours.",
)

ASK_TO_REPORT = "Meddela mig när du har passerat"


def needs_a_measure(order: Order) -> bool:
    return not order.annuls and (order.signalling == "none" or order.track_barred)


def _system_of(state: State, order: Order) -> str:
    """Empty, for an order at a place."""
    return next((section.system for section in state.topology.along(order.stretch)), "")


def _own_measure(case: Case, number: str) -> OrderMeasure | None:
    case.is_about(order=number)
    place = own_place(case, [m.place for m in case.state.at(OrderMeasure, number)])
    measure = case.state.get(OrderMeasure, number, place or "")
    if measure is None:
        case.refuse(GEN_4, "Det finns ingen sådan spärråtgärd", "There is no such measure")
    return measure


class SecureOrder(Command, frozen=True, kw_only=True):
    """Put on, or put back, the measure for an unsignalled speed order or a barred track.

    `at_entry` is for a place with no exit signal, where trains are stopped at the entry signal.
    """

    title = Text("Spärråtgärd för order", "Measure for an order")
    order: OrderId
    kind: MeasureKind
    at_entry: bool = False

    def judge(self, case: Case) -> None:
        order = find_order(case, self.order)
        controls = control_places(case.state, order) if order else []
        place = own_place(case, controls)
        if order is None or place is None:
            return
        name, before = case.name(place), case.state.get(OrderMeasure, self.order, place)
        case.say(f"Spärråtgärd i {name} för order {self.order}: {MEASURE_NAMES[self.kind].sv}")
        if place not in controls:
            case.refuse(
                GEN_4, f"{name} är inte kontrolldriftplats", f"{name} is no kontrolldriftplats"
            )
        if self.kind not in case.profile.place_measures:
            refuse_measure(case, case.profile.place_measures)
        elif self.at_entry:
            case.add("Utfartssignal saknas, och tåg stoppas vid infartssignalen")
        elif _system_of(case.state, order) == "M":
            ask_if_it_is_the_best(case, self.kind)
        case.put(
            OrderMeasure(
                order=self.order,
                place=place,
                kind=self.kind,
                at_entry=self.at_entry,
                passed_by=before.passed_by if before and not has_gone(case.state, before) else None,
            )
        )


class UnsecureOrder(Command, frozen=True, kw_only=True):
    """Take that measure off: for one `train` or `cause` that has the order, or once it is annulled.

    The driver is asked to report passing the `signal`.
    """

    title = Text("Häv spärråtgärd för order", "Remove an order's measure")
    order: OrderId
    train: TrainId | None = None
    cause: CauseId | None = None
    signal: Label | None = None

    def judge(self, case: Case) -> None:
        case.is_about(train=self.train, cause=self.cause)
        measure, order = _own_measure(case, self.order), case.state.named(Order, self.order)
        if measure is None:
            return
        start = f"Spärråtgärden i {case.name(measure.place)} för order {self.order}"
        if order is None:
            case.say(f"{start} är borttagen")
            case.drop(measure)
            return
        mover = self.train or self.cause or "…"
        case.say(
            f"{start} hävs för {'spärrfärd' if self.cause and not self.train else 'tåg'} {mover}"
        )
        self._check_has_it(case, order, measure.place)
        if measure.off_for not in (None, mover):
            _refuse_second(case, measure)
        _take_off(case, order, measure, mover, self.signal)

    def _check_has_it(self, case: Case, order: Order, place: str) -> None:
        if self.train or not self.cause:
            run = run_in_hand(case.state, self.train or "", case.time, place)
            delivery = delivery_to(case.state, self.order, run, case.now)
        else:
            delivery = delivery_to_cause(case.state, self.order, find_open_cause(case, self.cause))
        if delivery is None or (order.signalling == "none" and not delivery.speed_set):
            for broken in (ORD_15, ORD_7):
                case.refuse(
                    broken,
                    "Spärråtgärden hävs bara för en färd som har fått ordern, och vid nedsättning "
                    "utan signalering har bekräftat hastigheten",
                    "The measure comes off only for a movement that has the order, and that has "
                    "confirmed the speed if it is not signalled",
                )


def has_gone(state: State, measure: OrderMeasure) -> bool:
    """The movement that the measure was taken off for has left the place since, or has ended."""
    mover = measure.off_for or ""
    if state.get(Delivery, measure.order, f"cause|{mover}"):
        cause = state.named(Cause, mover)
        return cause is None or not cause.is_open
    stages, old = state.at(Stage, mover), first_edition.visit_of(state, mover, measure.place)
    has_left = any(s.path[0] == measure.place and s.entry >= measure.off_entry for s in stages)
    return has_left or bool(old and old.status == "gone")


def _refuse_second(case: Case, measure: OrderMeasure) -> None:
    case.refuse(
        ORD_15,
        f"Spärråtgärden är hävd för {measure.off_for}, och ska först utföras åter",
        f"The measure is off for {measure.off_for}, and must first go back on",
        measure.off_entry,
    )


def _take_off(
    case: Case, order: Order, measure: OrderMeasure, mover: str, signal: str | None
) -> None:
    point = None
    if order.track_barred:
        case.prompt(
            "Färden är strax före huvudsignalen närmast spåravsnittet, och ingen annan kan nå dit",
            "The movement is just before the last main signal, and no other can reach that track",
        )
    if order.signalling == "none":
        point = _point_to_pass(case.state, order, measure, signal)
        case.add(f"{ASK_TO_REPORT} {point}")
    case.update(measure, off_for=mover, off_entry=case.number, point=point, passed_by=None)


def _point_to_pass(state: State, order: Order, measure: OrderMeasure, signal: str | None) -> str:
    system = _system_of(state, order)
    if measure.at_entry and system:
        return "driftplatsgränsen"
    kind = {"": "huvudsignal", "H": "utfartsblocksignal"}.get(system, "utfartssignal")
    return f"{kind} {signal}" if signal else f"{kind}en"


class ReportPassing(Command, frozen=True, kw_only=True):
    """The driver that an order's measure is off for has passed its signal, so it can go back on."""

    title = Text("Föraren anmäler passage", "The driver reports passing")
    order: OrderId

    def judge(self, case: Case) -> None:
        measure = _own_measure(case, self.order)
        if measure is None:
            return
        mover = measure.off_for
        if mover is None or measure.passed_by:
            case.refuse(
                ORD_15,
                "Spärråtgärden är inte hävd för någon färd som har kvar att passera",
                "The measure is not off for any movement that has yet to pass",
            )
            return
        is_work = case.state.get(Delivery, self.order, f"cause|{mover}") is not None
        who = "tillsyningsmannen på spärrfärd" if is_work else "föraren på tåg"
        case.is_about(cause=mover if is_work else None, train=None if is_work else mover)
        case.say(f"Det är {who} {mover}. Jag har passerat {measure.point or 'huvudsignalen'}")
        case.update(measure, passed_by=mover)


@on(Entering, if_any=OrderMeasure)
def _past_the_measure(case: Case, entering: Entering) -> None:
    """Authority past a measure takes it off, so that putting it back is asked for."""
    state = case.state
    if entering.step == "clear" or entering.asked_by:
        return
    if entering.step == "come_in":
        _stop_outside(case, entering)
    mover = entering.train or (entering.cause.name if entering.cause else "")
    for order in orders_for(state, entering, case.now) if entering.step != "onward" else ():
        measure = state.get(OrderMeasure, order.number, entering.sets_out or entering.origin)
        # A stretch's measure faces the line, and a train that comes in has that behind it.
        is_behind_it = entering.step == "come_in" and len(order.stretch) > 1
        if measure is None or is_behind_it or normal(measure.off_for or "") == normal(mover):
            continue
        if not entering.has_left:
            _let_past(case, order, measure, mover)
        elif measure.passed_by != mover:
            case.update(measure, off_for=mover, off_entry=case.number, passed_by=mover)
        else:
            # It was put back behind this train, and the number may come again tomorrow.
            case.update(measure, passed_by=None)


def _let_past(case: Case, order: Order, measure: OrderMeasure, mover: str) -> None:
    if measure.off_for and not (measure.passed_by or has_gone(case.state, measure)):
        _refuse_second(case, measure)
    case.prompt(
        f"Spärråtgärden för order {order.number} hävs för den här färden",
        f"The measure for order {order.number} comes off for this movement",
    )
    _take_off(case, order, measure, mover, None)


def _stop_outside(case: Case, entering: Entering) -> None:
    state, run, place = case.state, entering.run, entering.origin
    for measure in (m for m in state.all(OrderMeasure) if m.at_entry and m.place == place):
        order = state.named(Order, measure.order)
        if run is None or order is None or not binds(state, order, run, case.now):
            continue
        ways = [s.toward(place) for s in state.topology.along(order.stretch) if place in s.ends]
        came_from = run.stages[-1].path[-2] if run.stages and run.place == place else None
        onward = (way for way in ways if way != came_from)
        if any(run.plan is None or run.call(place, way) is not None for way in onward):
            delivery = delivery_to(state, order.number, run, case.now)
            require_delivery(case, order, delivery, run.train, place)
            if measure.off_for != run.train:
                _let_past(case, order, measure, run.train)


@on(Arrived, if_any=OrderMeasure)
def _in_past_the_measure(case: Case, moment: Arrived) -> None:
    stage = moment.stage
    for measure in case.state.all(OrderMeasure):
        order = case.state.named(Order, measure.order)
        is_for_it = (measure.place, measure.off_for) == (stage.path[-1], stage.train)
        if is_for_it and order and order.stretch == stage.path[-1:]:
            case.update(measure, passed_by=stage.train)


def barring(state: State, place: str, track: str | None) -> list[Order]:
    """The orders that bar one of a place's tracks."""
    barred = (o for o in state.all(Order) if o.track_barred and not o.annuls)
    return [o for o in barred if o.stretch == (place,) and same_name(o.track, track)]


@on(FoundOnTrack)
def _not_on_a_barred_track(case: Case, moment: FoundOnTrack) -> None:
    state, train = case.state, moment.train
    for order in barring(state, moment.place, moment.track):
        run = run_in_hand(state, train, case.time, moment.place)
        if binds(state, order, run, case.now) and not delivery_to(
            state, order.number, run, case.now
        ):
            case.doubt(
                DBT_9,
                f"Spår {moment.track} är spärrat av order {order.number}, som tåg {train} inte har "
                "fått. Kom tåget in på det spåret?",
                f"Track {moment.track} is barred by order {order.number}, which train {train} has "
                "not had. Did it come in on that track?",
                order.entry,
            )
