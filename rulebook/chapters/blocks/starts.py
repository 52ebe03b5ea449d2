"""AVS: starttillstånd for a spärrfärd or a skydd."""

from rulebook.case import Case
from rulebook.chapters.blocks.lifting import find_open_cause
from rulebook.chapters.blocks.sites import (
    activities_at,
    block_at,
    ends_of,
    is_secured,
    is_urgent,
    kind_of,
    label,
    section_of,
)
from rulebook.chapters.general.exchanges import own_end, sign_at
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.trains.holds import holds_on, holds_track, refuse_for
from rulebook.command import Command
from rulebook.fields import CauseId, Name, PlaceId, Prose, TrainId
from rulebook.moments import Permitting, Starting
from rulebook.records import Cause, Site, Visit
from rulebook.rules import rule
from rulebook.staffed import end_status, is_answerable, waiting_for
from rulebook.state import State
from rulebook.text import Text
from rulebook.topology import Section

AVS_4 = rule(
    "AVS-4",
    "17 Avspärrning 2.1, 3.1, 4.1, 5.1",
    "Starttillstånd kräver att avspärrningen är kvitterad och spärråtgärderna utförda.",
    "A start needs the block acknowledged and its measures in place.",
)
AVS_5 = rule(
    "AVS-5",
    "17 Bevakning 3.2; 19 1.3; JTF spärrfärd 5.15; Säo § 29; 17 Avspärrning 3.1; product",
    "Inget starttillstånd medan ett tåg har sträckan, utom för hjälp, olycka eller efter tåget.",
    "No start while a train holds the section, except for rescue, an accident or behind the train.",
)
AVS_6 = rule(
    "AVS-6",
    "Säo § 29:8, § 32:11; product",
    "Där en annan verksamhet pågår krävs samråd. Inom ett D-skydd startar tågklareraren inget.",
    "Where another activity has started, samråd is needed. Nothing is started inside a D-skydd.",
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
    """Starttillstånd. `consulted` says that the supervisors have had their samråd."""

    title = Text("Starttillstånd", "Start")
    cause: CauseId
    origin: PlaceId | None = None
    after_train: TrainId | None = None
    consulted: bool = False
    agreement: Prose | None = None
    protected_by: Name | None = None

    def judge(self, case: Case) -> None:
        cause = find_open_cause(case, self.cause)
        if cause is None:
            return
        state, text = case.state, label(case.state, cause)
        at = own_end(case, ends_of(cause))
        sign_at(case, at, section_of(state, cause.sites[0]) if len(cause.sites) == 1 else None)
        behind = f" efter tåg {self.after_train}" if self.after_train else ""
        case.say(f"Starttillstånd för {text.sv}{behind} klockan {case.clock}")
        case.is_about(permission=True)
        if cause.started or not kind_of(state, cause).is_activity:
            case.refuse(
                GEN_4,
                f"{text.sv} väntar inte på starttillstånd",
                f"{text.en} is not waiting for a start",
            )
        origin = self.origin or at
        if origin not in {*case.about["stretch"], *ends_of(cause)}:
            name = case.name(origin)
            case.refuse(GEN_4, f"{name} ligger inte på sträckan", f"{name} is not on the section")
        for site in cause.sites:
            self._check_site(case, cause, site, origin)
        case.announce(Starting(cause))
        case.update(
            cause,
            started=case.time,
            origin=origin,
            after_train=self.after_train,
            consulted=self.consulted,
        )

    def _check_site(self, case: Case, cause: Cause, site: Site, origin: str) -> None:
        section = section_of(case.state, site)
        _check_acknowledged(case, site, section)
        _check_measures(case, cause, site, section, origin)
        self._check_company(case, cause, site)
        if section:
            case.announce(Permitting(section))
        if is_urgent(cause):
            return
        if section:
            self._check_trains(case, cause, section, site, origin)
            return
        for visit in case.state.at(Visit, site.ends[0]):
            on_track = not visit.track or site.track in ("", visit.track)
            if visit.status == "admitted" and on_track:
                case.refuse(
                    AVS_5,
                    f"Tåg {visit.train} har körtillstånd in till spåret",
                    f"Train {visit.train} has authority into the track",
                )

    def _check_company(self, case: Case, cause: Cause, site: Site) -> None:
        for other in activities_at(case.state, site):
            if other.name == cause.name or not other.started:
                continue
            text = label(case.state, other)
            if other.kind == "d_skydd":
                case.refuse(
                    AVS_6,
                    f"Inom {text.sv} är det huvudtillsyningsmannen som ger tillstånd",
                    f"Inside {text.en} it is the chief supervisor who gives permission",
                    other.entry,
                )
            elif not self.consulted:
                case.refuse(
                    AVS_6,
                    f"Tillsyningsmännen ska först samråda, eftersom {text.sv} pågår",
                    f"The supervisors must have samråd first, since {text.en} is under way",
                    other.entry,
                )

    def _check_trains(
        self, case: Case, cause: Cause, section: Section, site: Site, origin: str
    ) -> None:
        trains = [hold for hold in holds_on(case.state, section, site.track) if holds_track(hold)]
        trains = [hold for hold in trains if hold.train not in cause.passes]
        if not trains:
            return
        last, kind = trains[-1], kind_of(case.state, cause)
        all_out = all(hold.out_entry and hold.origin == last.origin for hold in trains)
        if cause.kind == "shunting":
            follows = section.system == "H" and section.block_signals and origin == last.origin
        else:
            follows = (
                kind.may_follow_train
                # With several trains, the book's order need not be their order on the line.
                and len(trains) == 1
                and section.after_train
                and self.after_train == last.train
                and not (kind.travels and origin == last.target)
            )
        if all_out and follows and not last.recall_entry and not last.turnback:
            case.confirm(
                f"Tåg {last.train} har passerat platsen", f"Train {last.train} has passed the site"
            )
            return
        for hold in trains:
            refuse_for(case, AVS_5, hold)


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
        others = [c for c in state.all(Cause) if c.covers(site) and c.is_open and c != cause]
        if kind_of(state, cause).travels and not others:
            case.confirm(
                "Spärrfärden går ut med ”kör” i utfartsblocksignalen",
                "The spärrfärd leaves on a proceed aspect in the exit block signal",
            )
            return
    for end in missing:
        name = case.name(end)
        case.refuse(AVS_4, f"Spärråtgärd saknas i {name}", f"{name} has no measure in place")
