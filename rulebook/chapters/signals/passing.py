"""SIG: permission to pass a signal at stop."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.blocks.sites import (
    find_cause,
    kind_of,
    label,
)
from rulebook.chapters.blocks.starts import for_work, protect_small_vehicles, reach_from
from rulebook.chapters.general.exchanges import holds, own_end, sign_at
from rulebook.chapters.general.finding import (
    check_place_track,
    find_section,
    find_track,
    known_place,
)
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.signals.checks import ask_for_the_checks
from rulebook.chapters.signals.rules import SIG_1, SIG_3, SIG_4
from rulebook.chapters.staffing.closing import BEV_12
from rulebook.chapters.trains.authority import check_leaving, give_authority, let_on
from rulebook.chapters.trains.holds import hold_of, holds_of, holds_on
from rulebook.chapters.trains.tracks import let_in
from rulebook.chapters.trains.turnback import ask_for_return
from rulebook.command import Command
from rulebook.fields import CauseId, Label, PlaceId, Track, TrainId
from rulebook.gate import ask_gate
from rulebook.identifiers import same_name
from rulebook.records import Cause, Contact, Hold, Passage, Site
from rulebook.staffed import waits_at
from rulebook.text import Text
from rulebook.topology import Section

ONTO_THE_LINE = ("exit", "exit_block", "intermediate_block")


class PassSignal(Command, frozen=True, kw_only=True):
    """Let a `train`, a `cause` or, with neither, shunting pass a signal at stop."""

    title = Text("Passera signal i stopp", "Pass a signal at stop")
    is_spoken = True
    signal: Label
    signal_kind: Literal[
        "entry", "intermediate", "exit", "exit_block", "intermediate_block", "dwarf", "all"
    ]
    points: Literal["check", "right"]
    train: TrainId | None = None
    cause: CauseId | None = None
    from_: PlaceId | None = None
    to: PlaceId | None = None
    place: PlaceId | None = None
    track: Track | None = None
    route: Literal["none", "normal", "shunting", "simplified"] = "none"
    points_locked: bool = False
    consulted: bool = False
    past_fault: bool = False

    def judge(self, case: Case) -> None:
        cause = find_cause(case, self.cause) if self.cause else None
        case.is_about(train=self.train, permission=True)
        if self.train and self.cause:
            case.refuse(
                GEN_4, "Ange tåg eller spärrfärd, inte båda", "Name a train or a cause, not both"
            )
        case.confirm(
            "Dokumentationen och ställverkets indikeringar är kontrollerade",
            "The book and the interlocking's indications have been checked",
        )
        case.confirm(
            "Automatisk och magasinerad läggning av tågvägar är urkopplad",
            "Automatic and stored route setting is off",
        )
        on_line = self.signal_kind in ONTO_THE_LINE
        site = _onto_line(case, self, cause) if on_line else _at_place(case, self, cause)
        self._check_points(case)
        self._say(case, cause, site)
        protect_small_vehicles(case, cause)
        if site:
            ask_for_the_checks(
                case, self.signal_kind, site, self.train, is_reserved=self.route != "none"
            )
            case.put(
                Passage(
                    entry=case.number,
                    time=case.time,
                    keeper=case.about["at"],
                    signal=self.signal,
                    site=site,
                    train=self.train,
                    cause=self.cause,
                    route=None if self.route == "none" else self.route,
                )
            )

    @property
    def stated(self) -> dict[str, Any]:
        return {
            "signal": self.signal_kind,
            "consulted": self.consulted,
            "is_past_fault": self.past_fault,
        }

    def _say(self, case: Case, cause: Cause | None, site: Site | None) -> None:
        who = label(case.state, cause).sv if cause else "växlingen"
        where = case.name(site.ends[0]) if site else "…"
        what = (
            f"samtliga signaler i {where}" if self.signal_kind == "all" else f"signal {self.signal}"
        )
        points = "Växlarna ligger rätt" if self.points == "right" else "Kontrollera växlarna"
        case.say(f"{f'Tåg {self.train}' if self.train else who} får passera {what}. {points}")

    def _check_points(self, case: Case) -> None:
        if self.points != "right":
            return
        if self.signal_kind == "all":
            case.refuse(
                SIG_4,
                "På en obevakad driftplats ska föraren kontrollera växlarna",
                "At an unstaffed place the driver must check the points",
            )
        elif self.route not in ("normal", "shunting") and not self.points_locked:
            case.refuse(
                SIG_4,
                "Utan normal tågväg, växlingsväg eller låsta växlar gäller ”kontrollera växlarna”",
                "With no normal or shunting route and no locked points, the driver must check them",
            )
        elif self.route not in ("normal", "shunting"):
            case.confirm(
                "Alla växlar i färdvägen är låsta, eller bevakade och i kontroll",
                "All points on the way are locked, or guarded and detected",
            )
            case.confirm(
                "Färdvägen är skyddad mot växling", "The way is protected against shunting"
            )


@contextmanager
def _as_authority(case: Case, train: str) -> Iterator[None]:
    known = len(case.findings)
    yield
    if any(finding.rule not in (SIG_1, SIG_3) for finding in case.findings[known:]):
        case.refuse(
            SIG_1,
            f"Tåg {train} kan inte få körtillstånd, och får därför inte passera signalen",
            f"Train {train} could not get authority, so it may not pass the signal",
        )


def _onto_line(case: Case, command: PassSignal, cause: Cause | None) -> Site | None:
    origin, target = command.from_, command.to
    if cause and not (origin or target) and cause.sites and not cause.sites[0].is_place:
        origin = own_end(case, cause.sites[0].ends)
        target = next(end for end in cause.sites[0].ends if end != origin)
    if not origin or not target:
        case.refuse(GEN_4, "Ange sträckan (från och till)", "Name the section (from and to)")
        return None
    section = find_section(case, origin, target)
    midway = command.signal_kind == "intermediate_block"
    _sign(case, command, own_end(case, (origin, target)) if midway else origin, section)
    if section is None:
        return None
    own = hold_of(case.state, command.train or "", origin, target)
    known = (
        [own.track]
        if own
        else [s.track for s in cause.sites if s.address[0] == section.key]
        if cause
        else []
    )
    track = (
        known[0]
        if known and not command.track
        else find_track(case, section, origin, command.track)
    )
    site = Site((origin, target), track)
    if command.train is None:
        ask_gate(case, for_work(case.state, "pass", cause, site, origin, **command.stated))
        if cause:
            reach_from(case, cause.name, origin)
    elif midway:
        _on_the_line(case, command, command.train, section, own)
    else:
        with _as_authority(case, command.train):
            give_authority(case, command.train, section, origin, track or None, **command.stated)
    return site


def _on_the_line(
    case: Case, command: PassSignal, train: str, section: Section, hold: Hold | None
) -> None:
    """The signal is inside the section, so the train must be there, or be free to go there."""
    is_back = hold is not None and train == hold.return_train
    is_in_advance = hold is not None and command.place is not None and not hold.out_entry
    is_there = hold is not None and hold.is_out and (hold.return_authority or not is_back)
    if (
        hold is None
        or hold.recall_entry
        or hold.in_entry
        or not (is_there or (is_in_advance and not is_back))
    ):
        for broken in (SIG_1,) if command.place else (SIG_1, SIG_3):
            case.refuse(
                broken, f"Tåg {train} är inte ute på sträckan", f"Train {train} is not out there"
            )
        return
    with _as_authority(case, train):
        if is_back:
            ask_for_return(case, section, hold, "onward", **command.stated)
        elif is_there:
            let_on(case, section, hold, **command.stated)
        else:
            check_leaving(case, train, section, hold.origin, None, **command.stated)


def _at_place(case: Case, command: PassSignal, cause: Cause | None) -> Site | None:
    place = command.place or (command.to if command.signal_kind == "entry" else command.from_)
    if place is None:
        case.refuse(GEN_4, "Ange driftplatsen", "Name the place")
    if place is None or not known_place(case, place):
        return None
    name, site = case.name(place), Site((place,), command.track or "")
    case.is_about((place,))
    if case.state.topology.posts[place].staffing == "unstaffed":
        _through_unstaffed(case, replace(command, place=place), place, cause)
        return site
    _sign(case, command, place, None)
    if command.signal_kind == "all":
        case.refuse(SIG_4, f"{name} är inte obevakad", f"{name} is not unstaffed")
    if command.train:
        with _as_authority(case, command.train):
            let_in(case, command.train, place, command.track, **command.stated)
    else:
        check_place_track(case, place, command.track)
        ask_gate(case, for_work(case.state, "pass", cause, site, place, **command.stated))
    return site


def _through_unstaffed(case: Case, command: PassSignal, place: str, cause: Cause | None) -> None:
    state = case.state
    keys = [hold.address[0] for hold in holds_of(state, command.train or "")]
    keys += [site.address[0] for site in cause.sites] if cause else []
    section = max(
        state.topology.touching(place), key=lambda s: (s.key in keys, place not in s.ends)
    )
    case.concerns([place, *section.ends])
    sign_at(case, own_end(case, [end for end in section.ends if end != place], section), section)
    if command.train:
        own = [h for h in holds_on(state, section) if command.train in (h.train, h.return_train)]
        _on_the_line(case, command, command.train, section, own[0] if own else None)
        return
    tracks = [site.track for site in cause.sites if site.address[0] == section.key] if cause else []
    site, stated = (
        Site(section.ends, tracks[0] if tracks else ""),
        command.stated | {"signal": "all"},
    )
    ask_gate(case, for_work(state, "pass", cause, site, cause.origin if cause else None, **stated))


def _sign(case: Case, command: PassSignal, place: str, section: Section | None) -> None:
    contact = case.state.named(Contact, place)
    if contact is None or holds(case, place, section) or not holds(case, contact.contact):
        sign_at(case, place, section)
        return
    sign_at(case, contact.contact)
    case.concerns([place])
    is_listed = any(same_name(command.signal, signal) for signal in contact.signals)
    cause = case.state.named(Cause, command.cause or "")
    is_sparrfard = cause is not None and kind_of(case.state, cause).travels
    if not is_sparrfard or not is_listed or waits_at(case.state, contact.entry, contact.contact):
        case.refuse(
            BEV_12,
            "Kontakttågklareraren medger bara en spärrfärd att passera de angivna signalerna",
            "The contact dispatcher lets only a spärrfärd pass, and only the listed signals",
            contact.entry,
        )
