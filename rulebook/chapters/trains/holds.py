"""Trains' holds on sections: finding them, naming them, and releasing them."""

from rulebook.case import Case
from rulebook.moments import Acknowledged, Left, Recalled, on
from rulebook.records import Hold, Request, Stage, area_of
from rulebook.rules import Rule
from rulebook.state import State
from rulebook.text import Text
from rulebook.topology import Section


def hold_of(state: State, train: str, origin: str, target: str) -> Hold | None:
    return state.get(Hold, area_of((origin, target)), f"{train}|{origin}")


def request_of(state: State, train: str, origin: str, target: str) -> Request | None:
    return state.get(Request, area_of((origin, target)), f"{train}|{origin}")


def holds_on(state: State, section: Section, track: str | None = None) -> list[Hold]:
    found = [hold for hold in state.at(Hold, section.key) if section.shares(track, hold.track)]
    if len(found) > 1:
        found.sort(key=lambda hold: hold.out_entry or hold.entry)
    return found


def holds_of(state: State, train: str) -> list[Hold]:
    """With the turnback that it is the return half of."""
    return [hold for hold in state.all(Hold) if train in (hold.train, hold.return_train)]


def bound_for(hold: Hold) -> tuple[str, str]:
    """The train that is to come in off the section, and where."""
    return (hold.return_train, hold.origin) if hold.return_train else (hold.train, hold.target)


def journey_name(train: str, hold: Hold | None) -> str:
    return f"{train} och {hold.return_train}" if hold and hold.turnback else train


def is_coming(state: State, train: str, place: str) -> bool:
    for hold in state.all(Hold):
        if bound_for(hold) == (train, place) and holds_track(hold) and not hold.in_entry:
            return True
    return False


def has_authority_from(state: State, train: str, place: str) -> bool:
    return any((hold.origin, hold.authority) == (place, "given") for hold in holds_of(state, train))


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


def _mark_gone_on(case: Case, stage: Stage, *, gone_on: bool) -> None:
    for hold in holds_of(case.state, stage.train):
        if hold.is_out and bound_for(hold) == (stage.train, stage.path[0]):
            case.update(hold, gone_on=gone_on)


@on(Left)
def _note_going_on(case: Case, moment: Left) -> None:
    _mark_gone_on(case, moment.stage, gone_on=True)
    drop_idle_holds(case, moment.stage.train, moment.stage.path[0])


@on(Recalled)
def _note_return(case: Case, moment: Recalled) -> None:
    # Or a late inanmälan for its way in would take the train to have left the place.
    _mark_gone_on(case, moment.stage, gone_on=False)


def drop_idle_holds(case: Case, train: str, place: str) -> None:
    for hold in holds_of(case.state, train):
        if hold.origin == place and not holds_track(hold):
            case.drop(hold)
