"""Dispatchers played by a program: for replays, scenarios and exercises."""

from collections.abc import Iterator
from typing import Any

from rulebook.layout import Layout
from rulebook.plan import Leg
from rulebook.staffed import is_external, keeper
from rulebook.state import State

Data = dict[str, Any]

# Nobody's signature can be mistaken for these.
ADMINISTRATOR = "(admin)"
CONTROLLER = "(TL)"
ON_PAPER = "EXT"


def own_dispatchers(layout: Layout) -> dict[str, str]:
    """Each place that starts staffed gets a dispatcher whose signature is the place's own."""
    places = {key: layout.places[key] for key in layout.adjacent}
    return {k: k for k, p in places.items() if p.initial_staffing == "staffed" and not p.external}


def sent_by(state: State, sender: str, other: str, command: Data) -> tuple[str, Data]:
    """Who signs the command. What an external place says is written down by its neighbour."""
    if is_external(state, sender):
        return keeper(state, other) or other, command | {"oral": ON_PAPER}
    spoken = is_external(state, other) and command["type"] not in ("depart", "arrive")
    return keeper(state, sender) or sender, command | ({"oral": ON_PAPER} if spoken else {})


def clear_for(leg: Leg) -> Data:
    turning = {"turnback": leg.turnback, "return_train": leg.return_train} if leg.turnback else {}
    return {"type": "line_clear", **leg.named, **turning}


def leaving(state: State, leg: Leg) -> Iterator[tuple[str, Data]]:
    if leg.outward:
        yield sent_by(state, leg.target, leg.origin, {"type": "authority", **leg.named})
    elif _has_line_block(state, leg):
        yield sent_by(state, leg.origin, leg.target, {"type": "depart", **leg.named})
    else:
        yield sent_by(state, leg.target, leg.origin, clear_for(leg))
        yield sent_by(state, leg.origin, leg.target, {"type": "train_out", **leg.named})


def arriving(state: State, leg: Leg) -> Iterator[tuple[str, Data]]:
    if leg.turnback:
        report = {"type": "arrival_report", "train": leg.train, "place": leg.turnback}
        yield sent_by(state, leg.origin, leg.turnback, report)
    elif _has_line_block(state, leg):
        yield sent_by(state, leg.target, leg.origin, {"type": "arrive", **leg.named})
    else:
        named = (leg.outward or leg).named
        yield sent_by(
            state, leg.target, leg.origin, {"type": "train_in", "basis": "driver", **named}
        )


def _has_line_block(state: State, leg: Leg) -> bool:
    section = state.topology.between(leg.origin, leg.target)
    return section is not None and section.system != "M"
