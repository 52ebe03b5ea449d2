"""Answers, to-dos, corrections and withdrawals."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from rulebook import Event
from rulebook.chapters.orders.telling import SUBJECTS
from rulebook.records import Cause, Deviation, Duty, Emergency, Exchange, Hold, Matter, Note, Order
from rulebook.views.todo import Todo, todos
from simulation.acts import Act, Meant, meaning
from simulation.ground.line import spots_along
from simulation.ground.things import Work
from simulation.people.manner import ON_PAPER, People
from simulation.people.orders import delivering
from simulation.people.trains import is_held_back
from simulation.world import World

# What a to-do may ask for that changes nothing on the ground.
PAPERWORK = {
    *("receipt_order", "measure", "remove_measure", "secure_order", "unsecure_order"),
    *("set_reminder", "remove_reminder", "report_told", "end_outage"),
    *("request_measure", "report_passing", "pass_on_meet"),
}
RECENT = 40


@meaning
def answered(world: World, label: int, place: str) -> Meant:
    entry = world.numbers.get(label)
    recalled = [h for h in world.state.all(Hold) if h.recall_entry == entry and h.origin == place]
    return Meant(can_confirm=all(is_held_back(world.ground, h.train, place) for h in recalled))


def answering(people: People, waiting: Exchange) -> Act:
    world = people.world
    label = world.label_of(waiting.entry)
    command, about = {"type": "acknowledge", "entry": label}, (label, waiting.place)
    is_external = waiting.place in people.line.places and people.line.is_external(waiting.place)
    if is_external or people.maybe(0.05):
        oral = ON_PAPER if is_external else world.keeper(waiting.place)
        return people.by(world.keeper(waiting.sender), "answered", about, command | {"oral": oral})
    return people.by(world.keeper(waiting.place), "answered", about, command)


def answers(people: People) -> Iterator[Act]:
    state = people.world.state
    if waiting := people.one_of(state.all(Exchange)):
        yield from [answering(people, waiting)] * 3
    if deviation := people.one_of(state.all(Deviation)):
        yield resolving(people, deviation)


def mishaps(people: People) -> Iterator[Act]:
    """What only ever holds things up: an outage, a dispute, and having heard an emergency."""
    world, state = people.world, people.world.state
    if duty := people.one_of(state.all(Duty)):
        since = (people.ground.now - timedelta(minutes=people.chance.randrange(30))).isoformat()
        yield people.writes(duty.place, {"type": "report_outage", "since": since})
        for emergency in state.all(Emergency):
            heard = {"type": "acknowledge_emergency", "entry": world.label_of(emergency.entry)}
            yield from (people.writes(duty.place, heard), people.controller(heard))
    for waiting in (x for x in state.all(Exchange) if x.countersign):
        entry = world.label_of(waiting.entry)
        yield people.writes(waiting.place, {"type": "dispute", "entry": entry, "reason": "Unsure"})


def resolving(people: People, deviation: Deviation) -> Act:
    entry = people.world.label_of(deviation.entry)
    return people.controller({"type": "resolve_deviation", "entry": entry, "reason": "Looked into"})


def doing(people: People, todo: Todo) -> Iterator[Act]:
    command = todo.command
    if command["type"] in PAPERWORK:
        is_outside = "at" in command and command["at"] != todo.place
        yield people.writes(todo.place, command | ({"oral": ON_PAPER} if is_outside else {}))
    elif command["type"] == "confirm_situation":
        yield people.at(todo.place, "confirmed", (), command)
    elif command["type"] == "deliver_order" and "cause" in command:
        about = (command["order"], command["cause"])
        yield people.at(
            todo.place, "delivered", about, command | {"method": "system", "speed_set": True}
        )
    elif command["type"] == "deliver_order":
        for train in people.ground.having("running"):
            if train.number == command["train"]:
                yield delivering(people, command["order"], todo.place, train)


def to_dos(people: People) -> Iterator[Act]:
    found = todos(people.world.state, people.ground.now)
    pressing = [todo for todo in found if todo.command["type"] != "receipt_order"]
    if todo := people.one_of(pressing if pressing and people.maybe(0.7) else found):
        yield from doing(people, todo)


@meaning
def still_out_there(world: World, label: int) -> Meant | None:
    """A party that was said to have gone is still on the track, or a train has left a wagon."""
    ground, number = world.ground, world.numbers.get(label)
    if number is None or world.state.topology.ambiguous:
        return None
    outcome = world.journal.events[number - 1].outcome
    way = tuple(place for place in outcome.stretch if place in ground.line.places)
    if isinstance(outcome.released, Hold):
        name, released = f"wagon of {outcome.released.train}", outcome.released
        if (
            frozenset(way[-2:]) not in ground.line.pieces
            or name in ground.works
            or released.turnback
        ):
            return None
        if ground.line.piece(*way[-2:]).has_block_signals:
            return None
        work = Work("wagon", set(spots_along(way[-2:], released.track)))
        if any(
            t.number == released.train and t.state in ("running", "expected") and not t.has_set_out
            for t in ground.having("running")
        ) or any(
            t.becomes and ground.trains[t.becomes].number == released.train
            for t in ground.trains_on(way)
        ):
            return None
    else:
        name = outcome.cause or ""
        if name not in ground.works or (work := ground.works[name]).is_on:
            return None
        if not (work.is_fault or (outcome.released and outcome.released.started)):
            return Meant()
    # Whoever is already on the way there is warned, which is not modelled.
    for train in ground.having("running"):
        if (
            ground.touches(work, ground.ahead(train) + ground.rest_of_line(train))
            or train.departures
        ):
            return None
    if any(frozenset(pair) not in ground.line.pieces for pair in pairwise(way)):
        return None

    def put_back(_: Event) -> None:
        work.is_on, work.is_off_the_through_route, ground.works[name] = True, False, work

    return Meant(put_back)


def _reporting(people: People, place: str) -> Act:
    state, chance = people.world.state, people.chance
    order, cause = people.one_of(state.all(Order)), people.one_of(state.all(Cause))
    command = {
        "type": "report",
        "subject": chance.choice(list(SUBJECTS)),
        "place": place,
        "train": "1",
        "order": order and order.number,
        "cause": cause and cause.name,
        "receiver": chance.choice(list(people.line.places)) if people.maybe(0.6) else None,
        "text": "Heard from a driver",
    }
    return people.writes(place, command)


def second_looks(people: People) -> Iterator[Act]:
    world, chance, now = people.world, people.chance, people.ground.now
    recent = world.journal.events[max(world.opening, world.state.number - RECENT) :]
    place = chance.choice(list(people.line.places))
    if release := people.one_of([event for event in recent if event.outcome.released]):
        label, at = world.label_of(release.number), release.outcome.at or ""
        other = next((end for end in release.books if end != at), at)
        command = {"type": "withdraw", "entry": label, "reason": "Mistaken"}
        if at in people.line.places:
            yield from [people.telling(at, other, "still_out_there", (label,), command)] * 3
    if event := people.one_of(recent):
        time = event.event_time + timedelta(minutes=chance.randint(-20, 5))
        command = {"type": "correct", "entry": world.label_of(event.number), "reason": "Wrong time"}
        yield people.by(event.signature, "paperwork", (), command | {"time": time.isoformat()})
    yield people.writes(
        place,
        {"type": "write_note", "place": place, "text": "Noted", "in_force": people.maybe(0.5)},
    )
    yield people.writes(
        place, {"type": "inform", "place": place, "party": "LF", "text": "Slippery"}
    )
    yield _reporting(people, place)
    if matter := people.one_of(world.state.all(Matter)):
        answer = {"type": "answer_report", "entry": world.label_of(matter.entry)}
        yield people.controller(answer | {"text": "Go on" if people.maybe(0.5) else None})
    if note := people.one_of(world.state.all(Note)):
        yield people.writes(note.place, {"type": "end_note", "entry": world.label_of(note.entry)})
    period = {"period_start": world.railway.opens.isoformat(), "period_end": now.isoformat()}
    yield people.by("AUD", "paperwork", (), {"type": "review", "remarks": "In order", **period})
