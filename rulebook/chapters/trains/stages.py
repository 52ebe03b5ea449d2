"""Following each run from call to call, and what a correction or withdrawal does to it."""

from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.general.rules import GEN_4, check_corrected
from rulebook.chapters.trains.holds import (
    bound_for,
    describe,
    hold_of,
    holds_of,
    holds_on,
    holds_track,
)
from rulebook.chapters.trains.tracks import tracks_of
from rulebook.gate import Entering
from rulebook.identifiers import normal
from rulebook.layout import Stretch, part_of
from rulebook.moments import Arrived, Forgotten, Left, Recalled, Restoring, Retiming, on
from rulebook.records import Hold, Stage
from rulebook.runs import has_left_since, journeys, run_leaving, stages_of
from rulebook.staffed import is_staffed
from rulebook.state import State
from rulebook.topology import Section

# Besides the one that is beginning.
JOURNEYS_KEPT = 2
# Numbers that are remembered besides those of the timetable.
OTHER_NUMBERS_KEPT = 300


def set_out(case: Case, entering: Entering, hold: Hold) -> None:
    """`hold` is as it was before the train left."""
    run = entering.run
    if run is None:
        return
    if not run.stages:
        _make_room(case, run.train)
    stage = Stage(
        train=run.train,
        day=run.day,
        journey=run.journey or case.number,
        entry=case.number,
        path=entering.way,
        left=case.time,
        hold_entry=hold.entry,
        track=next(iter(tracks_of(case.state, run.train, entering.origin)), None),
    )
    case.put(stage)
    case.announce(Left(run, stage))


def _make_room(case: Case, train: str) -> None:
    """The oldest are forgotten by count, never by the clock."""
    state = case.state
    for run in journeys(state, train)[JOURNEYS_KEPT:]:
        case.drop(*run.stages)
    numbers = state.groups(Stage)
    if train in numbers or len(numbers) < len(state.timetable.numbered) + OTHER_NUMBERS_KEPT:
        return
    busy = {number for hold in state.all(Hold) for number in (hold.train, hold.return_train)}
    idle = [(max(s.entry for s in state.at(Stage, n)), n) for n in numbers if n not in busy]
    for _, number in sorted(idle)[:2]:
        case.drop(*state.at(Stage, number))
        case.announce(Forgotten(number))


def stage_on(state: State, train: str, hold: Hold | None) -> Stage | None:
    """The stage that a train is out on under this hold."""
    if hold is None or hold.out_entry is None:
        return None
    if train == hold.return_train:
        return next(
            (
                s
                for s in reversed(stages_of(state, train))
                if s.entry > hold.out_entry and s.hold_entry == hold.entry
            ),
            None,
        )
    own = [stage for stage in state.at(Stage, train) if stage.entry == hold.out_entry]
    if len(own) == 1:
        return own[0]
    own.sort(key=lambda stage: len(stage.path))
    return next((s for s in own if s.path[-1] == hold.target), own[-1] if own else None)


def stage_as_far_as(case: Case, train: str, way: Stretch, hold: Hold | None) -> Stage:
    """Up to the end of the way. It is made up if the book did not see it begin."""
    return _up_to(case, stage_on(case.state, train, hold), train, way, hold)


def _up_to(case: Case, stage: Stage | None, train: str, way: Stretch, hold: Hold | None) -> Stage:
    place = way[-1]
    if stage and place in stage.path[1:]:
        return replace(stage, path=part_of(stage.path, stage.path[0], place))
    left = hold.time if hold and hold.out_entry and not hold.reported_at else None
    run = run_leaving(case.state, train, way[0], way[1], left or case.time)
    entry = hold.out_entry if hold and hold.out_entry and train == hold.train else case.number
    day, journey = (stage.day, stage.journey) if stage else (run.day, run.journey or entry)
    return Stage(
        train=train, day=day, journey=journey, entry=entry, path=way, left=None if stage else left
    )


def come_in(
    case: Case, train: str, way: Stretch, hold: Hold | None, *, is_last: bool = False
) -> None:
    known = stage_on(case.state, train, hold)
    if known and way[-1] not in known.path[1:] and way[-1] in _before(case, known):
        # The book saw it leave from further on, before the sections merged.
        return
    stage = _up_to(case, known, train, way, hold)
    stage = case.update(
        stage, in_entry=case.number, arrived=case.time, is_last=is_last or stage.is_last
    )
    case.is_about(day=stage.day)
    case.announce(Arrived(stage))


