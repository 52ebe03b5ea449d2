"""AVS-5 and AVS-6: work and spärrfärder among trains, and among each other."""

from rulebook.case import Case
from rulebook.chapters.blocks.sites import (
    activities_at,
    blocks_in_the_way,
    extent_of,
    is_wholly_blocked,
    kind_of,
    label,
)
from rulebook.chapters.trains.holds import bound_for, holds_on, holds_track, refuse_for
from rulebook.chapters.trains.tracks import tracks_held, tracks_of, visits_at
from rulebook.gate import Entering
from rulebook.identifiers import may_be_same_track
from rulebook.moments import on
from rulebook.records import Cause, Hold
from rulebook.rules import rule
from rulebook.state import State
from rulebook.topology import Section

AVS_5 = rule(
    "AVS-5",
    "17 Bevakning 3.2; 19 1.3; JTF spärrfärd 5.15; Säo § 29; 17 Avspärrning 3.1; product",
    "Inget starttillstånd medan ett tåg har sträckan, utom för hjälp, olycka eller efter tåget.",
    "No start while a train holds the section, except for rescue, an accident or behind the train.",
    stricter="The rules for each activity are only partly on hand, so the safest reading is taken.",
)


AVS_6 = rule(
    "AVS-6",
    "Säo § 29:8, § 32:11; product",
    "Där en annan verksamhet pågår krävs samråd. Inom ett D-skydd startar tågklareraren inget.",
    "Where another activity has started, samråd is needed. Nothing is started inside a D-skydd.",
    stricter="The samråd is Säo's, and is asked for under TTJ too.",
)


@on(Entering)
def _work_gives_way(case: Case, entering: Entering) -> None:
    if entering.step != "start" or entering.cause is None:
        return
    _check_company(case, entering)
    if entering.section is None:
        _check_trains_at_place(case, entering)
        return
    for hold in trains_in_the_way(case, entering, entering.section):
        refuse_for(case, AVS_5, hold)


def started_in_the_way(state: State, entering: Entering) -> list[Cause]:
    own = entering.cause.name if entering.cause else None
    found = (
        c for block in blocks_in_the_way(state, entering) for c in activities_at(state, block.site)
    )
    return [cause for cause in found if cause.started and cause.name != own]


def _check_company(case: Case, entering: Entering) -> None:
    for other in started_in_the_way(case.state, entering):
        text = label(case.state, other)
        if other.kind == "d_skydd":
            case.refuse(
                AVS_6,
                f"Inom {text.sv} är det huvudtillsyningsmannen som ger tillstånd",
                f"Inside {text.en} it is the chief supervisor who gives permission",
                other.entry,
            )
        elif not entering.consulted:
            case.refuse(
                AVS_6,
                f"Tillsyningsmännen ska först samråda, eftersom {text.sv} pågår",
                f"The supervisors must have samråd first, since {text.en} is under way",
                other.entry,
            )


def trains_in_the_way(case: Case, entering: Entering, section: Section) -> list[Hold]:
    """For a start and a signal alike. What only the dispatcher can know of the others is asked."""
    cause = entering.cause
    trains = [hold for hold in holds_on(case.state, section, entering.track) if holds_track(hold)]
    trains = [hold for hold in trains if not (cause and hold.train in cause.passes)]
    if not trains or cause is None:
        return trains
    if cause.is_urgent:
        for hold in (hold for hold in trains if hold.is_out):
            _confirm_out_of_the_way(case, cause, hold)
        return [hold for hold in trains if _stops_help(case, entering, cause, hold)]
    last = trains[-1]
    all_out = all(hold.out_entry and hold.origin == last.origin for hold in trains)
    if (
        not all_out
        or last.recall_entry
        or last.turnback
        or not _follows(case, entering, section, cause, trains)
    ):
        return trains
    if entering.step == "start" or cause.after_train != last.train:
        _confirm_passed(case, last.train)
    _note_passed(case, section, cause, last)
    return []


