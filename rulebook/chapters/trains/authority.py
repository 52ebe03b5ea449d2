"""Körtillstånd: letting a train out on a section or in to a track, and taking that back."""

from datetime import date
from typing import Any

from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.general.exchanges import sign_at
from rulebook.chapters.general.finding import find_section, find_track, known_place
from rulebook.chapters.general.rules import GEN_4, check_sequence
from rulebook.chapters.trains.clear import refuse_without_clear
from rulebook.chapters.trains.holds import hold_of
from rulebook.chapters.trains.tracks import keep_out, let_in, take_into_use
from rulebook.chapters.trains.turnback import authorise_return, give_orally, revoke_return
from rulebook.command import Command
from rulebook.fields import PlaceId, Track, TrainId
from rulebook.gate import Entering, ask_gate, onto_line
from rulebook.records import Hold, Visit
from rulebook.text import Text, clock
from rulebook.topology import Section


def check_leaving(
    case: Case,
    train: str,
    section: Section,
    origin: str,
    track: str | None,
    day: date | None = None,
    **stated: Any,
) -> tuple[Entering, Hold]:
    """Everything that authority needs. Gives the train's hold, which may be a new one."""
    target = section.other(origin)
    hold = hold_of(case.state, train, origin, target)
    if track is None and hold and hold.authority == "given" and hold.track in section.tracks:
        track = hold.track or None
    track = find_track(case, section, origin, track)
    check_sequence(case, hold)
    if hold and hold.in_entry:
        hold = None
    ends = (origin, (hold and hold.turnback) or target)
    entering = onto_line(
        case.state, "leave", train, section, ends, case.time, day, track=track, **stated
    )
    ask_gate(case, entering)
    if hold is None:
        new = Hold(
            train=train,
            origin=origin,
            target=target,
            entry=case.number,
            time=case.time,
            track=track,
            day=day,
            day_stated=case.time if day else None,
        )
        return entering, new
    if hold.out_entry:
        return entering, hold
    if not day and entering.run and entering.run.day == hold.day:
        day = hold.day
    return entering, replace(hold, track=track, day=day, day_stated=case.time if day else None)


def give_authority(
    case: Case,
    train: str,
    section: Section,
    origin: str,
    track: str | None,
    day: date | None = None,
    **stated: Any,
) -> Hold:
    hold = hold_of(case.state, train, origin, section.other(origin))
    if hold and hold.authority == "revoked":
        give_orally(case)
    if hold and hold.is_out and hold.authority == "revoked" and not hold.recall_entry:
        # Or another train of the number could be let out on the strength of this one's hold.
        since = clock(hold.time, case.layout.zone)
        case.confirm(
            f"Det gäller det tåg {train} som står på linjen, ute sedan klockan {since}",
            f"This is the train {train} that stands on the line, out since {since}",
        )
        return let_on(case, section, hold, **stated)
    _, hold = check_leaving(case, train, section, origin, track, day, **stated)
    take_into_use(case, train, origin)
    return case.update(hold, authority="given", time=case.time)


def let_on(case: Case, section: Section, hold: Hold, **stated: Any) -> Hold:
    """For a train that stands on the line."""
    check_sequence(case, hold)
    ends = (hold.origin, hold.turnback or hold.target)
    ask_gate(
        case,
        onto_line(
            case.state, "onward", hold.train, section, ends, case.time, track=hold.track, **stated
        ),
    )
    return case.update(hold, authority="given") if hold.authority == "revoked" else hold


def on_track(track: str | None) -> str:
    return f", spår {track}" if track else ""


