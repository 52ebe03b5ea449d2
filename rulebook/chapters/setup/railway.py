"""SET: the railway's layout and timetable, which are entries like any other."""

from copy import copy
from datetime import datetime

from msgspec.structs import replace

from rulebook import layout as layouts
from rulebook import timetable as timetables
from rulebook.case import Case
from rulebook.chapters.orders.retiring import forget, orders_in_force
from rulebook.command import Command
from rulebook.layout import Layout, Link, Stretch, links_of
from rulebook.meeting import open_meets
from rulebook.moments import Replanning
from rulebook.records import (
    Announcement,
    BaliseFault,
    Block,
    Cause,
    Contact,
    Deviation,
    Doubt,
    Duty,
    Emergency,
    Exchange,
    Hold,
    Matter,
    Measure,
    Meet,
    MissingTrainOrder,
    Note,
    Order,
    OrderMeasure,
    Passage,
    Post,
    Reminder,
    Request,
    Stabled,
    Visit,
    Watch,
)
from rulebook.rules import rule
from rulebook.staffed import is_external, is_staffed
from rulebook.state import State, address_of
from rulebook.text import Text
from rulebook.timetable import Call, Timetable
from rulebook.topology import Topology
from rulebook.ways import traced

SET_1 = rule(
    "SET-1",
    "product",
    "Järnvägen och tidtabellen ska hänga ihop.",
    "The layout and the timetable must be consistent.",
)
SET_2 = rule(
    "SET-2",
    "product",
    "Järnvägen ändras inte där linjen används. Ett inställt tåg på väg behåller sin plan.",
    "The layout is not changed where the line is in use. A cancelled train keeps its plan.",
)

FAULTS_SHOWN = 20


class SetLayout(Command, frozen=True, kw_only=True):
    """The railway's places and lines, whole. It is the first entry of every journal.

    A `timetable` replaces the one in force at the same stroke.
    """

    title = Text("Järnvägens utformning", "Layout")
    roles = ("administrator",)
    layout: Layout
    timetable: Timetable | None = None

    def judge(self, case: Case) -> None:
        new = self.layout
        case.say(f"Järnvägen fastställs med {len(new.places)} platser", new.name)
        for _, text in list(layouts.faults(new))[:FAULTS_SHOWN]:
            case.refuse(SET_1, *text)
        if case.findings:
            return
        changed, links = _changed_places(case.layout, new), _changed_links(case.layout, new)
        posts = {post: _carried_over(case.layout, new, post) for post in case.state.all(Post)}
        topology = Topology(new, {post.place: kept for post, kept in posts.items() if kept})
        changed |= {
            p for p, post in case.state.topology.posts.items() if topology.posts.get(p) != post
        }
        past = _over_and_done(case)
        _check_not_in_use(case, case.state.changing(drop=map(address_of, past)), changed, links)
        for post, kept in posts.items():
            if kept is None:
                case.drop(post)
            elif kept != post:
                case.put(kept)
        after = case.state.with_layout(new)
        for path in after.topology.ambiguous:
            span = new.span(path)
            case.refuse(
                SET_1,
                f"Mer än en bevakningssträcka skulle heta {span}",
                f"More than one section would be called {span}",
            )
        for duty in case.state.all(Duty):
            if not is_staffed(after, duty.place) or is_external(after, duty.place):
                name = case.name(duty.place)
                case.refuse(SET_2, f"Någon tjänstgör i {name}", f"Someone is on duty at {name}")
        _move_along(case, past, new)
        _drop_what_has_no_place(case, after)
        case.drop(
            *(r for r in case.state.all(Request) if r.address[0] not in after.topology.sections)
        )
        _replan(case, after, self.timetable or case.state.timetable)
        case.concerns(place for place in case.layout.adjacent if place in changed)


def _carried_over(old: Layout, new: Layout, post: Post) -> Post | None:
    """A place stays staffed as it is. A new line finds an unstaffed junction closed towards it."""
    place = post.place
    if place not in new.places or old.places[place].type != new.places[place].type:
        return None
    now_toward = {
        way[1]: other for other in old.adjacent[place] for way in traced(new, (place, other))[:1]
    }
    lines = new.adjacent[place]
    closed = [p for p in lines if now_toward.get(p) in post.closed_toward]
    if post.staffing == "unstaffed" and len(lines) - len(closed) > 2:
        by_age = sorted((p for p in lines if p not in closed), key=lambda p: p not in now_toward)
        closed += by_age[2:]
    return (
        post
        if set(closed) == set(post.closed_toward)
        else replace(post, closed_toward=tuple(closed))
    )


def _joins_differ(old: Layout, new: Layout, place: str) -> bool:
    return set(old.adjacent[place]) != set(new.adjacent[place]) or (
        old.places[place].type != new.places[place].type
    )


def _changed_places(old: Layout, new: Layout) -> set[str]:
    if (old.rules, old.timezone) != (new.rules, new.timezone):
        return set(old.places)
    return {
        key
        for key, place in old.places.items()
        if new.places.get(key) != place or _joins_differ(old, new, key)
    }


