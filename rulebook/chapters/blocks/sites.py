"""Blocks, causes and measures as they stand at a site: looking them up and naming them."""

from rulebook.case import Case
from rulebook.chapters.general.rules import GEN_4
from rulebook.profile import PROFILES, CauseKind
from rulebook.records import Block, Cause, Measure, Site
from rulebook.rules import Rule
from rulebook.state import State
from rulebook.text import Text, listed
from rulebook.topology import Section


def kind_of(state: State, cause: Cause) -> CauseKind:
    return PROFILES[state.layout.rules].kinds[cause.kind]


def is_urgent(cause: Cause) -> bool:
    """Help that may go out although a train is on the section."""
    return cause.kind == "rescue" or (cause.kind == "a_skydd" and cause.accident)


def label(state: State, cause: Cause) -> Text:
    name = kind_of(state, cause).name
    return Text(f"{name.sv} {cause.name}", f"{name.en} {cause.name}")


def site_name(state: State, site: Site) -> Text:
    span = state.layout.span(site.ends)
    if site.track:
        return Text(f"{span} spår {site.track}", f"{span} track {site.track}")
    return Text(span, span)


def section_of(state: State, site: Site) -> Section | None:
    return None if site.is_place else state.topology.sections.get(site.address[0])


def block_at(state: State, site: Site) -> Block | None:
    return state.get(Block, *site.address)


def causes_at(state: State, site: Site) -> list[Cause]:
    return sorted((c for c in state.all(Cause) if c.covers(site)), key=lambda cause: cause.entry)


def activities_at(state: State, site: Site) -> list[Cause]:
    """An activity counts from its block until its end, started or not."""
    return [c for c in causes_at(state, site) if c.is_open and kind_of(state, c).is_activity]


def blocks_on(state: State, section: Section) -> list[Block]:
    return list(state.at(Block, section.key))


def blocks_over(state: State, place: str, track: str | None) -> list[Block]:
    """The blocks at a place that a train to this track could run into. No track may be any."""
    return [b for b in state.at(Block, place) if not track or b.site.track in ("", track)]


def toward(state: State, site: Site, end: str) -> str:
    section = section_of(state, site)
    return section.toward(end) if section else ""


def measures_at(state: State, site: Site, end: str) -> list[Measure]:
    guarded = (toward(state, site, end), site.track)
    return [m for m in state.at(Measure, end) if (m.toward, m.track) == guarded]


def is_secured(state: State, site: Site, end: str) -> bool:
    return any(not measure.temporarily_off for measure in measures_at(state, site, end))


def find_cause(case: Case, name: str) -> Cause | None:
    case.is_about(cause=name)
    cause = case.state.named(Cause, name)
    if cause is None:
        case.refuse(GEN_4, f"Det finns ingen orsak {name}", f"There is no cause {name}")
        return None
    site = (cause.sites or cause.lifted)[0]
    section = section_of(case.state, site)
    case.is_about(section.seen_from(site.ends[0]) if section else site.ends)
    case.concerns(ends_of(cause))
    return cause


def ends_of(cause: Cause) -> list[str]:
    return list(dict.fromkeys(end for site in cause.sites or cause.lifted for end in site.ends))


def refuse_if_blocked(case: Case, broken: Rule, site: Site, train: str | None = None) -> None:
    block = block_at(case.state, site)
    if block is None:
        return
    causes = causes_at(case.state, site)
    if causes and all(train in cause.passes for cause in causes):
        return
    names = [label(case.state, cause) for cause in causes]
    where = site_name(case.state, site)
    case.refuse(
        broken,
        f"{where.sv} är avspärrad för {listed(name.sv for name in names)}",
        f"{where.en} is blocked for {listed((name.en for name in names), 'and')}",
        *block.entries,
    )


def forget_settled_causes(case: Case) -> None:
    """A cause whose block is lifted is kept only while it can name a measure or a key."""
    state = case.state
    for cause in state.all(Cause):
        if cause.sites or cause.key_status == "in_custody":
            continue
        named = any(measure.cause == cause.name for measure in state.all(Measure))
        left = any(
            measures_at(state, site, end)
            for site in cause.lifted
            if block_at(state, site) is None
            for end in site.ends
        )
        if not named and not left:
            case.drop(cause)
