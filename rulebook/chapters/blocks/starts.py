"""AVS: starttillstånd for a spärrfärd or a skydd."""

from typing import Any

from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.blocks.lifting import find_open_cause
from rulebook.chapters.blocks.sites import (
    block_at,
    ends_of,
    extent_of,
    is_secured,
    kind_of,
    label,
    section_of,
)
from rulebook.chapters.general.exchanges import own_end, sign_at, tell
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.trains.holds import holds_on
from rulebook.command import Command
from rulebook.fields import CauseId, Name, PlaceId, Prose, TrainId
from rulebook.gate import Entering, Step, ask_gate
from rulebook.layout import part_of
from rulebook.moments import on
from rulebook.records import Cause, Site
from rulebook.rules import rule
from rulebook.staffed import end_status, is_answerable, waiting_for
from rulebook.state import State
from rulebook.text import Text
from rulebook.topology import Section

AVS_4 = rule(
    "AVS-4",
    "17 Avspärrning 2.1, 3.1, 4.1, 5.1; product",
    "Starttillstånd kräver att avspärrningen är kvitterad och spärråtgärderna utförda.",
    "A start needs the block acknowledged and its measures in place.",
    stricter="The sections cited have no starttillstånd. That it waits for the measures is "
    "inferred.",
)


def ends_to_secure(state: State, site: Site) -> list[str]:
    """The ends that owe the block a measure."""
    section, block = section_of(state, site), block_at(state, site)
    if section is None:
        return list(site.ends)
    status = {end: end_status(state, section, end) for end in site.ends}
    owes_while_closed = section.system == "M" and not (block and block.acute)
    return [
        end
        for end in site.ends
        if status[end] == "staffed"
        or (owes_while_closed and state.topology.posts[end].staffing != "unstaffed")
    ]


class Start(Command, frozen=True, kw_only=True):
    """Starttillstånd. `consulted` says that the supervisors have had their samråd.

    A spärrfärd may be put on the line at an `entry_point`, and be bound in to a `destination`.
    With `again`, one that has come in to a place may go out on its section once more.
    """

    title = Text("Starttillstånd", "Start")
    cause: CauseId
    origin: PlaceId | None = None
    after_train: TrainId | None = None
    consulted: bool = False
    agreement: Prose | None = None
    protected_by: Name | None = None
    entry_point: Name | None = None
    destination: PlaceId | None = None
    again: bool = False

    def judge(self, case: Case) -> None:
        cause = find_open_cause(case, self.cause)
        if cause is None:
            return
        state, text = case.state, label(case.state, cause)
        at = own_end(case, ends_of(cause))
        sign_at(case, at, section_of(state, cause.sites[0]) if len(cause.sites) == 1 else None)
        behind = f" efter tåg {self.after_train}" if self.after_train else ""
        start = "Nytt medgivande att gå ut" if self.again else "Starttillstånd"
        case.say(f"{start} för {text.sv}{behind} klockan {case.clock}")
        case.is_about(permission=True)
        kind = kind_of(state, cause)
        if not (
            cause.started and kind.travels if self.again else not cause.started and kind.is_activity
        ):
            case.refuse(
                GEN_4,
                f"{text.sv} väntar inte på starttillstånd",
                f"{text.en} is not waiting for a start",
            )
        if self.again:
            case.confirm(
                "Tillsyningsmannen har anmält att hela färden är inne på driftplatsen",
                "The supervisor has reported that the whole movement is in at the place",
            )
        self._agree_on_its_way(case, cause, at)
        origin = self.origin or at
        if origin not in {*case.about["stretch"], *ends_of(cause)}:
            name = case.name(origin)
            case.refuse(GEN_4, f"{name} ligger inte på sträckan", f"{name} is not on the section")
        started = replace(
            cause, origin=origin, after_train=self.after_train, consulted=self.consulted
        )
        for site in cause.sites:
            ask_gate(
                case, for_work(state, "start", started, site, origin, consulted=self.consulted)
            )
        case.update(started, started=cause.started or case.time)
        if self.origin or self.again:
            reach_from(case, self.cause, origin)

    def _agree_on_its_way(self, case: Case, cause: Cause, at: str) -> None:
        if self.entry_point:
            case.add(f"Förs upp från sidan vid {self.entry_point}")
        if self.destination:
            announce_coming(case, cause, at, self.destination)
        protect_small_vehicles(case, cause)


