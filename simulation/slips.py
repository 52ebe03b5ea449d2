"""The slips that can be made at one moment: a wrong word in a true act, or a false report."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from rulebook.records import Cause, Hold, Order
from simulation.acts import Act
from simulation.ground.line import Data
from simulation.people import staffing
from simulation.people.manner import People
from simulation.people.orders import delivering
from simulation.people.trains import named

# What a dispatcher says of a train or a block, and may get one word of wrong.
OF_TRAINS = ("clear", "authority", "let_in", "went_out", "came_in")


class Slipped(NamedTuple):
    act: Act
    # The act that was meant, if there was one.
    meant: Act | None = None


Slipping = Callable[[People, Act], Iterator[Slipped]]


def _misworded(act: Act, **wrong: object) -> Slipped:
    return Slipped(replace(act, command=act.command | wrong), act)


def wrong_train(people: People, act: Act) -> Iterator[Slipped]:
    if act.kind in OF_TRAINS:
        for other in people.ground.having("running"):
            if other.number != act.command["train"]:
                yield _misworded(act, train=other.number)


def wrong_direction(people: People, act: Act) -> Iterator[Slipped]:
    if act.kind in OF_TRAINS and "from" in act.command:
        yield _misworded(act, **{"from": act.command["to"], "to": act.command["from"]})


def wrong_section(people: People, act: Act) -> Iterator[Slipped]:
    if act.kind not in (*OF_TRAINS, "blocked") or "from" not in act.command:
        return
    topology = people.world.state.topology
    own, far = ("to", "from") if act.kind in ("clear", "came_in") else ("from", "to")
    for section in topology.ending_at(act.command[own]):
        if (other := section.other(act.command[own])) != act.command[far]:
            yield _misworded(act, **{far: other}, **dict.fromkeys(act.command.keys() & {"limits"}))


def wrong_track(people: People, act: Act) -> Iterator[Slipped]:
    command, line = act.command, people.line
    if act.kind == "blocked" and command.get("track"):
        yield _misworded(act, track="U" if command["track"].startswith("N") else "N")
    elif act.kind == "blocked" and len(command.get("tracks", ())) == 1:
        others = set(line.places[command["place"]]["tracks"]) - set(command["tracks"])
        yield from (_misworded(act, tracks=[track]) for track in sorted(others))
    elif act.kind == "let_in" and command.get("track"):
        # The route is set to another track than the one that is written.
        key, call, track, is_recorded = act.about
        for other in sorted(set(line.places[command["place"]]["tracks"]) - {track}):
            yield Slipped(replace(act, about=(key, call, other, is_recorded)), act)


def train_in_too_early(people: People, act: Act) -> Iterator[Slipped]:
    rolling = {
        train.number
        for train in people.ground.having("running")
        if train.is_rolling and not train.arrivals
    }
    for hold in people.world.state.all(Hold):
        section = people.world.state.topology.between(hold.origin, hold.target)
        if section and hold.is_out and hold.train in rolling and not hold.turnback:
            command: Data = (
                {"type": "arrive"}
                if section.system == "H"
                else {"type": "train_in", "basis": "driver"}
            )
            command |= named(hold.train, (hold.origin, hold.target))
            yield Slipped(people.telling(hold.target, hold.origin, "paperwork", (), command))


def wrong_train_position(people: People, act: Act) -> Iterator[Slipped]:
    for place in (place for place in people.line.places if not people.line.is_guarded(place)):
        true = staffing.staffing(people, place)
        if position := true.command["train_position"]:
            for wrong in sorted({"before", "at", "past"} - {position}):
                yield _misworded(true, train_position=wrong)


def work_ended_too_early(people: People, act: Act) -> Iterator[Slipped]:
    for cause in people.world.state.all(Cause):
        work = people.ground.works.get(cause.name)
        if cause.is_under_way and work and work.is_on:
            ends, command = cause.sites[0].ends, {"type": "end", "cause": cause.name}
            yield Slipped(people.telling(ends[0], ends[-1], "paperwork", (), command))


def wrong_site(people: People, act: Act) -> Iterator[Slipped]:
    """The block is as planned, and the party goes to another section."""
    if act.kind == "blocked" and "from" in act.command:
        name, kind, spots = act.about
        own = {
            frozenset(pair)
            for piece, _ in spots
            for pair in pairwise(people.line.between_signals(*sorted(piece)))
        }
        for piece in sorted(people.line.pieces.keys() - own, key=sorted):
            elsewhere = frozenset([(piece, next(iter(people.line.pieces[piece].tracks), ""))])
            yield Slipped(replace(act, about=(name, kind, elsewhere)), act)


def order_not_delivered(people: People, act: Act) -> Iterator[Slipped]:
    for train in people.ground.having("running"):
        for order in people.world.state.all(Order):
            is_on_its_way = len(set(order.stretch) & set(train.route[train.call :])) >= min(
                2, len(order.stretch)
            )
            if (
                order.number in people.ground.orders
                and order.number not in train.orders
                and is_on_its_way
            ):
                marked = delivering(people, order.number, train.place, train)
                yield Slipped(replace(marked, kind="paperwork", about=()))


SLIPS: dict[str, Slipping] = {
    "Wrong train": wrong_train,
    "Wrong direction": wrong_direction,
    "Wrong section": wrong_section,
    "Wrong track": wrong_track,
    "Train in too early": train_in_too_early,
    "Wrong train position": wrong_train_position,
    "Work ended too early": work_ended_too_early,
    "Wrong site": wrong_site,
    "Order not delivered": order_not_delivered,
}
