"""Who answers for a place or a section's end, and what waits for them."""

from typing import Literal

from rulebook.fields import Mode
from rulebook.layout import link
from rulebook.records import Duty, Exchange
from rulebook.state import State
from rulebook.topology import Section

# "distant" is an unstaffed line's end whose distance dispatcher is at work.
EndStatus = Literal["staffed", "distant", "closed"]


def is_staffed(state: State, place: str) -> bool:
    post = state.topology.posts.get(place)
    return post is not None and post.staffing == "staffed"


def is_external(state: State, place: str) -> bool:
    return place in state.layout.places and state.layout.places[place].external


def distance_place(state: State, place: str) -> str | None:
    """Where the book of an unstaffed line's end is kept."""
    post = state.topology.posts.get(place)
    if post is None or post.staffing != "unstaffed" or len(state.layout.adjacent[place]) != 1:
        return None
    return state.layout.places[place].distance_dispatcher


def keeper(state: State, place: str) -> str | None:
    """The signature of the dispatcher who signs for the place."""
    duty = state.get(Duty, place) or state.get(Duty, distance_place(state, place) or "")
    return duty.dispatcher if duty else None


def places_of(state: State, signature: str) -> list[str]:
    """The places where the person is on duty, in the order of the lines."""
    held = {duty.place for duty in state.all(Duty) if duty.dispatcher == signature}
    return [place for place in state.layout.adjacent if place in held] if held else []


def books_of(state: State, signature: str) -> list[str]:
    """Those places, and the line's ends that the person keeps from a distance."""
    held = places_of(state, signature)
    distant = state.layout.distant_ends
    return held + [end for end in distant if distance_place(state, end) in held]


def mode_of(state: State, place: str) -> Mode:
    if duty := state.get(Duty, place):
        return duty.mode
    return "remote" if state.layout.places[place].remote else "local"


def end_status(state: State, section: Section, end: str) -> EndStatus:
    post = state.topology.posts[end]
    if post.staffing == "staffed":
        closed = post.closed_toward and section.toward(end) in post.closed_toward
        return "closed" if closed else "staffed"
    distant = distance_place(state, end)
    return "distant" if distant and is_staffed(state, distant) else "closed"


def closed_ends(state: State, section: Section) -> list[str]:
    return [end for end in section.ends if end_status(state, section, end) == "closed"]


def is_open(state: State, place: str, toward: str | None = None) -> bool:
    """Whether the place can be spoken to, about the line that begins towards `toward`."""
    if toward is not None and (section := state.topology.on_link.get(link(place, toward))):
        return place in section.ends and end_status(state, section, place) != "closed"
    return is_staffed(state, distance_place(state, place) or place)


def is_answerable(state: State, exchange: Exchange) -> bool:
    return is_open(state, exchange.place, exchange.stretch[1] if exchange.stretch else None)


def waits_at(state: State, entry: int | None, place: str) -> bool:
    exchange = state.get(Exchange, place, str(entry))
    return exchange is not None and not exchange.countersign


def exchanges_of(state: State, entry: int | None) -> list[Exchange]:
    return state.under(Exchange, str(entry))


def waiting_for(state: State, entry: int | None) -> list[Exchange]:
    """The acknowledgements without which the entry does not yet hold in full."""
    found = exchanges_of(state, entry)
    return found and [x for x in found if not x.countersign]