def announce_coming(case: Case, cause: Cause, sender: str, place: str) -> None:
    text, name = label(case.state, cause), case.name(place)
    if place not in ends_of(cause) or not kind_of(case.state, cause).travels:
        case.refuse(
            GEN_4,
            f"{text.sv} kan inte föras in till {name}",
            f"{text.en} cannot be brought in to {name}",
        )
        return
    case.add(f"{text.sv} ska föras in till {name}")
    tell(case, sender, [place])


def protect_small_vehicles(case: Case, cause: Cause | None) -> None:
    """A track circuit may not see them."""
    if cause and cause.small_vehicles:
        case.confirm(
            "Småfordon: automatisk läggning är urkopplad, och inga vägar är magasinerade",
            "Small vehicles: automatic route setting is off, and no routes are stored",
        )
        case.confirm(
            "Småfordon: en väg är lagd, spåren avspärrade eller växlarna lokalfrigivna",
            "Small vehicles: a route is set, the tracks are blocked or the points released",
        )


def for_work(
    state: State, step: Step, cause: Cause | None, site: Site, sets_out: str | None, **stated: Any
) -> Entering:
    section = section_of(state, site)
    way = site.ends
    if section:
        way = section.seen_from(sets_out if sets_out in section.ends else site.ends[0])
    return Entering(
        step=step,
        way=way,
        section=section,
        track=site.track,
        cause=cause,
        sets_out=sets_out,
        **stated,
    )


def reach_from(case: Case, name: str, origin: str) -> None:
    """A spärrfärd that sets out from beyond its limits is also on the line up to them."""
    cause = case.state.named(Cause, name)
    if cause is None or not kind_of(case.state, cause).travels:
        return
    extent = extent_of(case.state, cause)
    for line in extent:
        for section in case.state.topology.along(line):
            if origin in section.path and not any(origin in each for each in extent):
                case.update(cause, extent=(*extent, part_of(section.path, origin, line[0])))


@on(Entering)
def _needs_its_protection(case: Case, entering: Entering) -> None:
    cause, section = entering.cause, entering.section
    if entering.step == "start" and cause:
        site = Site((entering.origin, entering.target) if section else entering.way, entering.track)
        _check_acknowledged(case, site, section)
        _check_measures(case, cause, site, section, entering.sets_out or "")


def _check_acknowledged(case: Case, site: Site, section: Section | None) -> None:
    block = block_at(case.state, site)
    if block is None:
        return
    may_wait = block.acute or (section is not None and section.system != "M")
    for entry in block.entries:
        for waiting in waiting_for(case.state, entry):
            if is_answerable(case.state, waiting) or not may_wait:
                name = case.name(waiting.place)
                case.refuse(
                    AVS_4,
                    f"{name} har inte kvitterat avspärrningen",
                    f"{name} has not acknowledged the block",
                    entry,
                )


def _check_measures(
    case: Case, cause: Cause, site: Site, section: Section | None, origin: str
) -> None:
    state = case.state
    missing = [end for end in ends_to_secure(state, site) if not is_secured(state, site, end)]
    if not missing:
        return
    if section and section.system == "S" and any(is_secured(state, site, e) for e in site.ends):
        return
    if section and section.system == "H" and origin in site.ends and origin not in missing:
        if cause.kind == "shunting" and holds_on(state, section, site.track):
            return
        others = [
            c for c in state.all(Cause) if c.covers(site) and c.is_open and c.name != cause.name
        ]
        if kind_of(state, cause).travels and not others:
            case.confirm(
                "Spärrfärden går ut med ”kör” i utfartsblocksignalen",
                "The spärrfärd leaves on a proceed aspect in the exit block signal",
            )
            return
    for end in missing:
        name = case.name(end)
        case.refuse(AVS_4, f"Spärråtgärd saknas i {name}", f"{name} has no measure in place")
