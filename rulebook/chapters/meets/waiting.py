"""KM: kontrollmöten, their orders and their reminders."""

from datetime import datetime, timedelta
from functools import partial

from rulebook.case import Case
from rulebook.chapters.general.exchanges import own_place, sign_at
from rulebook.chapters.general.rules import GEN_4, known_place
from rulebook.chapters.orders.deliveries import require_delivery
from rulebook.chapters.orders.issuing import issue
from rulebook.chapters.orders.scope import has_order
from rulebook.chapters.trains.holds import JOURNEY, holds_on
from rulebook.chapters.trains.out_and_in import Stable
from rulebook.command import Command
from rulebook.fields import Minutes, OrderId, PlaceId, TrainId
from rulebook.layout import links_of
from rulebook.meeting import standing_meets
from rulebook.moments import Clearing, Leaving, Left, Move, on
from rulebook.plan import SAME_RUN, Leg, legs_of, run_now, runs_between
from rulebook.records import Delay, Meet, Order, Reminder, Visit
from rulebook.rules import rule
from rulebook.staffed import is_staffed
from rulebook.state import State
from rulebook.text import Text, clock

KM_1 = rule(
    "KM-1",
    "17 Tågföljd 1.1, 2",
    "Ett tåg som ska ut på en M-sträcka högst 60 minuter efter att ett mötande kom in därifrån "
    "har kontrollmöte med det, om de inte har haft det tidigare.",
    "A train that leaves onto an M section at most 60 minutes after an opposing train came in "
    "from it has a meet with that train, unless they had one earlier.",
)
KM_2 = rule(
    "KM-2",
    "17 Tågföljd; JTF körtillstånd 2.8",
    "Ett tåg med kontrollmöte väntar tills det andra är inne, eller tills föraren har order om "
    "att mötet är flyttat eller slopat.",
    "A train with a meet waits until the other is in, or until its driver has the order that "
    "moves or drops the meet.",
)
KM_3 = rule(
    "KM-3",
    "17 Tågföljd 2.1–2.3, 2.5",
    "Vid nytt kontrollmöte får det väntade tåget klart först när det väntande har ordern eller "
    "en påminnelse är ordnad.",
    "For a new meet, the awaited train gets its clear only once the waiting train has the order "
    "or a reminder is set.",
)
KM_4 = rule(
    "KM-4",
    "17 Tågföljd 2.3, 2.5, 3.1",
    "Vid flyttat kontrollmöte anger klartanmälan att det försenade tåget "
    "har order eller påminnelse.",
    "For a moved meet, the clear states that the late train has its order or a reminder.",
)
KM_5 = rule(
    "KM-5",
    "17 Tågföljd 2.1",
    "En påminnelse sitter kvar tills föraren har ordern, utom tillfälligt för en annan sträcka.",
    "A reminder stays until the driver has the order, except briefly for another section.",
)
KM_6 = rule(
    "KM-6",
    "17 Tågföljd 1.2, 2.5, 3.1",
    "Bara tågledaren beordrar kontrollmöten, på bevakade driftplatser. Ett möte flyttas från där "
    "det är.",
    "Only the controller orders a meet, at a staffed place. A meet is moved only from where it is.",
)
KM_7 = rule(
    "KM-7",
    "17 Tågföljd 2.4",
    "Ett tåg går inte för tidigt om det flyttar ett kontrollmöte. Ett nytt möte beordras först.",
    "A train does not leave early if that moves a meet. A new meet is ordered first.",
)

EARLY = timedelta(minutes=2)


def is_in(state: State, train: str, place: str, now: datetime) -> bool:
    """It has come in on this journey, and is not on its way here again."""
    visit = state.get(Visit, place, train)
    moment = visit and (visit.arrived or visit.left)
    holds = (h for section in state.topology.ending_at(place) for h in holds_on(state, section))
    coming = any(
        hold.train == train and hold.target == place and not hold.in_entry for hold in holds
    )
    return bool(moment and moment > now - JOURNEY) and not coming


def is_reminded(state: State, train: str, place: str) -> bool:
    reminder = state.get(Reminder, place, train)
    return reminder is not None and not reminder.temporarily_off


