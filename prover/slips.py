"""The mistakes that one person may make, once: what they write, and what really happens."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Any

from prover import people
from prover.bounds import DOWN, FOLLOWER, Bound
from prover.ground import PLACES, SITES, Ground, Train
from prover.people import CAUSE, SUPERVISOR, Attempt, Effect, Truth, ways

Data = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Mistake:
    # With no command, it is only something that is said or done.
    attempt: Attempt
    # The train that it sends off, and between which places.
    sends: tuple[str, str, str] | None = None


@dataclass(frozen=True, slots=True)
class Slip:
    kind: str
    what: str
    bound: Bound
    mistakes: Callable[[Bound], Iterator[Mistake]]
    is_made_first: bool = False


_SMALL = Bound("", sites=(), may_unstaff=False, answers_at_once=True, recorded_authority=True)
M_TRAINS, H_TRAINS = _SMALL, replace(_SMALL, system="H")
M_STAFFING = replace(_SMALL, may_unstaff=True, recorded_authority=False)
M_WORK = replace(_SMALL, trains=(DOWN,), sites=("AB",), places="AB")
M_TWO_SITES = replace(M_WORK, places="ABC")
M_ORDER = replace(_SMALL, trains=(DOWN, FOLLOWER), restriction="standing", places="AB")
M_LEFT = replace(M_WORK, restriction="left")
DOUBLE_WORK = replace(M_WORK, system="H", double_track=True)


def _named(kind: str, train: str, origin: str, target: str) -> Data:
    return {"type": kind, "train": train, "from": origin, "to": target}


def _reporting_in(bound: Bound, train: str, origin: str, target: str) -> Data:
    if bound.system == "H":
        return _named("arrive", train, origin, target)
    return _named("train_in", train, origin, target) | {"basis": "seen"}


def _is_short_of(train: Train, origin: str, target: str) -> Truth:
    return lambda g: (
        g.train(train.name).beyond(PLACES[origin]) > 0 > g.train(train.name).beyond(PLACES[target])
    )


def _stands(train: Train, place: str) -> Truth:
    return lambda g: (
        g.train(train.name).position == PLACES[place] and not g.train(train.name).stabled
    )


def _both(one: Truth, other: Truth) -> Truth:
    return lambda ground: one(ground) and other(ground)


def _saying(fact: str) -> Effect:
    return lambda ground: ground.knowing(fact)


def _sending(train: Train, way: tuple[str, str], written: Data) -> Mistake:
    def go(ground: Ground) -> Ground:
        return ground.having(ground.train(train.name)._replace(permitted=True))

    def is_next(ground: Ground) -> bool:
        guarded = ground.stretch_at(PLACES[way[0]] + train.heading)
        is_its_way = guarded is not None and set(guarded) == {PLACES[end] for end in way}
        return is_its_way and not ground.train(train.name).permitted

    attempt = Attempt(way[0], written, _both(_stands(train, way[0]), is_next), go)
    return Mistake(attempt, (train.name, *way))


def _other_train_in(bound: Bound) -> Iterator[Mistake]:
    for came, named in permutations(bound.trains, 2):
        for origin, target in ways(bound, named):
            is_possible = _both(_stands(came, target), _is_short_of(named, origin, target))
            yield Mistake(
                Attempt(target, _reporting_in(bound, named.name, origin, target), is_possible)
            )


def _other_train_let_go(bound: Bound) -> Iterator[Mistake]:
    for goes, named in permutations(bound.trains, 2):
        for way in ways(bound, goes):
            for written in (each for each in ways(bound, named) if each[0] == way[0]):
                yield _sending(goes, way, _named("authority", named.name, *written))


def _other_direction(bound: Bound) -> Iterator[Mistake]:
    for train in bound.trains:
        for way in ways(bound, train):
            backwards = [(b, a) for a, b in ways(bound, train)]
            for written in (each for each in backwards if each[0] == way[0]):
                yield _sending(train, way, _named("authority", train.name, *written))
            if bound.system == "M":
                yield Mistake(Attempt(way[0], _named("line_clear", train.name, *way[::-1])))


def _train_in_on_other_section(bound: Bound) -> Iterator[Mistake]:
    for train in bound.trains:
        for origin, target in ways(bound, train):
            for other in PLACES.keys() - {origin, target}:
                written = _reporting_in(bound, train.name, other, target)
                yield Mistake(Attempt(target, written, _stands(train, target)))


def _blocking(**site: str) -> Callable[[Bound], Iterator[Mistake]]:
    def mistakes(bound: Bound) -> Iterator[Mistake]:
        where = {"from": "A", "to": "B"} | {key.rstrip("_"): value for key, value in site.items()}
        yield Mistake(Attempt("B", {"type": "block", "cause": CAUSE, "kind": bound.kind, **where}))

    return mistakes


def _in_too_early(bound: Bound) -> Iterator[Mistake]:
    for train in bound.trains:
        for way in ways(bound, train):
            written = _reporting_in(bound, train.name, *way)
            yield Mistake(Attempt(way[1], written, _is_short_of(train, *way)))


def _driver_in_too_early(bound: Bound) -> Iterator[Mistake]:
    for train in bound.trains:
        for way in ways(bound, train):
            report = {"type": "arrival_report", "train": train.name, "place": way[1]}
            said = _saying(people.said_in(train.name, way[1]))
            written = report if bound.links else {}
            yield Mistake(Attempt(f"driver {train.name}", written, _is_short_of(train, *way), said))


def _misplacing(bound: Bound) -> Iterator[Mistake]:
    for train in bound.trains:
        for real, said in permutations(("before", "at", "past"), 2):
            is_so = _both(
                people.lies(train.name, real), _is_short_of(train, *"AC"[:: train.heading])
            )
            written = {"type": "staff", "place": "B", "train_position": said}
            yield Mistake(Attempt("B", written, is_so, people.becomes("B", "staffed")))


def _is_short_of_the_site(ground: Ground) -> bool:
    return PLACES["A"] < ground.train(DOWN.name).position < SITES["AB"]


def _starting_in_front(bound: Bound) -> Iterator[Mistake]:
    start = {"type": "start", "cause": CAUSE, "after_train": DOWN.name}
    is_possible = _both(people.may_start(bound), _is_short_of_the_site)
    yield Mistake(Attempt("A", start, is_possible, people.begin_work("AB")))


def _seeing_it_pass(bound: Bound) -> Iterator[Mistake]:
    seen = people.giving_site(bound, "AB") | {"after_train": DOWN.name}
    said = _saying(people.said_past(DOWN.name))
    yield Mistake(Attempt(SUPERVISOR, seen if bound.links else {}, _is_short_of_the_site, said))


def _is_working(ground: Ground) -> bool:
    return ground.working is not None


def _ending(bound: Bound) -> Iterator[Mistake]:
    yield Mistake(Attempt("A", {"type": "end", "cause": CAUSE}, _is_working))


def _handing_back(bound: Bound) -> Iterator[Mistake]:
    """Those who are left on the track stay there, whoever ends the work."""

    def forget(ground: Ground) -> Ground:
        return ground.knowing(people.LEFT_BEHIND)

    written = {"type": "hand_back", "cause": CAUSE} if bound.links else {}
    yield Mistake(Attempt(SUPERVISOR, written, _is_working, forget))


def _lifting_unordered(bound: Bound) -> Iterator[Mistake]:
    def is_unordered(ground: Ground) -> bool:
        return ground.is_restricted and people.ORDERED not in ground.known

    yield Mistake(Attempt("A", {"type": "lift", "from": "A", "to": "B"}, is_unordered))


def _going_astray(bound: Bound) -> Iterator[Mistake]:
    yield Mistake(Attempt(SUPERVISOR, {}, effect=_saying(people.ASTRAY)))


def _undelivered(*, by_the_driver: bool) -> Callable[[Bound], Iterator[Mistake]]:
    def mistakes(bound: Bound) -> Iterator[Mistake]:
        written = people.delivery(DOWN.name, by_link=bound.links and by_the_driver)
        yield Mistake(Attempt(*written, lambda ground: not ground.train(DOWN.name).has_order))

    return mistakes


_ONE_TRAIN_ORDER = replace(M_ORDER, trains=(DOWN,))

SLIPS = (
    Slip(
        "Wrong train",
        "Train in is written for another than the one that came",
        M_TRAINS,
        _other_train_in,
    ),
    Slip(
        "Wrong train",
        "One train gets authority in the book, and the one that it meets is let go (M)",
        M_TRAINS,
        _other_train_let_go,
    ),
    Slip("Wrong train", "The same in system H", H_TRAINS, _other_train_let_go),
    Slip(
        "Wrong train",
        "The same, but it is a train behind it that lacks an order (M)",
        M_ORDER,
        _other_train_let_go,
    ),
    Slip(
        "Wrong direction",
        "Clear or authority is written for the other direction (M)",
        M_TRAINS,
        _other_direction,
    ),
    Slip(
        "Wrong direction",
        "Authority is written for the other direction (H)",
        H_TRAINS,
        _other_direction,
    ),
    Slip(
        "Wrong section",
        "Train in is written for the other section",
        M_TRAINS,
        _train_in_on_other_section,
    ),
    Slip(
        "Wrong section",
        "The section next to the work is blocked",
        M_TWO_SITES,
        _blocking(from_="B", to="C"),
    ),
    Slip(
        "Wrong track",
        "The other track of a double line is blocked",
        DOUBLE_WORK,
        _blocking(track="N"),
    ),
    Slip("Train in too early", "The dispatcher writes it", M_TRAINS, _in_too_early),
    Slip(
        "Train in too early",
        "The driver reports it, and the dispatcher cannot see the train",
        M_TRAINS,
        _driver_in_too_early,
    ),
    Slip(
        "Wrong train position",
        "A place is staffed, with the train said to be on its other side or at it",
        M_STAFFING,
        _misplacing,
    ),
    Slip(
        "Wrong train position",
        "The dispatcher starts work behind a train that has not passed",
        M_WORK,
        _starting_in_front,
    ),
    Slip("Wrong train position", "The supervisor says that it has passed", M_WORK, _seeing_it_pass),
    Slip("Work ended too early", "The dispatcher ends it", M_WORK, _ending),
    Slip(
        "Work ended too early",
        "The supervisor hands back with someone still on the track",
        M_WORK,
        _handing_back,
    ),
    Slip(
        "Work ended too early",
        "The block is lifted with no order for a restriction that was left",
        M_LEFT,
        _lifting_unordered,
    ),
    Slip(
        "Wrong site",
        "The party goes to the next section",
        M_TWO_SITES,
        _going_astray,
        is_made_first=True,
    ),
    Slip(
        "Order not delivered",
        "The dispatcher marks it as delivered",
        _ONE_TRAIN_ORDER,
        _undelivered(by_the_driver=False),
    ),
    Slip(
        "Order not delivered",
        "The driver signs for it without taking it in",
        _ONE_TRAIN_ORDER,
        _undelivered(by_the_driver=True),
    ),
)
