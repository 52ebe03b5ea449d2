"""AVS: spärråtgärder, which keep a signal from being cleared into a block by mistake."""

from collections.abc import Iterable
from typing import Literal

from rulebook.case import Case
from rulebook.chapters.blocks.far_signal import confirm_far_signal
from rulebook.chapters.blocks.sites import (
    activities_at,
    block_at,
    ends_of,
    find_cause,
    forget_settled_causes,
    is_cleared,
    kind_of,
    label,
    measures_at,
    section_of,
    setting_of,
    toward,
)
from rulebook.chapters.general.exchanges import own_end, sign_at
from rulebook.chapters.general.rules import GEN_4
from rulebook.chapters.trains.holds import bound_for, holds_on
from rulebook.chapters.trains.turnback import VND_1
from rulebook.command import Command
from rulebook.fields import CauseId
from rulebook.moments import on
from rulebook.profile import PROFILES
from rulebook.records import Cause, Site
from rulebook.records import Measure as MeasureRecord
from rulebook.rules import rule
from rulebook.staffed import distance_place
from rulebook.state import State
from rulebook.text import Text, listed

AVS_10 = rule(
    "AVS-10",
    "17 Avspärrning 2.3, 3.3, 4.1, 4.3, 5.3, 6.1",
    "Ändens sista spärråtgärd sitter kvar tills varje orsak är borta, i system M tills "
    "avspärrningen är upphävd. Den hävs tillfälligt bara för att släppa ut en spärrfärd.",
    "An end's last measure stays until every cause has gone, and in system M until the block is "
    "lifted. It comes off briefly only to let a spärrfärd out.",
)
AVS_11 = rule(
    "AVS-11",
    "17 Avspärrning 2.1, 3.1, 4.1, 5.1; 4 3, 3.7; Säo § 27:2",
    "Spärråtgärden ska vara tillåten i systemet, på driftplatsen eller för en order.",
    "A measure must be one of those allowed in the system, at a place, or for an order.",
)

MeasureKind = Literal["signal", "reminder_sign", "obstruction_board", "track", "points", "other"]

MEASURE_NAMES = {
    "signal": Text("spärrad signal", "blocked signal"),
    "reminder_sign": Text("påminnelseskylt", "reminder sign"),
    "obstruction_board": Text("hindertavla", "obstruction board"),
    "track": Text("spärrat spåravsnitt", "blocked track circuit"),
    "points": Text("låsta växlar", "locked points"),
    "other": Text("annan spärråtgärd", "other measure"),
}

# Best first.
ALLOWED: dict[str, tuple[str, ...]] = {
    "M": ("signal", "reminder_sign", "obstruction_board"),
    "H": ("signal",),
    "S": ("signal", "other"),
}


def allowed_at(state: State, site: Site) -> tuple[str, ...]:
    section = section_of(state, site)
    return ALLOWED[section.system] if section else PROFILES[state.layout.rules].place_measures


def refuse_measure(case: Case, allowed: Iterable[str]) -> None:
    names = [MEASURE_NAMES[kind] for kind in allowed]
    case.refuse(
        AVS_11,
        f"Här används {listed((name.sv for name in names), 'eller')}",
        f"The measures allowed here: {listed((name.en for name in names), 'or')}",
    )


def ask_if_it_is_the_best(case: Case, kind: str) -> None:
    """Towards a system M section."""
    if kind != "signal":
        case.prompt("Utfartssignalen går inte att spärra", "The exit signal cannot be blocked")
    if kind == "obstruction_board":
        case.prompt(
            "Påminnelseskylt går inte att använda, varken i K15-lås eller på ställare",
            "No reminder sign can be used, in a K15 lock or on a lever",
        )


class Measure(Command, frozen=True, kw_only=True):
    """Record a measure at one's own end of the block that `cause` names, or restore one."""

    title = Text("Spärråtgärd", "Measure")
    cause: CauseId
    kind: MeasureKind

    def judge(self, case: Case) -> None:
        cause = find_cause(case, self.cause)
        if cause is None:
            return
        end = own_end(case, ends_of(cause))
        sites = [site for site in cause.sites if end in site.ends]
        sign_at(case, end, section_of(case.state, sites[0]) if len(sites) == 1 else None)
        name, text = MEASURE_NAMES[self.kind], label(case.state, cause)
        case.say(f"Spärråtgärd i {case.name(end)} för {text.sv}: {name.sv}")
        if self.kind == "obstruction_board":
            case.confirm("Växlarna ligger kvar i normalläge", "The points stay in normal position")
        if not sites:
            case.refuse(GEN_4, "Avspärrningen är upphävd", "The block has been lifted")
            return
        suited = [site for site in sites if self.kind in allowed_at(case.state, site)]
        if not suited:
            refuse_measure(case, allowed_at(case.state, sites[0]))
        if any(setting_of(case.state, site) == "M" for site in suited):
            ask_if_it_is_the_best(case, self.kind)
        confirm_far_signal(case, suited, end, is_blocked=True)
        for site in suited:
            case.put(
                MeasureRecord(
                    place=end,
                    kind=self.kind,
                    cause=cause.name,
                    toward=toward(case.state, site, end),
                    track=site.track,
                )
            )


