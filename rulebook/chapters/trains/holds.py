"""Trains' holds on sections: finding them, naming them, and releasing them."""

from datetime import timedelta

from rulebook.case import Case
from rulebook.chapters.general.rules import GEN_4
from rulebook.moments import Acknowledged, Admitting, Arrived, Left, Move, Recalled, Restoring, on
from rulebook.records import Hold, Request, Visit, area_of
from rulebook.rules import Rule
from rulebook.state import State
from rulebook.text import Text
from rulebook.topology import Section

# A train number comes back the next day, so what is known of a journey is trusted no longer.
JOURNEY = timedelta(hours=12)
VISITS_KEPT = 100


def hold_of(state: State, train: str, origin: str, target: str) -> Hold | None:
    return state.get(Hold, area_of((origin, target)), f"{train}|{origin}")


def request_of(state: State, train: str, origin: str, target: str) -> Request | None:
    return state.get(Request, area_of((origin, target)), f"{train}|{origin}")


def holds_on(state: State, section: Section, track: str | None = None) -> list[Hold]:
    found = [hold for hold in state.at(Hold, section.key) if track in (None, hold.track)]
    return sorted(found, key=lambda hold: hold.out_entry or hold.entry)


def holds_track(hold: Hold) -> bool:
    """In system H a revoked authority frees the track, since no clear lies beneath it."""
    return bool(hold.clear_entry or hold.out_entry or hold.authority == "given")


def describe(state: State, hold: Hold) -> Text:
    train, span = hold.train, state.layout.span((hold.origin, hold.target))
    if hold.in_entry:
        return Text(
            f"inanmälan för tåg {train} på {span} är inte kvitterad",
            f"train in for train {train} on {span} has not been acknowledged",
        )
    if hold.recall_entry:
        return Text(
            f"återkallandet för tåg {train} på {span} är inte kvitterat",
            f"the recall for train {train} on {span} has not been acknowledged",
        )
    if hold.out_entry:
        return Text(f"tåg {train} finns på sträckan {span}", f"train {train} is out on {span}")
    return Text(
        f"sträckan {span} är reserverad för tåg {train}", f"{span} is reserved for train {train}"
    )


def refuse_for(case: Case, broken: Rule, hold: Hold) -> None:
    """Refuse because this train is in the way."""
    entry = hold.in_entry or hold.recall_entry or hold.out_entry or hold.entry
    case.refuse(broken, *describe(case.state, hold), entry)


def release(case: Case, hold: Hold) -> None:
    """Write that the train is in. It holds the section until that has been acknowledged."""
    case.update(hold, in_entry=case.number, recall_entry=None, time=case.time)
    if hold.out_entry:
        case.is_about(released=hold)


@on(Acknowledged)
def _free_the_section(case: Case, moment: Acknowledged) -> None:
    for hold in case.state.all(Hold):
        if moment.entry in (hold.in_entry, hold.recall_entry):
            case.drop(hold)


@on(Restoring)
def _put_the_train_back(case: Case, moment: Restoring) -> None:
    hold = moment.released
    if not isinstance(hold, Hold):
        return
    was = case.about["stretch"]
    case.drop(case.state.get(Visit, hold.origin if hold.turnback else hold.target, hold.train))
    for section in moment.sections:
        # The section may have split or merged since, and the train may be on any part.
        shared = [place for place in was if place in section.path]
        origin, target = section.ends
        if section.path.index(shared[0]) > section.path.index(shared[-1]):
            origin, target = target, origin
        there = hold_of(case.state, hold.train, origin, target)
        if there and there.is_out:
            case.refuse(GEN_4, *describe(case.state, there), there.out_entry)
        case.update(hold, origin=origin, target=target)
        for other in holds_on(case.state, section):
            if other.after == hold.train and other.condition == "met" and not other.out_entry:
                case.update(other, condition="waiting")


@on(Admitting)
def _note_admission(case: Case, moment: Admitting) -> None:
    visit = case.state.get(Visit, moment.place, moment.train)
    if visit and visit.status == "standing":
        case.update(visit, track=moment.track)
    else:
        case.put(
            Visit(place=moment.place, train=moment.train, status="admitted", track=moment.track)
        )


@on(Arrived)
def _note_arrival(case: Case, moment: Move) -> None:
    place, state = moment.target, case.state
    _forget_old_visits(case, place)
    hold = hold_of(state, moment.train, moment.origin, moment.target)
    earlier = state.get(Visit, place, moment.train)
    gone_on = bool(hold and hold.gone_on)
    case.put(
        Visit(
            place=place,
            train=moment.train,
            status="gone" if gone_on else "standing",
            track=earlier.track if earlier and earlier.status == "admitted" else None,
            came_from=moment.section.toward(place),
            arrived=case.time,
            left=earlier.left if earlier and gone_on else None,
        )
    )


@on(Left)
def _note_departure(case: Case, moment: Move) -> None:
    _forget_old_visits(case, moment.origin)
    for hold in case.state.all(Hold):
        if hold.train == moment.train and hold.target == moment.origin and hold.is_out:
            case.update(hold, gone_on=True)
    leave(case, moment.train, moment.origin)


@on(Recalled)
def _note_return(case: Case, moment: Move) -> None:
    # Or a late inanmälan for its way in would take the train to have left the place.
    for hold in case.state.all(Hold):
        if hold.train == moment.train and hold.target == moment.origin and hold.gone_on:
            case.update(hold, gone_on=False)
    visit = case.state.get(Visit, moment.origin, moment.train)
    visit = visit or Visit(place=moment.origin, train=moment.train, status="standing")
    case.update(visit, status="standing", arrived=visit.arrived or case.time, left=None)


def leave(case: Case, train: str, place: str) -> None:
    """The visit is remembered for a while, since meets and the day's plan ask about it."""
    visit = case.state.get(Visit, place, train) or Visit(place=place, train=train, status="gone")
    case.update(visit, status="gone", track=None, left=case.time)
    for section in case.state.topology.ending_at(place):
        hold = hold_of(case.state, train, place, section.other(place))
        if hold and not holds_track(hold):
            case.drop(hold)


def _forget_old_visits(case: Case, place: str) -> None:
    visits = case.state.at(Visit, place)
    # A train that stands at a place which may be left unstaffed is never forgotten.
    kept = ("admitted", "standing" if case.layout.places[place].may_be_unstaffed else "")
    dated = [(v.left or v.arrived or case.now, v.train) for v in visits if v.status not in kept]
    limit = case.now - JOURNEY
    if len(dated) <= VISITS_KEPT and (not dated or min(dated)[0] >= limit):
        return
    for rank, (moment, train) in enumerate(sorted(dated, reverse=True)):
        if moment < limit or rank >= VISITS_KEPT:
            case.drop(case.state.get(Visit, place, train))