def lacks_order(state: State, meet: Meet, now: datetime) -> str | None:
    """The number of the order about this meet that its train's driver has yet to get."""
    number = meet.released_by or meet.order
    return number if number and not has_order(state, number, meet.train, meet.place, now) else None


def find_meet(case: Case, train: str, meets: str, place: str) -> Meet | None:
    found = standing_meets(case.state, case.now, train)
    return next((meet for meet in found if (meet.meets, meet.place) == (meets, place)), None)


class MeetCommand(Command, frozen=True, kw_only=True):
    roles = ("controller",)
    issues_order = True
    order: OrderId
    train: TrainId
    meets: TrainId
    place: PlaceId

    def check_issuer(self, case: Case) -> None:
        case.is_about(train=self.train)
        if "controller" not in case.actor.roles:
            case.refuse(
                KM_6, "Bara tågledaren beslutar om k-möten", "Only the controller decides on meets"
            )

    def refuse_no_meet(self, case: Case, place: str) -> None:
        for broken in (KM_6, GEN_4):
            case.refuse(
                broken,
                f"Tåg {self.train} har inget k-möte med tåg {self.meets} i {case.name(place)}",
                f"Train {self.train} has no meet with train {self.meets} at {case.name(place)}",
            )


class OrderMeet(MeetCommand, frozen=True, kw_only=True):
    """`train` is to wait at `place` for `meets`: a new meet, or one `moved_from` another place."""

    title = Text("Kontrollmöte", "Order a meet")
    moved_from: PlaceId | None = None

    def judge(self, case: Case) -> None:
        self.check_issuer(case)
        known = [known_place(case, place) for place in (self.place, self.moved_from or self.place)]
        if not all(known):
            return
        self._check_place(case)
        name = case.name(self.place)
        text = f"Tåg {self.train} ska k-möta tåg {self.meets} i {name}"
        meet = partial(Meet, place=self.place, order=self.order)
        if self.moved_from is None:
            issue(case, self.order, "meet", (self.place,), f"{text}.", trains=(self.train,))
            case.put(meet(train=self.train, meets=self.meets, kind="new"))
            return
        stretch = case.layout.route(self.moved_from, self.place)
        if stretch is None or not self._release(case, self.moved_from):
            self.refuse_no_meet(case, self.moved_from)
            return
        text += f". Tidigare mötesdriftplats är {case.name(self.moved_from)}."
        cancelled = _cancelled_on(case.state, stretch)
        is_new = self.train in cancelled
        case.put(meet(train=self.train, meets=self.meets, kind="new" if is_new else "moved"))
        trains = [self.train]
        if cancelled.isdisjoint((self.train, self.meets)):
            text = (
                f"Tåg {self.meets} ska hållas kvar i {name} och där k-möta tåg {self.train}. {text}"
            )
            case.put(meet(train=self.meets, meets=self.train, kind="held"))
            trains.append(self.meets)
        issue(case, self.order, "meet", stretch, text, trains=tuple(trains))

    def _check_place(self, case: Case) -> None:
        name, sections = case.name(self.place), case.state.topology.touching(self.place)
        if not is_staffed(case.state, self.place) or all(s.system != "M" for s in sections):
            case.refuse(
                KM_6,
                f"{name} är inte en bevakad driftplats vid en sträcka i system M",
                f"{name} is not a staffed place on a system M line",
            )
        if self.train == self.meets:
            case.refuse(KM_6, "Ett tåg kan inte möta sig självt", "A train cannot meet itself")

    def _release(self, case: Case, old: str) -> bool:
        meet = find_meet(case, self.train, self.meets, old)
        moved = case.state.named(Order, meet.released_by) if meet else None
        if meet is None or (moved and moved.kind == "meet"):
            return False
        case.update(meet, released_by=self.order)
        for mutual in standing_meets(case.state, case.now, self.meets):
            if mutual.meets == self.train and mutual.place != self.place and not mutual.released_by:
                case.update(mutual, released_by=self.order)
        return True


def _cancelled_on(state: State, stretch: tuple[str, ...]) -> set[str]:
    orders = (o for o in state.all(Order) if o.kind == "cancel_train")
    return {o.trains[0] for o in orders if links_of(o.stretch) & links_of(stretch)}