class Authority(Command, frozen=True, kw_only=True):
    """Körtillstånd onto the section `from`–`to`, or in to a track at `place`.

    It is also how a train goes on after its authority was revoked on the line. `past_fault` says
    that such a train has passed a fault that blocks its section.
    """

    title = Text("Körtillstånd", "Authority")
    train: TrainId
    from_: PlaceId | None = None
    to: PlaceId | None = None
    place: PlaceId | None = None
    track: Track | None = None
    onto_occupied: bool = False
    past_fault: bool = False
    day: date | None = None

    def judge(self, case: Case) -> None:
        case.is_about(train=self.train)
        if self.from_ and self.to and not self.place:
            self._onto_section(case, self.from_, self.to)
        elif self.place and not self.from_ and not self.to:
            name = case.name(self.place)
            case.say(f"Körtillstånd för tåg {self.train} in till {name}{on_track(self.track)}")
            sign_at(case, self.place)
            if known_place(case, self.place):
                stated = {"onto_occupied": self.onto_occupied, "is_past_fault": self.past_fault}
                let_in(case, self.train, self.place, self.track, **stated)
        else:
            _refuse_neither(case)

    def _onto_section(self, case: Case, origin: str, target: str) -> None:
        phrase = (
            f"Körtillstånd för tåg {self.train} från {case.name(origin)} till {case.name(target)}"
        )
        case.say(phrase)
        if authorise_return(case, self.train, origin, target, self.day):
            return
        section = find_section(case, origin, target)
        sign_at(case, origin, section)
        if section is None:
            refuse_without_clear(case, self.train, target)
            return
        hold = give_authority(
            case, self.train, section, origin, self.track, self.day, is_past_fault=self.past_fault
        )
        if hold.out_entry and not case.findings:
            goal = case.name(hold.turnback or target)
            phrase = f"Körtillstånd för tåg {self.train} att fortsätta till {goal}"
        case.say(phrase + on_track(hold.track))


class RevokeAuthority(Command, frozen=True, kw_only=True):
    """Take back an authority onto the section `from`–`to`, recorded or not, or in to `place`.

    The train needs a new one before it moves, also if it stands on the line.
    """

    title = Text("Återkalla körtillstånd", "Revoke authority")
    is_spoken = True
    train: TrainId
    from_: PlaceId | None = None
    to: PlaceId | None = None
    place: PlaceId | None = None

    def judge(self, case: Case) -> None:
        case.is_about(train=self.train)
        case.say(f"Körtillstånd för tåg {self.train} återkallas")
        case.confirm("Tåget står stilla", "The train stands still")
        case.confirm("Föraren har repeterat meddelandet", "The driver has repeated the message")
        if self.from_ and self.to and not self.place:
            is_revoked = revoke_return(case, self.train, self.from_, self.to) or self._on_section(
                case, self.from_, self.to
            )
        elif self.place and not self.from_ and not self.to:
            is_revoked = self._at_place(case, self.place)
        else:
            _refuse_neither(case)
            return
        if not is_revoked:
            case.refuse(
                GEN_4,
                f"Tåg {self.train} har inget körtillstånd att återkalla",
                f"Train {self.train} has no authority to revoke",
            )

    def _on_section(self, case: Case, origin: str, target: str) -> bool:
        sign_at(case, origin, find_section(case, origin, target))
        hold = hold_of(case.state, self.train, origin, target)
        if (
            hold is None
            or hold.authority == "revoked"
            or hold.in_entry
            or (hold.turnback and hold.reported_at)
        ):
            return False
        check_sequence(case, hold)
        # The time of a train that is out is when it left.
        case.update(hold, authority="revoked", time=hold.time if hold.out_entry else case.time)
        return True

    def _at_place(self, case: Case, place: str) -> bool:
        sign_at(case, place)
        case.is_about((place,))
        case.say(f"Körtillstånd för tåg {self.train} in till {case.name(place)} återkallas")
        visit = case.state.get(Visit, place, self.train)
        if visit is None or visit.status != "admitted":
            return False
        if not visit.arrived:
            case.confirm(
                "Tåget har inte kommit in på spåret", "The train has not come in on the track"
            )
        keep_out(case, visit)
        return True


def _refuse_neither(case: Case) -> None:
    case.refuse(
        GEN_4,
        "Ange antingen en sträcka (från och till) eller en driftplats",
        "Name either a section (from and to) or a place",
    )
