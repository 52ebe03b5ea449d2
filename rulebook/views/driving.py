"""What lies ahead of a linked driver: the way, its orders, and the arrival to report."""

from datetime import datetime
from itertools import groupby, pairwise

from rulebook.chapters.field.driver import is_for_driver
from rulebook.chapters.orders.holding import delivery_to
from rulebook.chapters.orders.retiring import orders_in_force
from rulebook.chapters.orders.scope import covers, meet_trains
from rulebook.chapters.trains.holds import holds_of, holds_track
from rulebook.chapters.trains.turnback import way_on
from rulebook.gate import Entering
from rulebook.layout import Stretch, links_of
from rulebook.records import Hold, Order, RunLink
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


def is_unsigned(state: State, order: Order, run: Run, link: RunLink, now: datetime) -> bool:
    """A new driver reads them too, and so does one who comes back over a section."""
    delivery = delivery_to(state, order.number, run, now)
    if delivery is None or delivery.entry < link.entry:
        return True
    if order.signalling == "none" and not delivery.speed_set:
        return True
    ways = ways_ahead(state, run, link)
    return any(not links_of(way).isdisjoint(delivery.spent) for way in ways[run.is_out :])


def to_report(run: Run, link: RunLink) -> list[str]:
    """The places along the stage that it is out on."""
    path = run.stages[-1].path[1:] if run.is_out else ()
    return [] if run.place in link.reported else [p for p in path if p not in link.reported]


def lacks_clear(state: State, run: Run, link: RunLink) -> str | None:
    """The place where it stands, if the book speaks against its leaving.

    In system H an authority need not be written, so there it takes one written for another train.
    """
    place = stands_at(run, link)
    onward = [way for way in ways_ahead(state, run, link)[run.is_out :] if way[0] == place]
    sections = [section for way in onward for section in state.topology.along(way)]
    waiting = [
        h for h in state.all(Hold) if h.origin == place and holds_track(h) and not h.out_entry
    ]
    has_its_own = any(hold.train == run.train and not hold.recall_entry for hold in waiting)
    is_returning = any(hold.return_train == run.train for hold in holds_of(state, run.train))
    is_anothers = any(hold.authority == "given" for hold in waiting)
    needs_it = bool(sections) and (is_anothers or all(each.system == "M" for each in sections))
    return place if needs_it and not (has_its_own or is_returning) else None


def sent_toward(state: State, run: Run) -> list[str]:
    """Where the book is about to send it, unless that is by its plan."""
    planned = set(pairwise(run.plan.path)) if run.plan else set()
    holds = [h for h in holds_of(state, run.train) if holds_track(h) and not h.out_entry]
    ways = (state.topology.sections[hold.address[0]].seen_from(hold.origin) for hold in holds)
    return [way[-1] for way in ways if way[:2] not in planned]


def would_object(state: State, run: Run, link: RunLink, way: Stretch, now: datetime) -> bool:
    """Whether the driver's page speaks against setting out on this way."""
    elsewhere = sent_toward(state, run)
    orders = orders_of_run(state, run, [way], now)
    return (
        lacks_clear(state, run, link) == way[0]
        or (bool(elsewhere) and way[-1] not in elsewhere)
        or any(is_unsigned(state, order, run, link, now) for order in orders)
    )