class DropMeet(MeetCommand, frozen=True, kw_only=True):
    """The meet holds until the driver has this order."""

    title = Text("Slopa kontrollmöte", "Drop a meet")

    def judge(self, case: Case) -> None:
        self.check_issuer(case)
        if not known_place(case, self.place):
            return
        meet = find_meet(case, self.train, self.meets, self.place)
        if meet is None or meet.released_by:
            self.refuse_no_meet(case, self.place)
        else:
            case.update(meet, released_by=self.order)
        name = case.name(self.place)
        text = f"K-mötet för tåg {self.train} med tåg {self.meets} i {name} slopas."
        issue(case, self.order, "drop_meet", (self.place,), text, trains=(self.train,))


class ReportDelay(Command, frozen=True, kw_only=True):
    """A train is expected this many minutes late. It changes only what the controller is shown."""

    title = Text("Anmäl försening", "Report a delay")
    roles = ("dispatcher", "controller")
    train: TrainId
    minutes: Minutes

    def judge(self, case: Case) -> None:
        if "controller" not in case.actor.roles:
            own_place(case)
        case.is_about(train=self.train)
        case.say(f"Tåg {self.train} beräknas bli {self.minutes} minuter försenat")
        if run := run_now(case.state, self.train, case.now):
            case.concerns(case.state.topology.ends_along(run.path))
        case.drop(*(delay for delay in case.state.all(Delay) if delay.time < case.now - SAME_RUN))
        case.put(Delay(train=self.train, minutes=self.minutes, time=case.now))


class SetReminder(Command, frozen=True, kw_only=True):
    """A påminnelse that the train must not get authority before its driver has the order."""

    title = Text("Ordna påminnelse", "Set a reminder")
    train: TrainId
    place: PlaceId

    def judge(self, case: Case) -> None:
        known_place(case, self.place)
        sign_at(case, self.place)
        case.is_about((self.place,), train=self.train)
        case.say(f"Påminnelse ordnad för tåg {self.train} i {case.name(self.place)}")
        case.put(Reminder(place=self.place, train=self.train))


class RemoveReminder(Command, frozen=True, kw_only=True):
    """A `temporary` removal lets another train out onto another section."""

    title = Text("Ta bort påminnelse", "Remove a reminder")
    train: TrainId
    place: PlaceId
    temporary: bool = False

    def judge(self, case: Case) -> None:
        sign_at(case, self.place)
        case.is_about((self.place,), train=self.train)
        how = "tillfälligt borttagen" if self.temporary else "borttagen"
        case.say(f"Påminnelsen för tåg {self.train} i {case.name(self.place)} är {how}")
        reminder = case.state.get(Reminder, self.place, self.train)
        if reminder is None:
            case.refuse(GEN_4, "Det finns ingen sådan påminnelse", "There is no such reminder")
        elif self.temporary:
            case.update(reminder, temporarily_off=True)
        else:
            case.drop(reminder)
            for meet in case.state.at(Meet, self.place):
                number = meet.train == self.train and lacks_order(case.state, meet, case.now)
                if number and not meet.released_by:
                    case.refuse(
                        KM_5,
                        f"Föraren av tåg {self.train} har inte fått order {number}",
                        f"The driver of train {self.train} does not have order {number}",
                    )


@on(Clearing)
def _secure_the_waiting_train(case: Case, moment: Clearing) -> None:
    state, place = case.state, moment.target
    waiting = [m for m in state.at(Meet, place) if m.meets == moment.train and not m.released_by]
    for meet in waiting:
        has_it, reminded = (
            not lacks_order(state, meet, case.now),
            is_reminded(state, meet.train, place),
        )
        if meet.kind == "new" and not has_it and not reminded:
            case.refuse(
                KM_3,
                f"Tåg {meet.train} har varken order {meet.order} om k-möte eller påminnelse",
                f"Train {meet.train} has neither order {meet.order} about its meet nor a reminder",
            )
        elif meet.kind == "held" and moment.meet_secured == "ordered" and has_it:
            case.say(f"Tåg {meet.train} har fått order om k-möte. {case.phrase}")
        elif meet.kind == "held" and moment.meet_secured == "reminder" and reminded:
            case.say(f"Påminnelse ordnad för tåg {meet.train}. {case.phrase}")
        elif meet.kind == "held":
            case.refuse(
                KM_4,
                f"Tåg {meet.train} ska ha order {meet.order} eller påminnelse, "
                "och klart ska ange vilket",
                f"Train {meet.train} needs order {meet.order} or a reminder, "
                "and the clear must say which",
            )


