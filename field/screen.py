"""What a telephone on the line is shown."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rulebook import State
from rulebook.chapters.orders.emergency import stops
from rulebook.layout import Stretch
from rulebook.records import Emergency


class Status(NamedTuple):
    # stop, go, wait or done. Only "go" depends on being in contact.
    tone: str
    headline: str
    lines: tuple[str, ...] = ()


@dataclass(slots=True)
class Screen:
    title: str
    statuses: list[Status]
    # The template of the rest, and what it needs.
    template: str = ""
    context: dict[str, Any] = field(default_factory=dict)
    phone: str | None = None


def emergencies_on(
    state: State, ways: list[Stretch], train: str | None = None
) -> Iterator[Emergency]:
    sections = [section for way in ways for section in state.topology.along(way)]
    places = {way[0] for way in ways if len(way) == 1}
    for emergency in state.all(Emergency):
        is_at_a_place = any(places.intersection(stretch) for stretch in emergency.stretches)
        is_for_the_train = train is not None and emergency.train == train
        if is_for_the_train or is_at_a_place or any(stops(emergency, each) for each in sections):
            yield emergency


def phone_of(state: State, places: list[str]) -> str | None:
    known = (state.layout.places[place] for place in places if place in state.layout.places)
    return next((place.phone for place in known if place.phone), None)
