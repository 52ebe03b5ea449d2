"""KM-6: the controller orders, moves and drops meets, on word of delays."""

from datetime import date, timedelta
from typing import Literal

from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.general.exchanges import own_place
from rulebook.chapters.general.finding import known_place
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.meets.rules import KM_6
from rulebook.chapters.orders.issuing import issue
from rulebook.chapters.trains.days import check_day, confirm_if_left_standing
from rulebook.chapters.trains.holds import is_coming
from rulebook.chapters.trains.tracks import own_visit
from rulebook.command import Command
from rulebook.fields import Minutes, OrderId, PlaceId, TrainId
from rulebook.layout import Stretch, part_of
from rulebook.meeting import meets_of, standing_meets
from rulebook.plan import cancellation
from rulebook.records import Delay, Meet, Order, Stage
from rulebook.runs import (
    LONGEST_STOP,
    Run,
    arrivals,
    is_followed,
    is_next_near,
    journeys,
    run_in_hand,
    run_to_come,
)
from rulebook.staffed import is_staffed
from rulebook.text import Text
from rulebook.ways import ways_between

# A delay is forgotten this long after it was reported.
DELAYS_KEPT = timedelta(days=2)


def _meets_at(case: Case, run: Run, meets: str, place: str) -> list[Meet]:
    """A planned one and an ordered one can both stand, and are changed together."""
    return [m for m in meets_of(case.state, run) if (m.meets, m.place) == (meets, place)]


def _release(case: Case, meets: list[Meet], order: str, stated: date | None = None) -> None:
    for meet in meets:
        day = stated or run_to_come(case.state, meet.train, case.now, meet.place).day
        case.put(replace(meet, released_by=order, day=meet.day if meet.kind == "planned" else day))


def _new_meet(
    case: Case,
    order: str,
    train: str,
    meets: str,
    place: str,
    kind: Literal["new", "moved", "held"],
) -> None:
    run = run_to_come(case.state, train, case.now, place)
    confirm_if_left_standing(case, run)
    day, since = run.day, _awaited_from(case, meets, place)
    meet = Meet(place=place, train=train, meets=meets, kind=kind, order=order, day=day, since=since)
    awaited = run_to_come(case.state, meets, case.now)
    if awaited.plan and since == case.number:
        meet = replace(meet, from_day=awaited.day)
    before = case.state.get(Meet, *meet.address)
    if before and before.order and not (before.released_by or before.ended_at):
        meet = replace(meet, earlier=(*before.earlier, before.order))
    case.put(meet)


def _awaited_from(case: Case, train: str, place: str) -> int:
    """An arrival before the order counts only if it is of the train that the order is about."""
    state = case.state
    for stage in arrivals(state, train, place)[-1:]:
        ago, visit = abs(case.now - (stage.arrived or case.now)), own_visit(state, train, place)
        has_later = any(other.journey > stage.journey for other in state.at(Stage, train))
        is_recent = ago <= case.profile.meet_window or (visit is not None and ago < LONGEST_STOP)
        run = run_in_hand(state, train, case.now)
        is_another = (
            (run.plan and run.day != stage.day)
            or (has_later and stage.journey)
            or any(
                is_followed(state, own) or is_next_near(state, own, case.now)
                for own in journeys(state, train)[:1]
            )
        )
        if is_recent and not is_another and not is_coming(state, train, place):
            return stage.in_entry or case.number
    return case.number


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
        if self.moved_from is None:
            issue(case, self.order, "meet", (self.place,), f"{text}.", trains=(self.train,))
            _new_meet(case, self.order, self.train, self.meets, self.place, "new")
            return
        stretch = self._way(case, self.moved_from)
        if stretch is None or not self._release(case, self.moved_from):
            self.refuse_no_meet(case, self.moved_from)
            return
        text += f". Tidigare mötesdriftplats är {case.name(self.moved_from)}."
        cancelled = {
            train for train in (self.train, self.meets) if _is_cancelled(case, train, stretch)
        }
        is_new = self.train in cancelled
        _new_meet(
            case, self.order, self.train, self.meets, self.place, "new" if is_new else "moved"
        )
        trains = [self.train]
        if not cancelled:
            text = (
                f"Tåg {self.meets} ska hållas kvar i {name} och där k-möta tåg {self.train}. {text}"
            )
            _new_meet(case, self.order, self.meets, self.train, self.place, "held")
            trains.append(self.meets)
        moved = (
            f"K-mötet för tåg {self.train} med tåg {self.meets} är flyttat "
            f"från {case.name(self.moved_from)} till {name}."
        )
        more = {"trains": tuple(trains), "moved_text": case.worded(moved)}
        issue(case, self.order, "meet", stretch, text, **more)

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

    def _way(self, case: Case, old: str) -> Stretch | None:
        plan = run_to_come(case.state, self.train, case.now, old).plan
        if plan and old != self.place and {old, self.place} <= set(plan.path):
            return part_of(plan.path, old, self.place)
        return next(iter(ways_between(case.state.topology, old, self.place)), None)

    def _release(self, case: Case, old: str) -> bool:
        run = run_to_come(case.state, self.train, case.now, old)
        meets = _meets_at(case, run, self.meets, old)
        moved = case.state.named(Order, meets[0].released_by) if meets else None
        if not meets or (moved and moved.kind == "meet"):
            return False
        others = standing_meets(case.state, case.now, self.meets)
        mutual = [
            m
            for m in others
            if m.meets == self.train and m.place != self.place and not m.released_by
        ]
        _release(case, meets + mutual, self.order)
        return True