def meets_on_leaving(state: State, move: Move, now: datetime) -> list[Meet]:
    """Those at the origin, and those at places ahead that have since been left unstaffed."""
    if not state.timetable.trains and not state.all(Meet):
        return []
    places = move.section.seen_from(move.origin)[:-1]
    return [meet for meet in standing_meets(state, now, move.train) if meet.place in places]


@on(Leaving)
def _wait_for_the_meet(case: Case, moment: Leaving) -> None:
    if moment.returning:
        return
    meets = meets_on_leaving(case.state, moment, case.now)
    for meet in meets:
        number = meet.released_by or meet.order
        order = case.state.named(Order, number) if number else None
        if order:
            require_delivery(case, order, meet.train, moment.origin)
        released = meet.released_by and has_order(
            case.state, meet.released_by, meet.train, moment.origin, case.now
        )
        if not released and not is_in(case.state, meet.meets, meet.place, case.now):
            name = case.name(meet.place)
            for broken in (KM_2, KM_1) if meet.kind == "planned" else (KM_2,):
                case.refuse(
                    broken,
                    f"Tåg {meet.train} ska k-möta tåg {meet.meets} i {name}, som inte är inne",
                    f"Train {meet.train} is to meet train {meet.meets} at {name}, which is not in",
                    order.entry if order else None,
                )
    if moment.first and moment.section.system == "M":
        _check_not_early(case, moment, {meet.meets for meet in meets})


def _planned_legs(case: Case, origin: str, target: str) -> list[Leg]:
    runs = runs_between(case.state, case.now - SAME_RUN / 2, case.now + SAME_RUN / 2)
    near = (run for run in runs if {origin, target} <= set(run.path))
    legs = (leg for run in near for leg in legs_of(case.state.topology, run))
    return [leg for leg in legs if (leg.origin, leg.target) == (origin, target)]


def _check_not_early(case: Case, move: Move, has_meets: set[str]) -> None:
    own = [leg for leg in _planned_legs(case, move.origin, move.target) if leg.train == move.train]
    leg = min(own, key=lambda leg: abs(leg.departure - case.time), default=None)
    if leg is None or leg.departure - case.time <= EARLY:
        return
    window, train = case.profile.meet_window, move.train
    had_meets = has_meets | {meet.meets for meet in standing_meets(case.state, case.now, train)}
    for opposing in _planned_legs(case, move.target, move.origin):
        if not case.time - window <= opposing.arrival <= leg.departure:
            continue
        other, due = opposing.train, clock(leg.departure, case.layout.zone)
        if other not in has_meets and not is_in(case.state, other, move.origin, case.now):
            case.refuse(
                KM_7,
                f"Tåg {train} ska gå {due}, och skulle gå före det mötande tåg {other}",
                f"Train {train} is due out at {due}, and would go before opposing train {other}",
            )
        elif other not in had_meets:
            case.refuse(
                KM_7,
                f"Går tåg {train} före {due} ska tågledaren först beordra k-möte med tåg {other}",
                f"For train {train} to leave before {due}, order a meet with train {other}",
            )
    case.confirm(
        f"Tågklarerarna längs vägen är med på att tåg {train} går tidigare än planerat",
        f"The dispatchers on its way have agreed that train {train} leaves early",
    )


@on(Left)
def _meets_are_done(case: Case, moment: Move) -> None:
    """A train that leaves against the rules keeps its meets, in case it is brought back."""
    if not case.findings:
        places = moment.section.seen_from(moment.origin)[:-1]
        done = (m for p in places for m in case.state.at(Meet, p) if m.train == moment.train)
        case.drop(
            *[
                meet
                for meet in done
                if meet.kind != "planned" or meet.day != case.layout.day_of(case.now)
            ]
        )


@on(Stable)
def _meets_end_with_the_train(case: Case, command: Stable) -> None:
    case.drop(*[meet for meet in case.state.at(Meet, command.place) if meet.train == command.train])
