"""Links, what supervisors and drivers sign with them, and planned work."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from rulebook import Event
from rulebook.records import Cause, Order, PlannedWork, Restriction, WorkLink
from simulation.acts import Act, Meant, meaning
from simulation.ground.line import Data
from simulation.ground.things import Train, Work
from simulation.people.manner import People
from simulation.people.orders import between, delivered, is_in_hand
from simulation.world import World


@meaning
def linked_work(world: World, name: str) -> Meant:
    return Meant(
        lambda event: world.links.update({f"supervisor {name}": world.label_of(event.number)})
    )


@meaning
def linked_train(world: World, key: str) -> Meant | None:
    train = world.ground.trains.get(key)
    if not train or train.state != "running" or not is_in_hand(world, train) or train.is_at_its_end:
        return None

    def link(event: Event) -> None:
        world.links[f"driver {train.number}"] = world.label_of(event.number)
        for other in world.ground.trains.values():
            other.has_link = other is train or (other.has_link and other.number != train.number)

    return Meant(link) if train.owes_nothing else None


@meaning
def handed_back(world: World, name: str) -> Meant | None:
    work = world.ground.works.get(name)
    return Meant(lambda _: setattr(work, "is_on", False)) if work else None


@meaning
def received(world: World, number: str, key: str) -> Meant | None:
    train = world.ground.trains.get(key)
    is_standing = train and train.has_link and (not train.is_rolling or train.stopped_by)
    return delivered(world, number, key) if is_standing else None


@meaning
def driver_is_in(world: World, key: str, call: int) -> Meant | None:
    train = world.ground.trains.get(key)
    is_in = train and train.has_link and train.call == call and train.is_at_a_place
    return Meant() if train and is_in and not train.is_rolling and not train.departures else None


def _as_seen(world: World, work: Work) -> Data:
    """By the signs along the line, where halts count as places."""
    piece, track = min(work.spots, key=lambda spot: (sorted(spot[0]), spot[1]))
    where: Data = {"place": min(piece), "track": track or None}
    for line in world.layout["lines"] if len(piece) > 1 else ():
        for one, other in pairwise(p for p in line["places"] if p in world.ground.line.places):
            if piece == {one, other}:
                return where | {
                    "place": one,
                    "toward": line["places"][line["places"].index(one) + 1],
                }
    return where


def linking_work(people: People, cause: Cause) -> Act:
    command = {"type": "link", "cause": cause.name, "name": "TS"}
    return people.at(cause.sites[0].ends[0], "linked_work", (cause.name,), command)


def linking_train(people: People, train: Train) -> Act:
    command = {"type": "link", "train": train.number, "name": "LF", **people.day_of(train)}
    return people.by("TL", "linked_train", (train.key,), command)


def giving_site(people: People, name: str) -> Iterator[Act]:
    if work := people.ground.works.get(name):
        command = {"type": "confirm_site", "cause": name, **_as_seen(people.world, work)}
        yield Act("paperwork", (), f"supervisor {name}", command)


def handing_back(name: str, **more: object) -> Act:
    return Act(
        "handed_back", (name,), f"supervisor {name}", {"type": "hand_back", "cause": name, **more}
    )


def waiving(people: People, name: str) -> Act:
    return people.controller({"type": "waive_link", "cause": name, "reason": "No coverage"})


def _supervisors(people: People) -> Iterator[Act]:
    state = people.world.state
    for link in state.all(WorkLink):
        cause, named = state.named(Cause, link.cause), {"cause": link.cause}
        if cause is None or not cause.is_open or link.hand_back_entry:
            continue
        if link.position is None:
            yield from giving_site(people, link.cause)
        if people.maybe(0.3 if cause.started else 0.05):
            yield handing_back(link.cause, speed=40 if people.maybe(0.2) else None)
        if people.maybe(0.1):
            until = max(cause.until or people.ground.now, people.ground.now) + timedelta(minutes=20)
            asking = {"type": "request_time", "until": until.isoformat(), **named}
            yield Act("paperwork", (), f"supervisor {link.cause}", asking)
        if link.asked_until and not link.is_declined:
            yield people.writes(cause.sites[0].ends[0], {"type": "decline_time", **named})
        if link.is_void:
            yield linking_work(people, cause)


def of_drivers(people: People) -> Iterator[Act]:
    for train in (train for train in people.ground.having("running") if train.has_link):
        who, named = f"driver {train.number}", {"train": train.number}
        if train.call in train.arrivals:
            report = {"type": "arrival_report", "place": train.place, **named}
            yield Act("driver_is_in", (train.key, train.call), who, report)
        lacked = [o.number for o in people.world.state.all(Order) if o.number not in train.orders]
        if number := people.one_of(lacked):
            receipt = {"type": "receive_order", "order": number, "speed_set": True, **named}
            yield Act("received", (number, train.key), who, receipt)


def of_those_with_links(people: People) -> Iterator[Act]:
    yield from _supervisors(people)
    yield from of_drivers(people)
    for restriction in people.world.state.all(Restriction) if people.maybe(0.3) else ():
        yield waiving(people, restriction.cause)


def to_those_without(people: People) -> Iterator[Act]:
    state = people.world.state
    for cause in state.all(Cause):
        work = people.ground.works.get(cause.name)
        if work and not work.is_fault and cause.is_open and not state.named(WorkLink, cause.name):
            yield linking_work(people, cause)
    for train in people.ground.having("running"):
        if not train.has_link:
            yield linking_train(people, train)


def second_thoughts(people: People) -> Iterator[Act]:
    if link := people.one_of(people.world.state.all(WorkLink)):
        yield waiving(people, link.cause)
    if train := people.one_of([t for t in people.ground.having("running") if t.has_link]):
        yield people.controller({"type": "end_link", "train": train.number, "reason": "No signal"})


def planning(people: People) -> Iterator[Act]:
    chance, now = people.chance, people.ground.now
    way = people.line.between_signals(
        *chance.choice(list(pairwise(chance.choice(people.line.ways))))
    )
    begins = now + timedelta(minutes=chance.randrange(200))
    kind = "a_arbete" if people.world.layout["rules"] == "sao" else "a_skydd"
    times = {"begins": begins.isoformat(), "until": (begins + timedelta(hours=1)).isoformat()}
    where = {"place": way[0]} if people.maybe(0.3) else between(people, way)
    yield people.controller(
        {"type": "plan_work", "cause": people.new_name(), "kind": kind, **where, **times}
    )
    if plan := people.one_of(people.world.state.all(PlannedWork)):
        yield people.controller({"type": "cancel_plan", "entry": people.world.label_of(plan.entry)})
