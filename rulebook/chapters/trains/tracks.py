"""TRK: where trains are at a place, and which of its tracks they have."""

from datetime import datetime, timedelta
from typing import Any, Literal

from msgspec.structs import replace

from rulebook import first_edition
from rulebook.case import Case
from rulebook.chapters.general.finding import check_place_track
from rulebook.chapters.trains.holds import bound_for, holds_of, is_coming
from rulebook.gate import Entering, ask_gate, into_track, onto_line
from rulebook.identifiers import normal, same_name
from rulebook.layout import Stretch
from rulebook.moments import FoundOnTrack, Left, Recalled, Restoring, Retiming, on
from rulebook.records import Hold, Stabled, Stage, Visit
from rulebook.rules import rule
from rulebook.runs import LONGEST_STOP, Run, has_left_since
from rulebook.staffed import end_status, is_external, is_staffed
from rulebook.state import State
from rulebook.text import Text

TRK_1 = rule(
    "TRK-1",
    "product",
    "Ett tåg tas inte in på ett spår som ett annat tåg har körtillstånd till eller står på. Står "
    "det andra tåget inne kan det ske med avsikt, och då sägs det.",
    "A train is not let in to a track that another train has been let in to, or stands on. Once "
    "the other train is in it may be done on purpose, and the phrase says so.",
)

# Authority in to the track that a train came in on this lately only says how it came in.
WRITTEN_LATE = timedelta(minutes=30)
# At each place, of the trains that nothing is refused for.
VISITS_KEPT = 100


def visits_at(state: State, place: str) -> list[Visit]:
    return [visit for visit in state.at(Visit, place) if visit.status != "gone"]


def tracks_held(visit: Visit) -> list[str]:
    return [track for track in (visit.track, visit.from_track) if track]


def own_visit(state: State, train: str, place: str) -> Visit | None:
    """Not one that an earlier train of the number has left behind, while this one is coming."""
    visit = state.get(Visit, place, train)
    if visit is None or visit.status == "gone":
        return None
    return None if visit.status == "standing" and is_coming(state, train, place) else visit


def coming_in(state: State, train: str, place: str, time: datetime) -> Visit | None:
    """Of a train that is let in. What has stood there since yesterday is another train."""
    visit = own_visit(state, train, place)
    is_old = visit and visit.status == "standing" and time - (visit.arrived or time) > LONGEST_STOP
    return None if is_old else visit


def stabled_as(state: State, train: str, place: str) -> list[Stabled]:
    return [each for each in state.at(Stabled, place) if each.train == train]


def sole_stabled(state: State, train: str, place: str) -> Stabled | None:
    """Of two with one number, the book cannot tell which is meant, and so keeps both."""
    found = stabled_as(state, train, place)
    return found[0] if len(found) == 1 else None


def tracks_of(state: State, train: str, place: str) -> list[str]:
    """Those that the book knows it to leave the place from."""
    if visit := own_visit(state, train, place):
        return tracks_held(visit)
    stabled = [each.track for each in stabled_as(state, train, place)]
    return [] if is_coming(state, train, place) else stabled


def check_track_free(
    case: Case, train: str, place: str, track: str, *, onto_occupied: bool, is_in: bool = False
) -> None:
    own, name = coming_in(case.state, train, place, case.time), case.name(place)
    for visit in visits_at(case.state, place):
        if visit is own or not any(same_name(track, held) for held in tracks_held(visit)):
            continue
        came_later = case.command.time and case.time < (visit.arrived or case.time)
        # The book is not told when a train leaves an external place.
        if is_in and visit.status == "standing" and (came_later or is_external(case.state, place)):
            continue
        other, where = visit.train, Text(f"spår {track} i {name}", f"track {track} at {name}")
        if visit.status == "admitted":
            case.refuse(
                TRK_1,
                f"Tåg {other} har körtillstånd in till {where.sv}. Skriv att det har kommit in "
                "eller gått vidare, eller återkalla dess körtillstånd",
                f"Train {other} has been let in to {where.en}. Write that it has come in "
                "or gone on, or revoke its authority",
                visit.entry,
            )
        elif onto_occupied:
            case.say(f"{case.phrase}. Spåret är upptaget av tåg {other}")
        else:
            case.refuse(
                TRK_1,
                f"Tåg {other} står på {where.sv}. Välj ett annat spår, eller ange att spåret är "
                "upptaget om tågen ska dela det. Är tåget borta: skriv att det har gått, var det "
                "är uppställt, eller att spåret är fritt",
                f"Train {other} stands on {where.en}. Choose another track, or state that the "
                "track is occupied if they are to share it. If it has gone, write that it has "
                "left, where it is stabled, or that the track is clear",
                visit.entry,
            )


@on(Entering)
def _one_train_to_a_track(case: Case, entering: Entering) -> None:
    if entering.step == "come_in" and entering.track:
        place, on_purpose = entering.origin, entering.onto_occupied
        check_track_free(case, entering.train, place, entering.track, onto_occupied=on_purpose)


