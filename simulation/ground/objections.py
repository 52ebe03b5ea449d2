"""What must be so at the moment when a train or a spärrfärd is told that it may go."""

from itertools import pairwise

from simulation.ground.line import Spot, Way, spot_at
from simulation.ground.things import STEPS, Order, Train, Work
from simulation.ground.traffic import AccidentError, Ground


def check_going_on(ground: Ground, train: Train, position: int, track: str) -> None:
    """From this position, as far as the next signal."""
    call = position // STEPS
    goal = ground.next_stop(train, call)
    way, spots = train.route[call : goal + 1], ground.line_from(train, position, track)
    is_leaving = not (train.is_rolling and position == train.position)
    _check_line(ground, train, spots)
    for number, order in ground.orders.items():
        on_line = _holds_along(ground, order, way, track)
        passed = way[not is_leaving : -1] if order.barred_track is None else ()
        if on_line or (not order.one_way and order.places.intersection(passed)):
            _check_has(ground, train, number, order)
    if is_leaving:
        _check_may_run(ground, train, way, goal)
        _check_meets(ground, train, range(call, goal))


def check_letting_in(ground: Ground, train: Train, track: str | None, *, is_warned: bool) -> None:
    place = train.route[ground.next_stop(train, train.call)]
    _check_line(ground, train, [spot_at(place, track)])
    for number, order in ground.orders.items():
        if place in order.places and not order.one_way and order.barred_track in (None, track):
            _check_has(ground, train, number, order)
    for other in ground.having("running", "left", "stabled") if track else ():
        if other is train or other.track != track:
            continue
        is_coming = other.is_let_in and other.route[ground.next_stop(other, other.call)] == place
        is_there = other.is_at_a_place and other.place == place and not other.is_let_in
        if is_coming or (is_there and not is_warned):
            detail = f"{train.number} and {other.number} on track {track} at {place}"
            raise AccidentError("trains collide at a place", detail)


def check_setting_out(ground: Ground, name: str, work: Work) -> None:
    for number, order in ground.orders.items() if work.travels else ():
        applies = not order.trains and not (order.begins and ground.now < order.begins)
        pieces = {frozenset(pair) for pair in pairwise(order.way)}
        is_there = any(spot[0] in pieces for spot in work.spots) and order.barred_track is None
        if applies and is_there and number not in work.orders:
            raise AccidentError("a spärrfärd lacks an order", f"{name} lacks {number}")


def _check_line(ground: Ground, train: Train, spots: list[Spot]) -> None:
    for name, _ in ground.works_on(spots, train):
        raise AccidentError("a train is let towards a danger", f"{train.number} towards {name}")
    for alarm in ground.alarms.values():
        if alarm.train == train.number or any(spot[0] in alarm.pieces for spot in spots):
            raise AccidentError("a train is let go in an emergency", train.number)


def _holds_along(ground: Ground, order: Order, way: Way, track: str) -> bool:
    held = set(pairwise(order.way))
    held |= set() if order.one_way else set(pairwise(order.way[::-1]))
    barred = order.barred_track or ""
    return any(
        ground.line.same_track((frozenset(pair), track), (frozenset(pair), barred))
        for pair in held.intersection(pairwise(way))
    )


def _check_has(ground: Ground, train: Train, number: str, order: Order) -> None:
    is_for_it = not order.trains or train.number in order.trains
    has_begun = order.begins is None or order.begins <= ground.now
    if is_for_it and has_begun and number not in train.orders:
        raise AccidentError("a train lacks an order", f"{train.number} lacks {number}")


def _check_may_run(ground: Ground, train: Train, way: Way, goal: int) -> None:
    for cancelled in ground.cancellations.values():
        is_this_run = cancelled.train == train.number and cancelled.day in (None, train.day)
        if is_this_run and any(frozenset(pair) in cancelled.pieces for pair in pairwise(way)):
            raise AccidentError("a cancelled train runs", train.number)
    if train.may_run_to is not None and goal > train.may_run_to:
        raise AccidentError("a train runs without a tågorder", train.number)


def _check_meets(ground: Ground, train: Train, calls: range) -> None:
    for meet in train.meets:
        if meet.call not in calls or meet.released_by & train.orders:
            continue
        awaited = ground.trains[meet.awaited]
        is_cancelled = any(
            cancelled.train == awaited.number and number in train.orders
            for number, cancelled in ground.cancellations.items()
        )
        # An order names no day, so a later train of the number will do for one that never came.
        alike = [t for t in ground.trains.values() if t.number == awaited.number]
        is_given_up = meet.order and awaited.state != "running"
        later = [t for t in alike if t.due > awaited.due and is_given_up]
        has_come = any(each.has_reached(meet.awaited_call) for each in (awaited, *later))
        if not is_cancelled and not has_come:
            detail = f"{train.number} from {awaited.number} at {train.route[meet.call]}"
            raise AccidentError("a train leaves its meet", detail)
