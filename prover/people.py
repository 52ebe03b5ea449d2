"""What people may try, and what each accepted command makes happen on the ground.

They try every command at every moment. They are careless, but they do not lie: a fact is
reported, and a check confirmed, only when it is true of the ground.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from prover.bounds import Bound
from prover.ground import NAMES, PLACES, SITES, Ground, Train

Truth = Callable[[Ground], bool]
Effect = Callable[[Ground], Ground]

CAUSE = "W"
SUPERVISOR = f"supervisor {CAUSE}"
ORDER = {"type": "issue_order", "order": "1", "kind": "speed", "speed": 40, "from": "A", "to": "B"}
# What the ground's people may know, or think that they know.
ASTRAY, LINKED, ORDERED = "the party is on the other leg", "it has a link", "the order is issued"
LEFT_BEHIND = "someone has been forgotten on the track"


def said_in(train: str, place: str) -> str:
    return f"{train} is in at {place}"


def said_past(train: str) -> str:
    return f"{train} has passed the site"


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
        for way in ways(bound, train)
        for a in _train(bound, train, *way)
    ]
    return [*found, *_work(bound), *_staffing(bound), *_orders(bound), *_supervisor(bound)]


def opening(bound: Bound) -> list[Attempt]:
    """What is in the book before the search begins."""
    links = [
        Attempt(NAMES[train.position], {"type": "link", "train": train.name, "name": "LF"})
        for train in bound.trains
    ]
    return [Attempt("TL", ORDER)] * (bound.restriction == "standing") + links * bound.links


def sections(bound: Bound) -> list[tuple[str, str]]:
    return [
        ends for ends in combinations(bound.places, 2) if bound.system == "M" or ends != ("A", "C")
    ]


def ways(bound: Bound, train: Train) -> list[tuple[str, str]]:
    return [ends if train.heading > 0 else (ends[1], ends[0]) for ends in sections(bound)]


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
        # One that is stabled has lost its link, and is not to run without.
        train = ground.train(name)
        return train.position == start and not (bound.links and train.stabled)

    def reported(ground: Ground) -> Ground:
        return changed(unreported=ground.train(name).unreported - {origin})(ground)

    def has_left(ground: Ground) -> bool:
        return origin in ground.train(name).unreported

    def is_in(ground: Ground) -> bool:
        return ground.train(name).beyond(goal) >= 0 or said_in(name, target) in ground.known

    go, stay = changed(permitted=True), changed(permitted=False)
    if bound.recorded_authority:
        yield Attempt(origin, command("authority"), stands, go)
    yield Attempt(
        origin, command("revoke_authority"), lambda g: stands(g) and g.train(name).permitted, stay
    )
    if bound.links:
        report = {"type": "arrival_report", "train": name, "place": target}
        yield Attempt(f"driver {name}", report, lambda g: g.train(name).position == goal)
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


def leave_the_track(bound: Bound) -> Effect:
    def leave(ground: Ground) -> Ground:
        if LEFT_BEHIND in ground.known:
            return ground
        is_left = bound.restriction == "left" and ground.working is not None
        return ground._replace(working=None, is_restricted=ground.is_restricted or is_left)

    return leave


def _work(bound: Bound) -> Iterator[Attempt]:
    cause = {"cause": CAUSE}

    def may_lift(ground: Ground) -> bool:
        return bound.restriction != "left" or not ground.is_restricted or ORDERED in ground.known

    def end(ground: Ground) -> Ground:
        return leave_the_track(bound)(ground)._replace(known=ground.known - {LINKED})

    for site in bound.sites:
        for ends in sections(bound):
            section = {"from": ends[0], "to": ends[1]}
            for place in ends:
                yield Attempt(place, {"type": "lift", **section}, may_lift)
                if bound.double_track:
                    yield Attempt(place, {"type": "lift", "track": "N", **section})
                if PLACES[ends[0]] < SITES[site] < PLACES[ends[1]]:
                    block = {"type": "block", "kind": bound.kind, **cause, **section}
                    yield Attempt(place, block)
                    if set(ends) != set(site):
                        yield Attempt(place, block | {"limits": list(site)})
        yield from _starts(bound, site)
    for place in PLACES if bound.sites else ():
        yield Attempt(place, {"type": "measure", "kind": "signal", **cause})
        yield Attempt(place, {"type": "remove_measure", "kind": "signal", **cause})
        yield Attempt(place, {"type": "end", **cause}, effect=end)


def begin_work(site: str) -> Effect:
    return lambda ground: ground._replace(working="BC" if ASTRAY in ground.known else site)


def may_start(bound: Bound) -> Truth:
    return lambda ground: not bound.links or LINKED in ground.known


def has_passed(name: str, site: str) -> Truth:
    return lambda g: g.train(name).beyond(SITES[site]) > 0 or said_past(name) in g.known


def _starts(bound: Bound, site: str) -> Iterator[Attempt]:
    def is_behind(name: str) -> Truth:
        return lambda ground: may_start(bound)(ground) and has_passed(name, site)(ground)

    start, begin = {"type": "start", "cause": CAUSE}, begin_work(site)
    for place in PLACES:
        yield Attempt(place, start, may_start(bound), begin)
        for train in bound.trains:
            yield Attempt(place, start | {"after_train": train.name}, is_behind(train.name), begin)


def giving_site(bound: Bound, site: str) -> dict[str, Any]:
    where = {"place": site[0], "toward": site[1], "track": "U" if bound.double_track else None}
    return {"type": "confirm_site", "cause": CAUSE, **where}


def _supervisor(bound: Bound) -> Iterator[Attempt]:
    def is_there(site: str, behind: str | None = None) -> Truth:
        return lambda g: (
            site == ("BC" if ASTRAY in g.known else bound.sites[0])
            and (behind is None or has_passed(behind, site)(g))
        )

    if not (bound.links and bound.sites):
        return
    link = {"type": "link", "cause": CAUSE, "name": "TS"}
    yield Attempt("B", link, lambda g: LINKED not in g.known, lambda g: g.knowing(LINKED))
    for site in SITES:
        yield Attempt(SUPERVISOR, giving_site(bound, site), is_there(site))
        for train in bound.trains:
            seen = giving_site(bound, site) | {"after_train": train.name}
            yield Attempt(SUPERVISOR, seen, is_there(site, train.name))
    back, leave = {"type": "hand_back", "cause": CAUSE}, leave_the_track(bound)
    is_left = bound.restriction == "left"
    yield Attempt(SUPERVISOR, back, lambda g: not (is_left and g.working), leave)
    if is_left:
        yield Attempt(SUPERVISOR, back | {"speed": 40}, lambda g: bool(g.working), leave)


def delivery(train: str, *, by_link: bool) -> tuple[str, dict[str, Any]]:
    named = {"order": "1", "train": train}
    if by_link:
        return f"driver {train}", {"type": "receive_order", **named}
    return "A", {"type": "deliver_order", "method": "written", "driver": "LF", **named}


def _orders(bound: Bound) -> Iterator[Attempt]:
    def read_by(name: str) -> Effect:
        return lambda ground: ground.having(ground.train(name)._replace(has_order=True))

    if bound.restriction == "left":
        yield Attempt("TL", ORDER, lambda g: g.is_restricted, lambda g: g.knowing(ORDERED))
    for train in bound.trains if bound.restriction else ():
        yield Attempt(*delivery(train.name, by_link=bound.links), effect=read_by(train.name))


def becomes(place: str, state: str) -> Effect:
    return lambda g: g._replace(
        unstaffed=g.unstaffed - {place} | ({place} if state == "unstaffed" else set()),
        closed=g.closed - {place} | ({place} if state == "closed" else set()),
    )


def lies(name: str, position: str) -> Truth:
    sign = {"before": -1, "at": 0, "past": 1}[position]
    return lambda g: max(-1, min(1, g.train(name).beyond(PLACES["B"]))) == sign


def _staffing(bound: Bound) -> Iterator[Attempt]:
    if bound.system == "M" and bound.may_unstaff:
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