@on(Entering)
def _nobody_lets_it_in(case: Case, entering: Entering) -> None:
    section, run = entering.section, entering.run
    if entering.step != "leave" or section is None or run is None:
        return
    place = entering.target
    if place in section.ends and end_status(case.state, section, place) == "closed":
        ask_for_closed_place(case, run, place, entering.checked_at)


def ask_for_closed_place(case: Case, run: Run, place: str, asked_by: str) -> None:
    """What its dispatcher would have asked before letting the train in."""
    own = own_visit(case.state, run.train, place)
    track = own.track if own and own.status == "admitted" else None
    case.announce(
        Entering(step="come_in", way=(place,), track=track or "", run=run, asked_by=asked_by)
    )


def let_in(case: Case, train: str, place: str, track: str | None, **stated: Any) -> None:
    """Ask the gate, and hold the track."""
    check_place_track(case, place, track)
    case.is_about((place,))
    own = coming_in(case.state, train, place, case.time)
    held = track or (own.track if own else None)
    ask_gate(case, into_track(case.state, train, place, held, case.time, **stated))
    _ask_for_the_rest_of_the_line(case, train, place, stated.get("is_past_fault", False))
    if own is None:
        _set_aside(case, case.state.get(Visit, place, train))
        case.put(Visit(place=place, train=train, status="admitted", track=held, entry=case.number))
        return
    is_moved = bool(own.track) and not same_name(own.track, held)
    if own.arrived and case.time < own.arrived:
        # From paper. Where the train was then found to stand is the later word.
        case.update(own, track=own.track or held, was_let_in=True)
    elif (
        own.arrived
        and not (is_moved or stated.get("signal"))
        and case.time - own.arrived < WRITTEN_LATE
    ):
        case.update(own, track=held, was_let_in=True)
    elif own.arrived:
        if is_moved and own.from_track and not same_name(own.from_track, held):
            case.confirm(
                f"Tåg {train} står på spår {own.track}",
                f"Train {train} stands on track {own.track}",
            )
        from_track = own.track if is_moved else own.from_track
        case.update(own, status="admitted", track=held, from_track=from_track, entry=case.number)
    else:
        if is_moved:
            case.confirm(
                f"Körtillståndet in till spår {own.track} är återkallat, och tåget står utanför",
                f"The authority in to track {own.track} is revoked, and the train stands outside",
            )
        case.update(own, track=held, entry=case.number)


def _ask_for_the_rest_of_the_line(case: Case, train: str, place: str, is_past_fault: bool) -> None:
    """A driver who has been stopped on the line would take this for leave to go on."""
    state = case.state
    for hold in holds_of(state, train):
        is_stopped = hold.is_out and hold.authority == "revoked" and not hold.turnback
        if is_stopped and hold.target == place and not hold.gone_on:
            section, ends = state.topology.sections[hold.address[0]], (hold.origin, place)
            onward = onto_line(state, "onward", train, section, ends, case.time, track=hold.track)
            onward.is_past_fault, onward.asked_by = is_past_fault, place
            case.announce(onward)


def _standing(case: Case, train: str, place: str, track: str | None) -> Visit:
    return Visit(
        place=place,
        train=train,
        status="standing",
        track=track,
        arrived=case.time,
        entry=case.number,
    )


def stand_as(case: Case, train: str, place: str, track: str | None) -> None:
    """Vehicles at the place have become this train."""
    visit, other = _standing(case, train, place, track), case.state.get(Visit, place, train)
    if other and other.status == "admitted" and not other.arrived:
        # Another train of that number has been let in, and keeps its track.
        case.put(replace(visit, is_earlier=True))
        return
    _set_aside(case, other)
    case.put(visit)


def take_into_use(case: Case, train: str, place: str) -> None:
    """Stabled vehicles that get authority under their number are a train on that track again."""
    state = case.state
    if state.get(Visit, place, train) or is_coming(state, train, place):
        return
    if stabled := sole_stabled(state, train, place):
        case.drop(stabled)
        stand_as(case, train, place, stabled.track)
        return
    # Any of them may be the train, so each holds its track until that is reported clear.
    for each in stabled_as(state, train, place):
        case.put(replace(_standing(case, train, place, each.track), is_earlier=True))


def keep_out(case: Case, visit: Visit) -> None:
    if visit.arrived:
        # It may have stopped on either track, so both stay held.
        case.update(visit, status="standing")
    else:
        case.drop(visit)


def _set_aside(case: Case, visit: Visit | None) -> None:
    """An earlier train of the same number has not been seen to go, so its vehicles may be there."""
    if visit is None or visit.status == "gone" or not visit.arrived:
        return
    track = visit.from_track or visit.track
    if track or case.layout.places[visit.place].may_be_unstaffed:
        case.put(replace(visit, status="standing", track=track, from_track=None, is_earlier=True))


