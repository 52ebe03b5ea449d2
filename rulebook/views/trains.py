"""Trains as people are shown them: what each is about to enter, and which stand or are late."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from rulebook.chapters.trains.holds import holds_on
from rulebook.chapters.trains.stages import stage_on
from rulebook.chapters.trains.tracks import tracks_held, visits_at
from rulebook.gate import Entering, Step, onto_line
from rulebook.layout import NOMINAL_KM
from rulebook.records import Hold, Visit
from rulebook.runs import LONGEST_STOP, running_time
from rulebook.state import State
from rulebook.text import Text, clock
from rulebook.topology import Section

# For a train with no plan. No train that runs as it should is slower.
SLOWEST = 30
# A departure further ahead than this was stamped by a clock that has since been set back.
LONGEST_AHEAD = timedelta(minutes=15)


@dataclass(frozen=True, slots=True)
class Move:
    """A train's way over a section, whether it is planned, asked for or under way."""

    train: str
    section: Section
    origin: str
    target: str

    def entering(self, state: State, now: datetime) -> Entering:
        """What the gate would be asked, for the train to leave or to go on."""
        for hold in holds_on(state, self.section):
            if (hold.return_train, hold.origin) == (self.train, self.target) and hold.turnback:
                step: Step = "onward" if stage_on(state, self.train, hold) else "leave"
                ends = (hold.turnback, hold.origin)
                return onto_line(
                    state, step, self.train, self.section, ends, now, is_returning=True
                )
            if (hold.train, hold.origin) == (self.train, self.origin) and not hold.in_entry:
                step, ends = (
                    "onward" if hold.out_entry else "leave",
                    (hold.origin, hold.turnback or hold.target),
                )
                return onto_line(
                    state,
                    step,
                    self.train,
                    self.section,
                    ends,
                    now,
                    track=hold.track,
                )
        ends, track = (self.origin, self.target), self.section.normal_track(self.origin)
        return onto_line(state, "leave", self.train, self.section, ends, now, track=track)


def move_of(state: State, hold: Hold) -> Move:
    """For a turnback that has turned, the way back."""
    section = state.topology.sections[hold.address[0]]
    if hold.return_train and hold.reported_at:
        return Move(hold.return_train, section, hold.target, hold.origin)
    return Move(hold.train, section, hold.origin, hold.target)


def trains_at(state: State, place: str, now: datetime) -> list[Visit]:
    """All that something may be refused for, and the others while they may yet go on."""
    visits = visits_at(state, place)
    if state.layout.places[place].may_be_unstaffed:
        return visits
    return [
        visit
        for visit in visits
        if visit.status == "admitted" or tracks_held(visit) or may_go_on(state, visit, now)
    ]


def may_go_on(state: State, visit: Visit, now: datetime) -> bool:
    if now - (visit.arrived or now) >= LONGEST_STOP:
        return False
    planned = state.timetable.numbered.get(visit.train, ())
    return not any(train.calls[-1].place == visit.place for train in planned)


@dataclass(frozen=True, slots=True)
class Overdue:
    train: str
    section: Section
    text: Text
    since: datetime


def _unwatched(state: State, move: Move, left: datetime) -> Text:
    when = f"{state.layout.day_of(left)} {clock(left, state.layout.zone)}"
    return Text(
        f"Tåg {move.train} skrevs ute {when}, då klockan gick fel. Gångtiden bevakas inte",
        f"Train {move.train} was booked out at {when}, by a wrong clock. Its time is not watched",
    )


def overdue(state: State, now: datetime, margin: timedelta) -> list[Overdue]:
    """Trains that have been out for longer than planned and the margin. It frees nothing."""
    found = []
    for hold in state.all(Hold):
        is_standing = hold.reported_at and not hold.return_authority
        if not hold.is_out or hold.gone_on or hold.recall_entry or is_standing:
            continue
        move = move_of(state, hold)
        stage = stage_on(state, move.train, hold)
        way = stage.path if stage else move.section.seen_from(move.origin)
        left = (stage and stage.left) or hold.time
        if left > now + max(margin, LONGEST_AHEAD):
            found.append(Overdue(move.train, move.section, _unwatched(state, move, left), now))
        if now <= left + margin:
            continue
        running = running_time(state, stage) if stage else None
        if running is None:
            running = timedelta(
                hours=(state.layout.distance(way) or NOMINAL_KM * (len(way) - 1)) / SLOWEST
            )
        if now > left + running + margin:
            out, due = (clock(moment, state.layout.zone) for moment in (left, left + running))
            if (day := state.layout.day_of(left)) != state.layout.day_of(now):
                out += f" ({day.day}/{day.month})"
            origin, goal = state.layout.name_of(way[0]), state.layout.name_of(way[-1])
            text = Text(
                f"Tåg {move.train} gick från {origin} klockan {out} och borde ha varit i {goal} "
                f"{due}",
                f"Train {move.train} left {origin} at {out}, "
                f"and should have been at {goal} by {due}",
            )
            found.append(Overdue(move.train, move.section, text, left + running))
    return found
