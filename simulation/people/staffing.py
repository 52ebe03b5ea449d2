"""Staffing, unstaffing and closing places, and who is on duty."""

from collections.abc import Iterator

from rulebook import Event
from rulebook.records import Duty, Hold, Offer
from simulation.acts import Act, Meant, meaning
from simulation.ground.line import Data, Way
from simulation.ground.things import STEPS, Train
from simulation.ground.traffic import Ground
from simulation.people.manner import ON_PAPER, People
from simulation.world import World


def _passing(ground: Ground, place: str) -> list[Train]:
    ways = (ground.line.between_signals(place, other) for other in ground.line.next_to[place])
    return [train for way in ways if place in way for train in ground.trains_on(way)]


def _position(ground: Ground, train: Train, place: str) -> str:
    way = ground.stretch_of(train)
    own = way.index(train.place) * STEPS + train.position % STEPS
    there = way.index(place) * STEPS
    return "at" if own == there else "before" if own < there else "past"


@meaning
def staffed(world: World, place: str, position: str | None) -> Meant | None:
    ground, line = world.ground, world.ground.line
    trains = [] if line.is_guarded(place) else _passing(ground, place)
    trains = [train for train in trains if place in ground.stretch_of(train)]
    if position and {_position(ground, train, place) for train in trains} != {position}:
        return None

    def staff(_: Event) -> None:
        for train in (train for train in trains if position != "past" and train.is_let_in):
            train.is_let_in, train.track = False, None
        line.staffing[place], line.shut[place] = "staffed", set()
        for train in ground.trains_at(place):
            if train.is_rolling or (train in trains and train.has_set_out):
                ground.come_to_a_stand(train)
        for work in ground.works.values():
            work.is_off_the_through_route &= not any(spot[0] == {place} for spot in work.spots)

    returning = {hold.return_train for hold in world.state.all(Hold) if hold.turnback == place}
    has_left = any(t.number in returning and t.has_set_out for t in ground.having("running"))
    return Meant(staff, can_confirm=not has_left)


@meaning
def unstaffed(world: World, place: str) -> Meant:
    ground = world.ground

    def unstaff(_: Event) -> None:
        ground.line.staffing[place] = "unstaffed"
        for work in ground.works.values():
            work.is_off_the_through_route |= all(spot[0] == {place} for spot in work.spots)

    # Those that have come in are for the book to remember.
    standing = [train for train in ground.trains_at(place) if train.state != "stabled"]
    return Meant(
        unstaff,
        can_confirm=all(train.has_set_out and not train.is_brought_back for train in standing),
    )


@meaning
def closed(world: World, place: str, toward: str | None) -> Meant:
    ground = world.ground

    def close(_: Event) -> None:
        if toward:
            ground.line.shut[place].add(toward)
        else:
            ground.line.staffing[place], ground.line.shut[place] = "closed", set()

    unrecorded = [
        train
        for train in ground.having("running")
        if any(train.route[call] == place for call in (*train.permits, *train.departures))
    ]
    return Meant(close, can_confirm=not unrecorded)


def _with_outsiders(people: People, place: str, command: Data) -> Data:
    line = people.line
    reopened = line.shut[place] if command.get("type") == "staff" else None
    ways: list[Way] = [line.onward(place, other) for other in reopened or line.next_to[place]]
    is_heard = any(line.is_external(w[-1]) and line.staffing[w[-1]] == "staffed" for w in ways)
    return command | ({"oral": ON_PAPER} if is_heard else {})


def staffing(people: People, place: str) -> Act:
    trains = [] if people.line.is_guarded(place) else _passing(people.ground, place)
    trains = [train for train in trains if place in people.ground.stretch_of(train)]
    position = _position(people.ground, trains[0], place) if trains else None
    command = {"type": "staff", "place": place, "train_position": position}
    return people.at(place, "staffed", (place, position), _with_outsiders(people, place, command))


def proposals(people: People) -> Iterator[Act]:
    line, chance = people.line, people.chance
    places = [key for key, place in line.places.items() if "type" not in place]
    for place in places:
        if line.staffing[place] == "closed" or line.shut[place] or not line.is_guarded(place):
            yield from [staffing(people, place)] * (1 + line.is_guarded(place))
    suited = [place for place in places if line.places[place].get("may_be_unstaffed")]
    place = chance.choice(suited if suited and people.maybe(0.6) else places)
    here = _with_outsiders(people, place, {"place": place})
    if line.staffing[place] == "staffed":
        yield from [
            people.at(place, "unstaffed", (place,), {"type": "unstaff", "consulted": True, **here})
        ] * 2
        toward = chance.choice(line.next_to[place]) if people.maybe(0.4) else None
        contact = chance.choice(places) if people.maybe(0.4) else None
        command = {"type": "close", "toward": toward, "contact": contact, "signals": ["21"], **here}
        if people.maybe(0.6):
            yield people.at(place, "closed", (place, toward), command)
    if people.maybe(0.3):
        state = chance.choice(("staffed", "unstaffed"))
        yield people.writes(place, {"type": "announce_staffing", "state": state, **here})


def handovers(people: People) -> Iterator[Act]:
    state, relief = people.world.state, people.chance.choice(("R1", "R2", "R3", "FJ"))
    for offer in state.all(Offer):
        yield people.by(offer.incoming, "paperwork", (), {"type": "accept_handover"})
        yield people.by(offer.outgoing, "paperwork", (), {"type": "cancel_handover"})
    if duty := people.one_of(state.all(Duty)):
        mode = people.chance.choice((None, "local", "remote"))
        yield people.writes(duty.place, {"type": "offer_handover", "to": relief, "mode": mode})
        yield people.controller(
            {"type": "reassign_duty", "place": duty.place, "to": relief, "reason": "Ill"}
        )
