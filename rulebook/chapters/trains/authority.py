"""Körtillstånd: letting a train out on a section or in to a track, and taking that back."""

from rulebook.case import Case
from rulebook.chapters.general.exchanges import sign_at
from rulebook.chapters.general.rules import (
    GEN_4,
    check_place_track,
    check_sequence,
    find_section,
    find_track,
    known_place,
)
from rulebook.chapters.trains.clear import TAM_1, refuse_without_clear
from rulebook.chapters.trains.holds import hold_of, refuse_for
from rulebook.chapters.trains.turnback import authorise_return, revoke_return
from rulebook.command import Command, TrainCommand
from rulebook.fields import Label, PlaceId, TrainId
from rulebook.moments import Admitting, Leaving, Permitting
from rulebook.records import Hold
from rulebook.text import Text
from rulebook.topology import Section


def check_leaving(case: Case, train: str, section: Section, origin: str, track: str | None) -> Hold:
    """Everything that authority needs. Gives the train's hold, which may be a new one."""
    target = section.other(origin)
    hold = hold_of(case.state, train, origin, target)
    if track is None and hold and hold.authority == "given":
        track = hold.track or None
    track = find_track(case, section, origin, track)
    check_sequence(case, hold)
    case.is_about(permission=True)
    case.announce(Permitting(section))
    first = hold is None or hold.authority != "given"
    case.announce(Leaving(train, section, origin, target, track, first))
    if hold is None or hold.in_entry:
        return Hold(
            train=train,
            origin=origin,
            target=target,
            entry=case.number,
            time=case.time,
            track=track,
        )
    return case.update(hold, track=track) if hold.track != track and not hold.out_entry else hold


def give_authority(
    case: Case, train: str, section: Section, origin: str, track: str | None
) -> Hold:
    hold = check_leaving(case, train, section, origin, track)
    return case.update(hold, authority="given", time=case.time)


def admit(case: Case, train: str, place: str, track: str | None) -> None:
    check_place_track(case, place, track)
    case.is_about((place,), permission=True)
    case.announce(Admitting(train, place, track))


def on_track(track: str | None) -> str:
    return f", spår {track}" if track else ""


class Authority(Command, frozen=True, kw_only=True):
    """Körtillstånd onto the section `from`–`to`, or in to a track at `place`."""

    title = Text("Körtillstånd", "Authority")
    train: TrainId
    from_: PlaceId | None = None
    to: PlaceId | None = None
    place: PlaceId | None = None
    track: Label | None = None

    def judge(self, case: Case) -> None:
        case.is_about(train=self.train)
        if self.from_ and self.to and not self.place:
            self._onto_section(case, self.from_, self.to)
        elif self.place and not self.from_ and not self.to:
            name = case.name(self.place)
            case.say(f"Körtillstånd för tåg {self.train} in till {name}{on_track(self.track)}")
            sign_at(case, self.place)
            if known_place(case, self.place):
                admit(case, self.train, self.place, self.track)
        else:
            case.refuse(
                GEN_4,
                "Ange antingen en sträcka (från och till) eller en driftplats",
                "Name either a section (from and to) or a place",
            )

    def _onto_section(self, case: Case, origin: str, target: str) -> None:
        phrase = (
            f"Körtillstånd för tåg {self.train} från {case.name(origin)} till {case.name(target)}"
        )
        case.say(phrase)
        if authorise_return(case, self.train, origin, target):
            return
        section = find_section(case, origin, target)
        sign_at(case, origin, section)
        if section is None:
            refuse_without_clear(case, self.train, target)
            return
        hold = give_authority(case, self.train, section, origin, self.track)
        case.say(phrase + on_track(hold.track))


class RevokeAuthority(TrainCommand, frozen=True, kw_only=True):
    """Take back an authority, recorded or not. The train needs a new one before it leaves."""

    title = Text("Återkalla körtillstånd", "Revoke authority")
    is_spoken = True

    def judge(self, case: Case) -> None:
        case.is_about(train=self.train)
        case.say(f"Körtillstånd för tåg {self.train} återkallas")
        case.confirm("Tåget står stilla", "The train stands still")
        case.confirm("Föraren har repeterat meddelandet", "The driver has repeated the message")
        if revoke_return(case, self):
            return
        section = find_section(case, self.from_, self.to)
        sign_at(case, self.from_, section)
        hold = hold_of(case.state, self.train, self.from_, self.to)
        if hold and hold.out_entry:
            refuse_for(case, GEN_4, hold)
            refuse_for(case, TAM_1, hold)
        elif hold and hold.authority != "revoked":
            check_sequence(case, hold)
            case.update(hold, authority="revoked", time=case.time)
        else:
            case.refuse(
                GEN_4,
                f"Tåg {self.train} har inget körtillstånd att återkalla",
                f"Train {self.train} has no authority to revoke",
            )