def note_arrival(
    case: Case,
    train: str,
    way: Stretch,
    hold: Hold | None,
    track: str | None,
    *,
    onto_occupied: bool,
) -> None:
    place, state = way[-1], case.state
    visit = state.get(Visit, place, train)
    check_place_track(case, place, track)
    # From paper, its way on may have been written first.
    has_gone_on = case.command.time and any(
        s.path[0] == place and s.left and case.time < s.left <= case.now
        for s in state.at(Stage, train)
    )
    if has_gone_on or (hold and hold.gone_on):
        return
    admitted = visit if visit and visit.status == "admitted" else None
    if track and not (admitted and same_name(track, admitted.track)):
        check_track_free(case, train, place, track, onto_occupied=onto_occupied, is_in=True)
        case.announce(FoundOnTrack(train, place, track))
    if not (admitted and admitted.from_track is None):
        _set_aside(case, visit)
    _forget_old_visits(case, place)
    case.put(
        Visit(
            place=place,
            train=train,
            status="standing",
            track=track or (admitted.track if admitted else None),
            came_from=way[-2],
            arrived=case.time,
            entry=case.number,
            was_let_in=admitted is not None,
            let_in_to=admitted.track if admitted else None,
        )
    )


def _forget_old_visits(case: Case, place: str) -> None:
    visits = list(case.state.at(Visit, place))
    if len(visits) <= VISITS_KEPT:
        return
    is_watched = case.layout.places[place].may_be_unstaffed
    idle = [
        visit
        for visit in visits
        if visit.status == "gone"
        or (visit.status == "standing" and not (is_watched or tracks_held(visit)))
    ]
    case.drop(
        *sorted(idle, key=lambda visit: (visit.entry or 0, visit.train))[
            : len(visits) - VISITS_KEPT
        ]
    )


def end_visit(case: Case, visit: Visit) -> None:
    if visit is first_edition.visit_of(case.state, visit.train, visit.place):
        # It is all that shows that the train came.
        case.update(visit, status="gone", track=None, left=case.time)
    else:
        case.drop(visit)


def _is_for_the_way_back(state: State, visit: Visit, stage: Stage) -> bool:
    """On double track, a train can be let in again before its leaving has been written."""
    return visit.arrived is None and any(
        (hold.origin, hold.target) == (stage.path[-1], visit.place)
        and (stage.hold_entry or 0) < min(hold.entry, visit.entry or 0)
        for hold in holds_of(state, visit.train)
    )


@on(Left)
def _free_the_track(case: Case, moment: Left) -> None:
    state, train, place = case.state, moment.stage.train, moment.stage.path[0]
    if visit := own_visit(state, train, place):
        if not _is_for_the_way_back(state, visit, moment.stage):
            end_visit(case, visit)
    elif is_staffed(state, place) and not is_coming(state, train, place):
        case.drop(sole_stabled(state, train, place))


@on(Recalled)
def _note_return(case: Case, moment: Recalled) -> None:
    train, place = moment.stage.train, moment.stage.path[0]
    if is_staffed(case.state, place) or case.state.topology.posts[place].staffing == "closed":
        _set_aside(case, case.state.get(Visit, place, train))
        # Until its late train in is written, it would be taken for an earlier train.
        status: Literal["admitted", "standing"] = (
            "admitted" if is_coming(case.state, train, place) else "standing"
        )
        arrived = case.time if status == "standing" else None
        case.put(
            Visit(
                place=place,
                train=train,
                status=status,
                track=moment.stage.track,
                arrived=arrived,
                entry=case.number,
            )
        )


@on(Restoring)
def _not_in_after_all(case: Case, moment: Restoring) -> None:
    """It may be partly in, and it keeps the authority that it had, so its track stays held."""
    hold = moment.release.outcome.released
    if not isinstance(hold, Hold):
        return
    train, place = bound_for(hold)
    train = normal(train)
    visit = case.state.get(Visit, place, train)
    since = [s for s in stabled_as(case.state, train, place) if s.entry > moment.release.number]
    has_gone_on = hold.gone_on or has_left_since(case.state, train, place, moment.release.number)
    if since and visit is None and not has_gone_on:
        # Any others may be the vehicles of a later train of the number, and stay.
        own = next((each for each in since if each.visit_entry == moment.release.number), None)
        stabled = own or min(since, key=lambda each: each.entry)
        case.drop(own)
        case.put(
            Visit(
                place=place, train=train, status="admitted", track=stabled.track, entry=case.number
            )
        )
    if visit is None or visit.status == "gone" or visit.entry not in (None, moment.release.number):
        return
    if visit.was_let_in or visit.track:
        if visit.let_in_to and not same_name(visit.let_in_to, visit.track):
            visit = replace(visit, track=visit.let_in_to, from_track=visit.track)
        case.update(visit, status="admitted", arrived=None, came_from=None, entry=case.number)
    else:
        case.drop(visit)


@on(Retiming)
def _came_in_at_another_time(case: Case, moment: Retiming) -> None:
    for record in moment.event.outcome.put:
        visit = case.state.get(Visit, *record.address) if isinstance(record, Visit) else None
        if visit and visit.arrived and visit.entry == moment.event.number:
            case.update(visit, arrived=case.time)
