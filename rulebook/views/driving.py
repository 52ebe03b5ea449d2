"""What lies ahead of a linked driver: the way, its orders, and the arrival to report."""

from datetime import datetime
from itertools import groupby, pairwise

from rulebook.chapters.field.driver import is_for_driver
from rulebook.chapters.orders.holding import delivery_to
from rulebook.chapters.orders.retiring import orders_in_force
from rulebook.chapters.orders.scope import covers, meet_trains
from rulebook.chapters.trains.holds import holds_of
from rulebook.chapters.trains.turnback import way_on
from rulebook.gate import Entering
from rulebook.layout import Stretch, links_of
from rulebook.records import Order, RunLink
from rulebook.runs import Run
from rulebook.state import State
from rulebook.topology import Section, Topology


def stands_at(run: Run, link: RunLink) -> str | None:
    """By the book, or by the driver's own report."""
    if run.stages:
        return run.place if not run.is_out or run.place in link.reported else None
    return run.plan.path[0] if run.plan else link.place


def ways_ahead(state: State, run: Run, link: RunLink) -> list[Stretch]:
    """One for each section. With no plan: those that it holds, or else may go on to."""
    topology = state.topology
    ways = [run.stages[-1].path] if run.is_out else []
    if run.plan:
        pairs = pairwise(run.plan.path[run.reached :])
        for _, same in groupby(pairs, lambda pair: _heading(topology, pair)):
            own = list(same)
            ways.append((own[0][0], *(place for _, place in own)))
        return ways
    for hold in holds_of(state, run.train):
        if not hold.out_entry and (section := topology.between(hold.origin, hold.target)):
            ways.append(way_on(section, hold, run.train))
    place = stands_at(run, link)
    if place and place in topology.posts and not any(way[:1] == (place,) for way in ways):
        came = run.stages[-1].path if run.stages else ()
        onward = (s.seen_from(place) for s in topology.ending_at(place) if not s.overlaps(came))
        ways += onward
    return [way for way in ways if way]


def _heading(topology: Topology, pair: Stretch) -> tuple[Section, str] | None:
    return next(((s, s.entry_end(pair)) for s in topology.along(pair)), None)


def orders_of_run(state: State, run: Run, ways: list[Stretch], now: datetime) -> list[Order]:
    """In the order in which they are reached. Those that name the train come first."""
    steps = []
    for way in ways:
        for section in state.topology.along(way)[:1]:
            track = section.normal_track(section.entry_end(way))
            steps.append(Entering(step="leave", way=way, section=section, track=track, run=run))
            steps.append(Entering(step="come_in", way=way[-1:], run=run))
    found = []
    for order in (o for o in orders_in_force(state, now) if is_for_driver(state, o, run, now)):
        if run.train in (*meet_trains(state, order, now), *order.trains):
            found.append((-1, order))
        elif reached := [n for n, step in enumerate(steps) if covers(state, order, step)]:
            found.append((reached[0], order))
    return [order for _, order in sorted(found, key=lambda pair: pair[0])]


def is_unsigned(state: State, order: Order, run: Run, ways: list[Stretch], now: datetime) -> bool:
    """A train that comes back over a section needs its orders again."""
    delivery = delivery_to(state, order.number, run, now)
    if delivery is None or (order.signalling == "none" and not delivery.speed_set):
        return True
    return any(not links_of(way).isdisjoint(delivery.spent) for way in ways[run.is_out :])


def to_report(run: Run, link: RunLink) -> list[str]:
    """The places along the stage that it is out on."""
    path = run.stages[-1].path[1:] if run.is_out else ()
    return [] if run.place in link.reported else [p for p in path if p not in link.reported]


def lacks_clear(state: State, run: Run, link: RunLink) -> str | None:
    """The place where it stands, if it can only go on in system M and has no line clear."""
    place = stands_at(run, link)
    onward = [way for way in ways_ahead(state, run, link)[run.is_out :] if way[0] == place]
    sections = [section for way in onward for section in state.topology.along(way)]
    holds = holds_of(state, run.train)
    has_clear = any(h.origin == place and h.clear_entry and not h.recall_entry for h in holds)
    is_returning = any(hold.return_train == run.train for hold in holds)
    needs_it = bool(sections) and all(section.system == "M" for section in sections)
    return place if needs_it and not (has_clear or is_returning) else None
