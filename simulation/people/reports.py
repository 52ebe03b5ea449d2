"""Writing down what trains have done, at once or long after."""

from collections.abc import Iterator
from datetime import datetime

from rulebook import Event
from rulebook.records import Hold
from simulation.acts import Act, Meant, meaning
from simulation.ground.line import Data, Way, spots_along
from simulation.ground.things import Train, Work
from simulation.people.manner import People
from simulation.people.trains import named, running
from simulation.world import World

HAS_HAPPENED = {"deviation": "It has happened"}


@meaning
def went_out(world: World, key: str, call: int) -> Meant | None:
    train = running(world, key)
    if not train or call != min(train.departures, default=None):
        return None

    def written(event: Event) -> None:
        del train.departures[call]
        if event.outcome.cause:
            spots = set(spots_along(train.route[call : call + 2]))
            world.ground.works[event.outcome.cause] = Work("banker", spots, True, {key})

    return Meant(written)


@meaning
def came_in(
    world: World, numbers: tuple[str, ...], way: Way, place: str, track: str | None
) -> Meant | None:
    """No train of these numbers is on the section, or has been brought back from it."""
    ground = world.ground
    own = [train for train in ground.trains.values() if train.number in numbers]
    own += [
        ground.trains[train.becomes]
        for train in own
        if train.becomes and train.state == "gone" and not ground.trains[train.becomes].has_set_out
    ]
    if not any(
        hold.train == numbers[0] and hold.is_out and not hold.recall_entry and hold.origin == way[0]
        for hold in world.state.all(Hold)
    ):
        return None
    has_turned = [
        t
        for t in own
        if t.is_rolling
        and (len(numbers) == 1 or t.has_been_at(place, way))
        and ground.stretch_of(t)[0] == place
    ]
    if any(train in own and train not in has_turned for train in ground.trains_on(way)) or any(
        t.is_brought_back for t in own
    ):
        return None
    owed = [
        (train, call)
        for train in dict.fromkeys(own)
        for call in train.arrivals
        if train.route[call] == place and train.route[call - 1] in way
    ]
    if any(call - 1 >= min(train.departures, default=call) for train, call in owed):
        return None
    if track and not any(t.track == track for t in ground.trains_at(place) if t in own):
        return None

    def written(_: Event) -> None:
        for train, call in owed:
            del train.arrivals[call]
        wagon = ground.works.get(f"wagon of {numbers[0]}")
        if wagon and ground.touches(wagon, spots_along(way)):
            del ground.works[f"wagon of {numbers[0]}"]

    return Meant(written)


@meaning
def reported_in(world: World, key: str) -> Meant | None:
    train = running(world, key)
    if not train or train.call not in train.arrivals or train.departures:
        return None
    return Meant(lambda _: train.arrivals.clear()) if world.ground.is_on_the_line(train) else None


@meaning
def brought_back(world: World, key: str) -> Meant | None:
    train = running(world, key)
    if not train or not train.is_brought_back:
        return None
    return Meant(lambda _: setattr(train, "is_brought_back", False))


def _from_paper(people: People, when: datetime) -> Data:
    return {"time": when.isoformat()} if when <= people.ground.now and people.maybe(0.3) else {}


def of_train(people: People, train: Train) -> Iterator[Act]:
    line = people.line
    if train.departures:
        call = min(train.departures)
        way = line.between_signals(*train.route[call : call + 2])
        command = (
            named(train.number, way)
            | HAS_HAPPENED
            | people.day_of(train)
            | _from_paper(people, train.departures[call])
        )
        if line.piece(*way[:2]).system == "H":
            command |= {"type": "depart", "track": train.tracks_taken[call] or None}
            yield people.at(way[0], "went_out", (train.key, call), command)
        else:
            command |= {"type": "train_out", "k16": "7" if people.maybe(0.05) else None}
            if people.maybe(0.06) and train.is_rolling:
                command["banker"] = people.chance.choice(("through", "returning"))
            yield people.telling(way[0], way[-1], "went_out", (train.key, call), command)
    if train.is_brought_back:
        way = line.between_signals(*train.route[train.call : train.call + 2])
        command = {"type": "recall", "what": "out", **named(train.number, way)}
        yield people.telling(way[0], way[-1], "brought_back", (train.key,), command)
    if train.arrivals and train.is_at_a_place and not line.is_guarded(train.place):
        command = {"type": "arrival_report", "train": train.number, "place": train.place}
        yield people.at(people.ground.stretch_of(train)[0], "reported_in", (train.key,), command)


def of_hold(people: People, hold: Hold) -> Iterator[Act]:
    section = people.world.state.topology.between(hold.origin, hold.target)
    if not hold.is_out or section is None:
        return
    way = tuple(p for p in section.seen_from(hold.origin) if p in people.line.places)
    numbers = (hold.train, *filter(None, [hold.return_train]))
    place, other = (hold.origin, hold.target) if hold.turnback else (hold.target, hold.origin)
    command = named(hold.train, way)
    track = None
    for train in people.ground.trains_at(place):
        if train.number in numbers and train.call in train.arrivals:
            command |= _from_paper(people, train.arrivals[train.call])
        # Also when an earlier report of it, which named the track, has been withdrawn.
        if train.number in numbers and train.call != train.began:
            track = train.track
    if section.system == "H":
        command |= {"type": "arrive", "place_track": track}
        yield people.at(place, "came_in", (numbers, way, place, track), command | HAS_HAPPENED)
        return
    command |= {"type": "train_in", "basis": "driver", "track": track} | HAS_HAPPENED
    command |= {"k16_returned": bool(hold.k16), "banker_in": hold.banker == "through"}
    yield people.telling(place, other, "came_in", (numbers, way, place, track), command)


def proposals(people: People) -> Iterator[Act]:
    for train in people.ground.having("running"):
        yield from of_train(people, train)
    for hold in people.world.state.all(Hold):
        if not any(
            t.number == hold.train and t.is_rolling and not t.arrivals
            for t in people.ground.having("running")
        ):
            yield from of_hold(people, hold)