def _is_cancelled(case: Case, train: str, stretch: Stretch) -> bool:
    day = run_to_come(case.state, train, case.now).day
    return cancellation(case.state, train, day, stretch) is not None


class DropMeet(MeetCommand, frozen=True, kw_only=True):
    """The meet holds until the driver has this order. `day` says which run is meant."""

    title = Text("Slopa kontrollmöte", "Drop a meet")
    day: date | None = None

    def judge(self, case: Case) -> None:
        self.check_issuer(case)
        if not known_place(case, self.place):
            return
        check_day(case, self.train, self.day, None)
        if self.day:
            run = run_in_hand(case.state, self.train, case.now, self.place, self.day)
            case.is_about(day=self.day)
        else:
            run = run_to_come(case.state, self.train, case.now, self.place)
        meets = [m for m in _meets_at(case, run, self.meets, self.place) if not m.released_by]
        # An ordered meet binds later runs too, but is dropped only for its own day.
        of_any_day, meets = meets, [meet for meet in meets if self.day in (None, meet.day)]
        if not meets and of_any_day and (day := of_any_day[0].day):
            case.refuse(
                KM_6,
                f"K-mötet med tåg {self.meets} är beordrat för gångdag {day}, inte {self.day}. "
                "Håller det ett senare tåg: slopa det utan gångdag",
                f"The meet with train {self.meets} was ordered for {day}, not {self.day}. "
                "If it holds a later train, drop it without a day",
            )
        elif not meets:
            self.refuse_no_meet(case, self.place)
        _release(case, meets, self.order, self.day)
        name = case.name(self.place)
        text = f"K-mötet för tåg {self.train} med tåg {self.meets} i {name} slopas."
        if self.day:
            text += f" Det gäller tåg {self.train} med gångdag {self.day}."
        issue(case, self.order, "drop_meet", (self.place,), text, trains=(self.train,))


class ReportDelay(Command, frozen=True, kw_only=True):
    """A train is expected this many minutes late. It moves no meet by itself."""

    title = Text("Anmäl försening", "Report a delay")
    roles = ("dispatcher", "controller")
    train: TrainId
    minutes: Minutes

    def judge(self, case: Case) -> None:
        if "controller" not in case.actor.roles:
            own_place(case)
        case.is_about(train=self.train)
        case.say(f"Tåg {self.train} beräknas bli {self.minutes} minuter försenat")
        run = run_to_come(case.state, self.train, case.now)
        case.is_about(day=run.day)
        if run.plan:
            case.concerns(case.state.topology.ends_along(run.plan.path))
        case.drop(
            *(delay for delay in case.state.all(Delay) if delay.time < case.now - DELAYS_KEPT)
        )
        case.put(Delay(train=self.train, minutes=self.minutes, time=case.now, day=run.day))
