"""Blocks, causes and measures as they stand at a site: looking them up and naming them."""

from rulebook.case import Case
from rulebook.chapters.general.rules import GEN_4
from rulebook.gate import Entering
from rulebook.identifiers import may_be_same_track, same_name
from rulebook.layout import Stretch, part_of
from rulebook.profile import PROFILES, CauseKind
from rulebook.records import Block, Cause, Measure, Site, Stage
from rulebook.runs import Run
from rulebook.staffed import exchanges_of, mode_of
from rulebook.state import State
from rulebook.text import Text
from rulebook.topology import Section


def kind_of(state: State, cause: Cause) -> CauseKind:
    return PROFILES[state.layout.rules].kinds[cause.kind]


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


def setting_of(state: State, site: Site) -> str:
    """Its section's system, or how its place is staffed."""
    section = section_of(state, site)
    return section.system if section else mode_of(state, site.ends[0])


def say_of(case: Case, site: Site, phrase: str) -> None:
    """What a block is called may depend on where it is."""
    case.say(case.profile.block_words(phrase, setting_of(case.state, site)))


def block_at(state: State, site: Site) -> Block | None:
    return state.get(Block, *site.address)


def causes_at(state: State, site: Site) -> list[Cause]:
    return sorted((c for c in state.all(Cause) if c.covers(site)), key=lambda cause: cause.entry)


def activities_at(state: State, site: Site) -> list[Cause]:
    """An activity counts from its block until its end, started or not."""
    return [c for c in causes_at(state, site) if c.is_open and kind_of(state, c).is_activity]


def blocks_on(state: State, section: Section, track: str | None = None) -> list[Block]:
    return [b for b in state.at(Block, section.key) if section.shares(track, b.site.track)]


def blocks_over(state: State, place: str, track: str | None) -> list[Block]:
    """The blocks at a place that a train to this track could run into. No track may be any."""
    return [b for b in state.at(Block, place) if may_be_same_track(track, b.site.track)]


def blocks_in_the_way(state: State, entering: Entering) -> list[Block]:
    if entering.section:
        return blocks_on(state, entering.section, entering.track)
    return blocks_over(state, entering.origin, entering.track)


def is_wholly_blocked(state: State, place: str) -> bool:
    """No main track is left."""
    known, blocks = state.layout.places[place], list(state.at(Block, place))
    main = [track for track in known.tracks if track not in known.side_tracks] or [""]
    return bool(blocks) and all(
        any(not b.site.track or same_name(b.site.track, t) for b in blocks) for t in main
    )


def lets_pass(state: State, cause: Cause, run: Run | None) -> bool:
    """Not the next train of the number, which may have a pantograph."""
    if run is None or run.train not in cause.passes:
        return False
    since = max(
        (
            n
            for train, n in zip(cause.passes[::-1], cause.passes_since[::-1], strict=False)
            if train == run.train
        ),
        default=cause.entry,
    )
    return all(
        stage.journey == run.journey for stage in state.at(Stage, run.train) if stage.entry > since
    )


def extent_of(state: State, cause: Cause) -> tuple[Stretch, ...]:
    sections = [section for site in cause.sites if (section := section_of(state, site))]
    return cause.extent or within_limits(sections, cause.limits if len(sections) == 1 else ())


def within_limits(sections: list[Section], limits: Stretch) -> tuple[Stretch, ...]:
    return tuple(
        part_of(section.path, *limits)
        if len(set(limits) & set(section.path)) == 2
        else section.path
        for section in sections
    )


def put_block(case: Case, site: Site, *, acute: bool = False, by: str | None = None) -> None:
    """Block the site, or add to the block that it has."""
    if block := block_at(case.state, site):
        block = void_lift(case, block)
        if block.is_off_route or block.asked == "off":
            case.update(block, is_off_route=False, asked=None)
    else:
        case.put(Block(site=site, entries=(case.number,), acute=acute, by=by))


def is_cleared(state: State, site: Site) -> bool:
    return not any(cause.is_open for cause in causes_at(state, site))


def void_lift(case: Case, block: Block) -> Block:
    """Something has changed under a request to lift, so it must be made again."""
    if block.lift_entry is None:
        return block
    case.drop(*exchanges_of(case.state, block.lift_entry))
    return case.update(block, lift_entry=None)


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