class RemoveMeasure(Command, frozen=True, kw_only=True):
    """Take a measure off. A `temporary` removal lets a started spärrfärd out."""

    title = Text("Ta bort spärråtgärd", "Remove a measure")
    cause: CauseId
    kind: MeasureKind
    temporary: bool = False

    def judge(self, case: Case) -> None:
        cause = find_cause(case, self.cause)
        if cause is None:
            return
        found = [m for m in measures_of(case.state, cause) if m.kind == self.kind]
        end = own_end(case, [*ends_of(cause), *(measure.place for measure in found)])
        sign_at(case, end)
        name = MEASURE_NAMES[self.kind]
        how = "tillfälligt hävd" if self.temporary else "borttagen"
        case.say(f"Spärråtgärd i {case.name(end)} {how}: {name.sv}")
        found = [measure for measure in found if measure.place == end]
        if not found:
            case.refuse(
                GEN_4,
                f"{case.name(end)} har ingen {name.sv} att ta bort",
                f"{case.name(end)} has no {name.en} to remove",
            )
        # Where one part of a split block has been lifted, it is that part's measure that is meant.
        left_over = [m for m in found if not is_guarding(case.state, m) and not self.temporary]
        for measure in left_over or found:
            self._take_off(case, measure)
        sites = (guarded_site(case.state, measure) for measure in left_over or found)
        if not self.temporary:
            confirm_far_signal(case, list(filter(None, sites)), end, is_blocked=False)
        forget_settled_causes(case)

    def _take_off(self, case: Case, measure: MeasureRecord) -> None:
        state = case.state
        site = guarded_site(state, measure)
        if site is None or block_at(state, site) is None:
            case.drop(measure)
            return
        others = [m for m in measures_at(state, site, measure.place) if m != measure]
        if self.temporary:
            case.update(measure, temporarily_off=True)
            if not _may_let_out(state, site, measure.place):
                case.refuse(
                    AVS_10,
                    "Ingen spärrfärd med starttillstånd ska ut",
                    "No started spärrfärd is to be let out",
                )
            return
        case.drop(measure)
        # Only in system M does the lifting come first.
        is_over = is_cleared(state, site) and setting_of(state, site) != "M"
        if not is_over and all(other.temporarily_off for other in others):
            case.refuse(
                AVS_10,
                "Avspärrningen gäller: utför en ny spärråtgärd innan den sista tas bort",
                "The block stands: put a new measure on before the last one comes off",
            )


def _may_let_out(state: State, site: Site, end: str) -> bool:
    """Towards a train, only one that was started from this end."""
    section = section_of(state, site)
    holds = holds_on(state, section, site.track) if section else []
    is_faced = any(hold.is_out and bound_for(hold)[1] == end for hold in holds)
    return any(
        cause.started and kind_of(state, cause).travels and (cause.origin == end or not is_faced)
        for cause in activities_at(state, site)
    )


def guarded_site(state: State, measure: MeasureRecord) -> Site | None:
    if not measure.toward:
        return Site((measure.place,), measure.track)
    sections = state.topology.along((measure.place, measure.toward))
    return Site(sections[0].ends, measure.track) if sections else None


def is_guarding(state: State, measure: MeasureRecord) -> bool:
    site = guarded_site(state, measure)
    return site is not None and block_at(state, site) is not None


def measures_of(state: State, cause: Cause) -> list[MeasureRecord]:
    """Those in the cause's blocks, and those put on for it where the block has since gone."""
    sites = {site.address for site in (*cause.sites, *cause.lifted)}
    return [
        measure
        for measure in state.all(MeasureRecord)
        if measure.cause == cause.name
        or ((site := guarded_site(state, measure)) and site.address in sites)
    ]


@on(Measure)
def _distance_dispatcher_takes_no_measures(case: Case, command: Measure) -> None:
    if distance_place(case.state, case.about.get("at", "")):
        case.refuse(
            VND_1,
            "Distanstågklareraren utför inga spärråtgärder",
            "The distance dispatcher takes no measures",
        )