def _stops_help(case: Case, entering: Entering, cause: Cause, hold: Hold) -> bool:
    if hold.is_out:
        # From the end that the train is bound for, it would not be behind it.
        train, goal = bound_for(hold) if hold.reported_at else (hold.train, hold.target)
        is_facing = kind_of(case.state, cause).travels and entering.sets_out == goal
        return is_facing and cause.after_train in (hold.train, train)
    # A recall that waits for a closed neighbour has taken the clear away at this end.
    return not hold.in_entry and not (hold.recall_entry and hold.target != entering.sets_out)


def _confirm_out_of_the_way(case: Case, cause: Cause, hold: Hold) -> None:
    """Help that goes behind a train lets that train run on, so standing still will not do."""
    train = hold.return_train if hold.reported_at and hold.return_train else hold.train
    if cause.after_train in (hold.train, train):
        _confirm_passed(case, train)
        return
    case.confirm(
        f"Tåg {train} står stilla och föraren är underrättad, eller så har det passerat",
        f"Train {train} stands still and its driver has been told, or it has passed",
    )


def _confirm_passed(case: Case, train: str) -> None:
    case.confirm(f"Tåg {train} har passerat platsen", f"Train {train} has passed the site")


def _follows(
    case: Case, entering: Entering, section: Section, cause: Cause, trains: list[Hold]
) -> bool:
    last, kind = trains[-1], kind_of(case.state, cause)
    if entering.step == "pass":
        return (
            kind.travels and entering.signal in ("exit", "all") and entering.sets_out != last.target
        )
    if cause.kind == "shunting":
        return section.system == "H" and section.block_signals and entering.sets_out == last.origin
    return (
        kind.may_follow_train
        # With several trains, the book's order need not be their order on the line.
        and len(trains) == 1
        and section.after_train
        and cause.after_train == last.train
        and not (kind.travels and entering.sets_out == last.target)
    )


def _note_passed(case: Case, section: Section, cause: Cause, hold: Hold) -> None:
    """The train is at least past the limit that it came to first."""
    way = section.seen_from(hold.origin)
    limits = [way.index(p) for line in extent_of(case.state, cause) for p in line if p in way]
    known = way.index(hold.passed) if hold.passed in way else 0
    if min(limits, default=0) > known:
        case.update(hold, passed=way[min(limits)])


def _check_trains_at_place(case: Case, entering: Entering) -> None:
    state, place = case.state, entering.origin
    for visit in visits_at(state, place):
        is_on_track = any(
            may_be_same_track(track, entering.track) for track in tracks_held(visit) or [""]
        )
        if visit.status == "admitted" and is_on_track:
            case.refuse(
                AVS_5,
                f"Tåg {visit.train} har körtillstånd in till spåret",
                f"Train {visit.train} has authority into the track",
                visit.entry,
            )
    is_unstaffed = state.topology.posts[place].staffing == "unstaffed"
    for section in state.topology.ending_at(place):
        for hold in filter(holds_track, holds_on(state, section)):
            if is_unstaffed and hold.target == place and not hold.in_entry:
                _check_runs_in_unasked(case, entering, hold)
            elif hold.origin == place and not hold.out_entry and not hold.in_entry:
                _check_leaves_over_it(case, entering, hold)


def _check_runs_in_unasked(case: Case, entering: Entering, hold: Hold) -> None:
    """At an unstaffed end of the line, the tracks are part of the section."""
    if all(block.is_off_route for block in blocks_in_the_way(case.state, entering)):
        return
    if not (entering.is_urgent and hold.reported_at and not hold.return_authority):
        refuse_for(case, AVS_5, hold)


def _check_leaves_over_it(case: Case, entering: Entering, hold: Hold) -> None:
    tracks, train = tracks_of(case.state, hold.train, hold.origin), hold.train
    if hold.authority == "revoked" or not any(
        may_be_same_track(t, entering.track) for t in tracks or [""]
    ):
        return
    if hold.authority == "given" and (tracks or is_wholly_blocked(case.state, hold.origin)):
        case.refuse(
            AVS_5,
            f"Tåg {train} har körtillstånd ut från spåret",
            f"Train {train} has authority out from the track",
            hold.entry,
        )
    else:
        case.confirm(
            f"Tåg {train} har inget körtillstånd ut över spåret",
            f"Train {train} has no authority out over the track",
        )