def _before(case: Case, stage: Stage) -> set[str]:
    earlier = (s for s in case.state.at(Stage, stage.train) if s.journey == stage.journey)
    return {stage.path[0], *(s.path[-1] for s in earlier if s.entry < stage.entry and s.in_entry)}


def cut_short(case: Case, hold: Hold, place: str) -> None:
    """The place has been staffed in front of the train."""
    stage = stage_on(case.state, hold.train, hold)
    if stage and place in stage.path[1:]:
        case.update(stage, path=part_of(stage.path, stage.path[0], place), is_last=False)


def bring_back(case: Case, hold: Hold, way: Stretch) -> None:
    stage = stage_on(case.state, hold.train, hold)
    if stage and hold.origin in stage.path[1:]:
        cut_short(case, hold, hold.origin)
    else:
        case.drop(stage)
    back = stage_on(case.state, hold.return_train, hold) if hold.return_train else None
    case.drop(back)
    for each in (stage or stage_as_far_as(case, hold.train, way, hold), back):
        if each:
            case.announce(Recalled(replace(each, path=way if each is not back else each.path)))


@on(Restoring)
def _put_the_train_back(case: Case, moment: Restoring) -> None:
    hold, state = moment.release.outcome.released, case.state
    if not isinstance(hold, Hold):
        return
    hold = replace(hold, train=normal(hold.train))
    train, place = bound_for(hold)
    stages = stages_of(state, train)
    own = [stage for stage in stages if stage.in_entry == moment.release.number]
    for stage in own:
        case.update(stage, in_entry=None, arrived=None)
    since = moment.release.number
    latest = stage_on(state, train, hold)
    if latest and latest.path[-1] == place and (anew := latest.in_entry or 0) > since:
        case.refuse(
            GEN_4,
            f"Nr {since} är redan tillbakatagen. Nu gäller nr {anew}: ta tillbaka den",
            f"Entry {since} is withdrawn already. Entry {anew} now holds: withdraw that",
            anew,
        )
    gone_on = hold.gone_on or has_left_since(state, train, place, since)
    # The section may have split or merged since, and the train may be on any part.
    parts = {section: way for way in moment.ways for section in state.topology.along(way)}
    for section, way in parts.items():
        _hold_again(case, replace(hold, gone_on=gone_on), section, section.entry_end(way))


def _hold_again(case: Case, hold: Hold, section: Section, origin: str) -> None:
    target, state = section.other(origin), case.state
    there = hold_of(state, hold.train, origin, target)
    if there and holds_track(there) and not there.in_entry:
        text = describe(state, there)
        case.refuse(
            GEN_4,
            f"{text.sv}, och sträckan hålls bara för ett tåg med det numret",
            f"{text.en}, and the section is held for only one train of that number",
            there.out_entry or there.entry,
        )
    turns = hold.turnback in section.path and not is_staffed(state, hold.turnback or "")
    if not turns:
        hold = replace(
            hold, turnback=None, return_train=None, reported_at=None, return_authority=False
        )
    passed = hold.passed if hold.passed in section.path else None
    case.put(replace(hold, origin=origin, target=target, passed=passed))
    for other in holds_on(case.state, section):
        if other.after == hold.train and other.condition == "met" and not other.out_entry:
            case.update(other, condition="waiting")


@on(Retiming)
def _keep_the_steps_in_order(case: Case, moment: Retiming) -> None:
    event, state = moment.event, case.state
    train, number = normal(event.outcome.train or ""), event.number
    released = event.outcome.released
    numbers = {train, released.return_train or train} if isinstance(released, Hold) else {train}
    stages = [stage for each in numbers for stage in stages_of(state, each)]
    for stage in stages:
        if stage.in_entry == number:
            check_corrected(case, stage.left, None)
            case.update(stage, arrived=case.time)
        elif stage.entry == number:
            check_corrected(case, None, stage.arrived)
            case.update(stage, left=case.time)
    if isinstance(released, Hold) and all(stage.in_entry != number for stage in stages):
        # The book no longer follows that run.
        went_out = case.world.past(released.out_entry or 0)
        check_corrected(case, went_out.event_time if went_out else None, None)
    for hold in holds_of(state, train):
        is_latest = number == (hold.in_entry or hold.out_entry or hold.entry)
        has_later_step = hold.reported_at or (
            hold.clear_entry and hold.authority and not hold.out_entry
        )
        if is_latest and not has_later_step:
            case.update(hold, time=case.time)
