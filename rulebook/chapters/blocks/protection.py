"""TAM-3, SYS-1 and AVS-12: no train is let into a block."""

from rulebook.case import Case
from rulebook.chapters.blocks.sites import (
    blocks_in_the_way,
    blocks_over,
    causes_at,
    extent_of,
    is_wholly_blocked,
    kind_of,
    label,
    lets_pass,
    site_name,
)
from rulebook.chapters.trains.clear import TAM_3
from rulebook.chapters.trains.holds import hold_of
from rulebook.chapters.trains.line_block import SYS_1
from rulebook.chapters.trains.tracks import tracks_of
from rulebook.gate import Entering
from rulebook.layout import links_of
from rulebook.moments import FoundOnTrack, on
from rulebook.records import Block, Cause
from rulebook.rules import Rule, rule
from rulebook.runs import Run, run_at
from rulebook.staffed import is_staffed
from rulebook.state import State
from rulebook.text import listed

AVS_12 = rule(
    "AVS-12",
    "17 Avspärrning 2; product",
    "Inget körtillstånd ges in till ett avspärrat spår på en driftplats, eller ut från ett med "
    "ett fel eller påbörjat arbete.",
    "No authority is given into a blocked track at a place, "
    "or out of one with a fault or started work.",
    stricter="That a train is also held from leaving such a track is ours.",
)


@on(Entering, if_any=Block)
def _not_into_a_block(case: Case, entering: Entering) -> None:
    section, state = entering.section, case.state
    if entering.run is None:
        return
    broken = AVS_12 if section is None else TAM_3 if section.system == "M" else SYS_1
    for block in blocks_in_the_way(state, entering):
        causes = causes_at(state, block.site)
        if entering.step == "onward":
            causes = [cause for cause in causes if _is_ahead(case, entering, cause)]
        _refuse_blocked(case, broken, block, causes, entering.run)
    for block in _at_the_places(state, entering):
        # A train may clear its track for work that has not started.
        is_leaving_it = block.site.ends == entering.way[:1]
        causes = [c for c in causes_at(state, block.site) if _is_on(state, c) or not is_leaving_it]
        _refuse_blocked(case, AVS_12, block, causes, entering.run)
    if (
        entering.step == "leave"
        and not entering.has_left
        and not tracks_of(state, entering.train, entering.origin)
    ):
        _confirm_clear_of_work(case, entering.train, entering.origin)


@on(FoundOnTrack)
def _not_in_started_work(case: Case, moment: FoundOnTrack) -> None:
    state = case.state
    run = run_at(state, moment.train, moment.place, case.time)
    for block in blocks_over(state, moment.place, moment.track):
        started = [
            cause
            for cause in causes_at(state, block.site)
            if cause.is_open and cause.started and cause.started <= case.time
        ]
        _refuse_blocked(case, AVS_12, block, started, run)


def _is_on(state: State, cause: Cause) -> bool:
    """There may be people, vehicles or a fault on the track."""
    return cause.is_open and (cause.started is not None or not kind_of(state, cause).is_activity)


def _confirm_clear_of_work(case: Case, train: str, place: str) -> None:
    """The book does not know which track it leaves from."""
    state = case.state
    side_tracks = case.layout.places[place].side_tracks
    for block in state.at(Block, place) if is_staffed(state, place) else ():
        is_on = any(_is_on(state, cause) for cause in causes_at(state, block.site))
        if is_on and block.site.track not in side_tracks and not is_wholly_blocked(state, place):
            where = site_name(state, block.site)
            case.confirm(
                f"Tåg {train} går inte över {where.sv}",
                f"Train {train} does not run over {where.en}",
            )


def _at_the_places(state: State, entering: Entering) -> list[Block]:
    """Those that it runs over at the ends of its way, with no authority in to a track between."""
    if entering.step not in ("leave", "onward"):
        return []
    found = []
    for end in (entering.origin, entering.target):
        if state.topology.posts[end].staffing == "unstaffed":
            is_an_end = entering.section is not None and end in entering.section.ends
            found += [b for b in state.at(Block, end) if is_an_end and not b.is_off_route]
        elif end == entering.origin and entering.step == "leave":
            tracks = tracks_of(state, entering.train, end)
            found += [block for track in tracks for block in blocks_over(state, end, track)]
            if not tracks and is_wholly_blocked(state, end):
                found += state.at(Block, end)
    return found


def _is_ahead(case: Case, entering: Entering, cause: Cause) -> bool:
    """Of a train that was out before the block was made."""
    state, way, train = case.state, entering.way, entering.train
    if not _is_on(state, cause):
        return False
    is_following = cause.after_train == train or (
        cause.kind == "shunting" and cause.origin == way[0]
    )
    hold = hold_of(state, train, way[0], way[-1])
    rest = links_of(way[way.index(hold.passed) :] if hold and hold.passed in way else way)
    if is_following or all(rest.isdisjoint(links_of(line)) for line in extent_of(state, cause)):
        return False
    if entering.is_past_fault and not cause.started:
        text = label(state, cause)
        case.confirm(
            f"Tåg {train} har passerat platsen för {text.sv}",
            f"Train {train} has passed the site of {text.en}",
        )
        return False
    return True


def _refuse_blocked(case: Case, broken: Rule, block: Block, causes: list[Cause], run: Run) -> None:
    if all(lets_pass(case.state, cause, run) for cause in causes):
        return
    names = [label(case.state, cause) for cause in causes]
    where = site_name(case.state, block.site)
    case.refuse(
        broken,
        f"{where.sv} är avspärrad för {listed(name.sv for name in names)}",
        f"{where.en} is blocked for {listed((name.en for name in names), 'and')}",
        *block.entries,
    )
