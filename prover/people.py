"""What people may try, and what each accepted command makes happen on the ground.

They try every command at every moment. They are careless, but they do not lie: a fact is
reported, and a check confirmed, only when it is true of the ground.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from prover.bounds import Bound
from prover.ground import PLACES, SITES, Ground, Train

Truth = Callable[[Ground], bool]
Effect = Callable[[Ground], Ground]

CAUSE = "W"


def always(_: Ground) -> bool:
    return True


def nothing(ground: Ground) -> Ground:
    return ground


@dataclass(frozen=True, slots=True, eq=False)
class Attempt:
    by: str
    command: dict[str, Any]
    is_true: Truth = always
    effect: Effect = nothing
    # The dispatcher asks the journal, and acts on a yes without writing anything.
    is_only_asked: bool = False


def attempts(bound: Bound) -> list[Attempt]:
    found = [
        a
        for train in bound.trains
        for way in _ways(bound, train)
        for a in _train(bound, train, *way)
    ]
    return found + list(_work(bound)) + list(_staffing(bound))


def _sections(bound: Bound) -> list[tuple[str, str]]:
    return [ends for ends in combinations("ABC", 2) if bound.system == "M" or ends != ("A", "C")]


def _ways(bound: Bound, train: Train) -> list[tuple[str, str]]:
    return [ends if train.heading > 0 else (ends[1], ends[0]) for ends in _sections(bound)]


def is_held_back(ground: Ground, name: str, origin: str) -> bool:
    """The train has no authority from the place, and has not left on one."""
    train = ground.train(name)
    return origin not in train.unreported and not (
        train.permitted and train.position == PLACES[origin]
    )


def _train(bound: Bound, first: Train, origin: str, target: str) -> Iterator[Attempt]:
    name, start, goal = first.name, PLACES[origin], PLACES[target]

    def command(kind: str, **more: Any) -> dict[str, Any]:
        return {"type": kind, "train": name, "from": origin, "to": target, **more}

    def changed(**fields: Any) -> Effect:
        return lambda ground: ground.having(ground.train(name)._replace(**fields))

    def stands(ground: Ground) -> bool:
        return ground.train(name).position == start

    def reported(ground: Ground) -> Ground:
        return changed(unreported=ground.train(name).unreported - {origin})(ground)

    def has_left(ground: Ground) -> bool:
        return origin in ground.train(name).unreported

    def is_in(ground: Ground) -> bool:
        return ground.train(name).beyond(goal) >= 0

    go, stay = changed(permitted=True), changed(permitted=False)
    if bound.recorded_authority:
        yield Attempt(origin, command("authority"), stands, go)
    yield Attempt(
        origin, command("revoke_authority"), lambda g: stands(g) and g.train(name).permitted, stay
    )
    if bound.setting_back:
        yield Attempt(origin, command("recall", what="out"), stands, stay)
    if bound.system == "H":
        yield Attempt(origin, command("depart", deviation="It has left"), has_left, reported)
        yield Attempt(target, command("arrive"), is_in)
        return
    yield Attempt(target, command("line_clear"))
    for other in bound.trains if bound.conditional_clear else ():
        if other.name != name:
            yield Attempt(target, command("line_clear", after=other.name))
    yield Attempt(origin, command("train_out"), stands, go, is_only_asked=True)
    yield Attempt(origin, command("train_out", deviation="It has left"), has_left, reported)
    yield Attempt(target, command("train_in", basis="seen"), is_in)
    yield Attempt(target, command("recall", what="clear"))
    yield Attempt(origin, command("recall", what="clear"), lambda g: is_held_back(g, name, origin))
    if origin == "B":
        stable = {"type": "stable", "train": name, "place": "B"}
        yield Attempt(
            "B", stable, lambda g: stands(g) and not g.train(name).permitted, changed(stabled=True)
        )


def _work(bound: Bound) -> Iterator[Attempt]:
    cause = {"cause": CAUSE}
    for site in bound.sites:
        for ends in _sections(bound):
            section = {"from": ends[0], "to": ends[1]}
            for end in ends:
                yield Attempt(end, {"type": "lift", **section})
                if PLACES[ends[0]] < SITES[site] < PLACES[ends[1]]:
                    block = {"type": "block", "kind": bound.kind, **cause, **section}
                    yield Attempt(end, block)
                    if set(ends) != set(site):
                        yield Attempt(end, block | {"limits": list(site)})
        yield from _starts(bound, site)
    for place in PLACES if bound.sites else ():
        yield Attempt(place, {"type": "measure", "kind": "signal", **cause})
        yield Attempt(place, {"type": "remove_measure", "kind": "signal", **cause})
        yield Attempt(place, {"type": "end", **cause}, effect=lambda g: g._replace(working=None))


def _starts(bound: Bound, site: str) -> Iterator[Attempt]:
    def begin(ground: Ground) -> Ground:
        return ground._replace(working=site)

    def has_passed(name: str) -> Truth:
        return lambda ground: ground.train(name).beyond(SITES[site]) > 0

    start = {"type": "start", "cause": CAUSE}
    for place in PLACES:
        yield Attempt(place, start, effect=begin)
        for train in bound.trains:
            yield Attempt(place, start | {"after_train": train.name}, has_passed(train.name), begin)


def _staffing(bound: Bound) -> Iterator[Attempt]:
    def becomes(place: str, state: str) -> Effect:
        return lambda g: g._replace(
            unstaffed=g.unstaffed - {place} | ({place} if state == "unstaffed" else set()),
            closed=g.closed - {place} | ({place} if state == "closed" else set()),
        )

    def lies(name: str, position: str) -> Truth:
        sign = {"before": -1, "at": 0, "past": 1}[position]
        return lambda g: max(-1, min(1, g.train(name).beyond(PLACES["B"]))) == sign

    if bound.system == "M":
        staff = {"type": "staff", "place": "B"}
        yield Attempt("B", {"type": "unstaff", "place": "B"}, effect=becomes("B", "unstaffed"))
        yield Attempt("B", staff, effect=becomes("B", "staffed"))
        for train in bound.trains:
            for position in ("before", "at", "past"):
                # `about` is ours: the attempt is made only for the train that the journal has out.
                told = staff | {"train_position": position, "about": train.name}
                yield Attempt("B", told, lies(train.name, position), becomes("B", "staffed"))
    for place in bound.may_close:
        yield Attempt(place, {"type": "close", "place": place}, effect=becomes(place, "closed"))
        if place != "B":
            yield Attempt(
                place, {"type": "staff", "place": place}, effect=becomes(place, "staffed")
            )
    for state in ("staffed", "unstaffed") if bound.may_close else ():
        yield Attempt("B", {"type": "announce_staffing", "place": "B", "state": state})