def _changed_links(old: Layout, new: Layout) -> set[Link]:
    def traits(layout: Layout, one: Link) -> object:
        line = layout.line_of.get(one)
        return line and (
            (line.system, line.tracks, line.block_signals, line.after_train),
            line.places.index(one[0]) < line.places.index(one[1]),
            layout.km_between(*one),
        )

    return {one for one in old.line_of if traits(old, one) != traits(new, one)}


def _in_use(state: State, now: datetime) -> list[Stretch]:
    def way(one: str, other: str) -> Stretch:
        section = state.topology.between(one, other)
        return section.path if section else (one, other)

    sites = [block.site for block in state.all(Block)] + [p.site for p in state.all(Passage)]
    sites += [site for cause in state.all(Cause) for site in cause.lifted]
    return [
        *(way(hold.origin, hold.target) for hold in state.all(Hold)),
        *(site.ends if site.is_place else way(*site.ends) for site in sites),
        *(record.stretch for record in state.all(Order)),
        *(record.stretch for record in state.all(Deviation)),
        *(record.stretch for record in state.all(Watch)),
        *(stretch for record in state.all(Emergency) for stretch in record.stretches),
        *((x.place,) for x in state.all(Exchange) if not x.countersign),
        *(line for record in state.all(Emergency) for line in record.lines),
        *(record.stretch for record in state.all(MissingTrainOrder) if not record.ended_at),
        *((visit.place,) for visit in state.all(Visit) if visit.status == "admitted"),
        *((meet.place,) for meet in open_meets(state, now)),
        *(
            (r.place,)
            for r in state.records()
            if isinstance(r, Measure | Reminder | Contact | Doubt)
        ),
    ]


def _check_not_in_use(case: Case, state: State, places: set[str], links: set[Link]) -> None:
    for stretch in _in_use(state, case.now):
        if places.intersection(stretch) or links & links_of(stretch):
            span = case.layout.span(stretch)
            case.refuse(
                SET_2,
                f"{span} ändras men används: där finns tåg, avspärrning, order eller öppen anmälan",
                f"{span} would change but is in use by a train, block, order or open exchange",
            )


def _over_and_done(case: Case) -> list[Order]:
    """They do not keep a line from changing. They are still kept, in case the clock is wrong."""
    in_force = orders_in_force(case.state, case.now)
    return [order for order in case.state.all(Order) if order not in in_force]


def _move_along(case: Case, orders: list[Order], layout: Layout) -> None:
    for order in orders:
        stretch, calls = _what_remains(order, layout)
        parts = traced(layout, stretch) if len(stretch) > 1 else [stretch]
        way = (*stretch[:1], *(place for part in parts for place in part[1:]))
        places = {*way, *(call.place for call in calls)}
        if not parts or len(set(way)) < len(way) or not places <= layout.places.keys():
            forget(case, order)
        elif (way, calls) != (order.stretch, order.calls):
            case.update(order, stretch=way, calls=calls)


def _what_remains(order: Order, layout: Layout) -> tuple[Stretch, tuple[Call, ...]]:
    """A train left standing keeps its plan and its cancellation on the rest of the line."""
    stretch = tuple(place for place in order.stretch if place in layout.places)
    calls = tuple(call for call in order.calls if call.place in layout.places)
    if order.kind in ("cancel_train", "extra_train") and len(stretch) > 1 and len(calls) != 1:
        return stretch, calls
    return order.stretch, order.calls


def _drop_what_has_no_place(case: Case, after: State) -> None:
    state, layout = case.state, after.layout
    for record in state.records():
        is_local = isinstance(
            record, Visit | Stabled | Note | Announcement | Meet | OrderMeasure | Exchange | Matter
        )
        if (is_local and record.place not in layout.places) or (
            isinstance(record, BaliseFault | MissingTrainOrder)
            and not links_of(record.stretch) <= layout.line_of.keys()
        ):
            case.drop(record)
        elif isinstance(record, Matter) and not set(record.stretch) <= layout.places.keys():
            case.update(record, stretch=(record.place,))


def _replan(case: Case, after: State, timetable: Timetable) -> None:
    layout, after.timetable = after.layout, timetable
    found = (t for x in timetable.trains for _, t in timetables.faults(layout, x.train, x.calls))
    for _, text in zip(range(FAULTS_SHOWN), found, strict=False):
        case.refuse(SET_1, f"Tidtabellen: {text.sv}", f"The timetable: {text.en}")
    if not case.findings:
        case.announce(Replanning(after))


class SetTimetable(Command, frozen=True, kw_only=True):
    """The whole timetable. It replaces the one before."""

    title = Text("Tidtabell", "Timetable")
    roles = ("administrator", "controller")
    timetable: Timetable

    def judge(self, case: Case) -> None:
        _replan(case, copy(case.state), self.timetable)
        case.say(f"Tidtabellen fastställs med {len(self.timetable.trains)} tåg")
