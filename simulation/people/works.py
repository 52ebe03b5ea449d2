"""Blocks, and the work parties and spärrfärder that they protect."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from rulebook import Event
from rulebook.records import Block, Cause, Duty, Hold, Measure, Passage, Watch
from simulation.acts import Act, Meant, meaning
from simulation.ground.line import Data, Spot, Way, spot_at, spots_along
from simulation.ground.objections import check_setting_out
from simulation.ground.things import Work
from simulation.ground.traffic import Ground
from simulation.people.manner import People
from simulation.people.orders import between
from simulation.people.trains import SIGNAL
from simulation.world import World

KINDS = (
    *("a_skydd", "a_skydd", "a_skydd", "sparrfard", "sparrfard", "e_skydd", "l_skydd", "d_skydd"),
    *("rescue", "shunting", "impassable", "impassable", "accident", "other"),
)
SAO_KINDS = ("a_arbete", "a_fordon", "power_off", "power_off")


@meaning
def blocked(world: World, name: str, kind: str, spots: frozenset[Spot]) -> Meant:
    def block(_: Event) -> None:
        work = world.ground.works.setdefault(name, Work(kind, set()))
        work.spots |= spots
        work.is_on = work.is_on or work.is_fault

    return Meant(block)


@meaning
def broken_rail(world: World, name: str, way: Way) -> Meant | None:
    """Whoever is at work at one end must be able to block a free section, with nobody's help."""
    line, state = world.ground.line, world.state
    is_at_work = line.staffing[way[0]] == "staffed" and not line.shut[way[0]]
    is_alone = line.staffing[way[-1]] == "closed" and line.onward(*way[:2]) == way
    if not (is_at_work and is_alone and state.get(Duty, way[0])) or state.all(Hold):
        return None
    track = line.piece(*way[:2]).tracks[:1]
    meant = blocked(world, name, "impassable", frozenset(spots_along(way[:2], *track)))
    return meant and meant._replace(must_fit=True)


def _finding_a_broken_rail(people: People) -> Iterator[Act]:
    line = people.line
    for closed in (place for place in line.places if line.staffing[place] == "closed"):
        way, name = line.onward(closed, line.next_to[closed][0])[::-1], people.new_name()
        command = {
            "type": "block",
            "cause": name,
            "kind": "impassable",
            "from": way[0],
            "to": closed,
        }
        track = next(iter(line.piece(*way[:2]).tracks), None)
        if len({line.piece(*pair).tracks for pair in pairwise(way)}) == 1:
            yield people.at(way[0], "broken_rail", (name, way), command | {"track": track})


def _way_in(ground: Ground, work: Work, origin: str) -> set[Spot]:
    """What a spärrfärd runs over, from where it sets out to its site."""
    for piece, track in work.spots if work.travels else ():
        way = ground.line.between_signals(*sorted(piece)) if len(piece) > 1 else ()
        if origin in way:
            indexes = [way.index(place) for place in (origin, *piece)]
            return set(spots_along(way[min(indexes) : max(indexes) + 1], track))
    return set()


def _is_safe_to_say(ground: Ground, work: Work, spots: set[Spot], *, is_urgent: bool) -> bool:
    """Each train that is out has passed, or stands still; and none leaves the place unrecorded."""
    site = Work(work.kind, spots)
    for train in ground.having("running"):
        has_turned = ground.is_on_the_line(train) and not train.is_rolling
        ahead = ground.ahead(train) if has_turned else ground.rest_of_line(train)
        is_coming = train.key not in work.spares and ground.touches(site, ahead)
        if is_coming and not (is_urgent and train.stopped_by):
            return False
        permit = train.permits.get(train.call) if train.is_at_a_place else None
        is_unknown = permit and not (permit.is_recorded and train.track)
        if is_unknown and ground.touches(site, [spot_at(train.place, train.track)]):
            return False
    return True


@meaning
def started(world: World, name: str, origin: str, is_urgent: bool) -> Meant | None:
    ground, work = world.ground, world.ground.works.get(name)
    if work is None:
        return None
    way_in = _way_in(ground, work, origin)
    # That it would face a train from the far end is for the book to know.
    is_behind = any(
        t.is_rolling and ground.stretch_of(t)[0] == origin for t in ground.having("running")
    )
    is_vouched = is_urgent or is_behind or not ground.line.is_guarded(origin)
    vouched = work.spots | (way_in if is_vouched else set())

    def start(_: Event) -> None:
        check_setting_out(ground, name, work)
        work.spots |= way_in
        work.is_on = True

    return Meant(start, _is_safe_to_say(ground, work, vouched, is_urgent=is_urgent))


@meaning
def ended(world: World, name: str) -> Meant:
    def leave(_: Event) -> None:
        if work := world.ground.works.get(name):
            work.is_on = False

    return Meant(leave)


@meaning
def spared(world: World, name: str, number: str) -> Meant:
    def spare(_: Event) -> None:
        if work := world.ground.works.get(name):
            work.spares |= {t.key for t in world.ground.trains.values() if t.number == number}

    return Meant(spare)


def _blocking(people: People) -> Act:
    line, chance, name = people.line, people.chance, people.new_name()
    is_sao = people.world.layout["rules"] == "sao"
    kind = chance.choice(KINDS + SAO_KINDS * 2 * is_sao)
    command: Data = {"type": "block", "cause": name, "kind": kind}
    command |= {"accident": kind == "a_skydd" and people.maybe(0.25)}
    command |= {"small_vehicles": kind == "sparrfard" and people.maybe(0.2)}
    command |= {"k16": "7"} if people.maybe(0.1) else {}
    if is_sao or people.maybe(0.3):
        command["until"] = (
            people.ground.now + timedelta(minutes=chance.randrange(5, 90))
        ).isoformat()
    train = people.one_of(people.ground.having("running"))
    near = train.route[min(train.call, len(train.route) - 2) :][:3] if train else ()
    piece = chance.choice(
        list(pairwise(near if near and people.maybe(0.8) else chance.choice(line.ways)))
    )
    if people.maybe(0.3) and kind != "power_off":
        place = chance.choice(piece)
        tracks = chance.sample(line.places[place]["tracks"], chance.randint(0, 2))
        spots = frozenset(spot_at(place, track) for track in tracks or line.places[place]["tracks"])
        return people.at(
            place, "blocked", (name, kind, spots), command | {"place": place, "tracks": tracks}
        )
    way: Way = line.between_signals(*piece)
    track = people.one_of(line.piece(*piece).tracks) or ""
    spots = frozenset(spots_along(piece, track))
    if kind == "power_off":
        whole = next(each for each in line.ways if set(piece) <= set(each))
        way = (
            whole if people.maybe(0.5) and all(map(line.is_guarded, (whole[0], whole[-1]))) else way
        )
        spots = frozenset(spots_along(way, track))
    elif people.maybe(0.4):
        command["limits"] = list(piece)
    way = way[:: chance.choice((1, -1))]
    command |= {"from": way[0], "to": way[-1], "track": track or None}
    command |= between(people, way) if kind == "power_off" else {}
    return people.telling(way[0], way[-1], "blocked", (name, kind, spots), command)


def _ends(people: People, cause: Cause) -> tuple[str, str]:
    ends = people.chance.choice(cause.sites or cause.lifted).ends
    first, second = people.chance.sample((ends[0], ends[-1]), 2)
    return first, second


def ending(people: People, cause: Cause) -> Iterator[Act]:
    end, other = _ends(people, cause)
    named = {"cause": cause.name}
    if cause.is_open:
        yield people.telling(end, other, "ended", (cause.name,), {"type": "end", **named})
    if cause.key_status in ("out", "in_custody"):
        status = "in_custody" if people.maybe(0.3) else "returned"
        yield people.telling(
            end, other, "paperwork", (), {"type": "report_key", "status": status, **named}
        )


def lifting(people: People, block: Block) -> Act:
    site = block.site
    if site.is_place:
        return people.writes(
            site.ends[0], {"type": "lift", "place": site.ends[0], "track": site.track or None}
        )
    end, other = people.chance.sample(site.ends, 2)
    command = {"type": "lift", "from": end, "to": other, "track": site.track or None}
    return people.telling(end, other, "paperwork", (), command)


def _starting(people: People, cause: Cause) -> Iterator[Act]:
    (end, _), named = _ends(people, cause), {"cause": cause.name}
    is_urgent = cause.is_urgent and not cause.after_train
    section = people.world.state.topology.sections.get(cause.sites[0].address[0])
    way = tuple(p for p in section.path if p in people.line.places) if section else (end,)
    if cause.started:
        kind = people.chance.choice(("exit", "exit_block")) if section else "dwarf"
        where = (
            {"from": end, "to": section.other(end)}
            if section and end in section.ends
            else {"place": end}
        )
        yield people.at(
            end,
            "started",
            (cause.name, end, is_urgent),
            SIGNAL | named | where | {"signal_kind": kind},
        )
        if people.maybe(0.3):
            again = {"type": "start", "again": True, "consulted": True, "at": end, **named}
            yield people.at(end, "started", (cause.name, end, cause.is_urgent), again)
        return
    state = people.world.state
    unguarded = [
        p
        for site in cause.sites
        for p in site.ends
        if not any(m.cause == cause.name for m in state.at(Measure, p))
    ]
    for place in unguarded:
        yield from [
            people.writes(place, {"type": "measure", "kind": "signal", "at": place, **named})
        ] * 3
    origin = people.chance.choice(way) if people.maybe(0.2) else end
    command = {"type": "start", **named, "origin": origin, "consulted": people.maybe(0.7)}
    if cause.kind == "sparrfard" and people.maybe(0.3):
        command["destination"] = way[-1]
    train = people.one_of(people.ground.trains_on(way))
    if train and (not is_urgent or people.maybe(0.3)):
        command["after_train"], is_urgent = train.number, False
    yield from [
        people.at(end, "started", (cause.name, origin, is_urgent), command | {"at": end})
    ] * 3


def _seldom(people: People, cause: Cause) -> Iterator[Act]:
    (end, other), named = _ends(people, cause), {"cause": cause.name}
    yield people.telling(end, other, "paperwork", (), {"type": "hand_out_key", "k16": "8", **named})
    yield people.writes(end, {"type": "amend_cause", "supervisor": "TS", **named})
    yield people.writes(
        end, {"type": "remove_measure", "kind": "signal", "temporary": True, **named}
    )
    yield people.writes(end, {"type": "measure", "kind": "reminder_sign", **named})
    if cause.kind in SAO_KINDS:
        yield from [people.controller({"type": "grant_exception", "reason": "Agreed", **named})] * 4
    if cause.kind == "impassable":
        yield people.writes(end, {"type": "report_told", **named})
    if cause.kind == "power_off" and (train := people.one_of(people.ground.having("running"))):
        command = {"type": "permit_without_power", "train": train.number, **named}
        yield from [people.at(end, "spared", (cause.name, train.number), command)] * 4
    if cause.kind == "e_skydd" and end in people.line.places:
        extension = {"type": "block", "kind": "e_skydd", "k16": "9", **named}
        if end == other:
            way = people.line.onward(end, people.chance.choice(people.line.next_to[end]))
            track = people.one_of(people.line.piece(*way[:2]).tracks) or ""
            about = (cause.name, "e_skydd", frozenset(spots_along(way[:2], track)))
            yield people.telling(
                end,
                way[-1],
                "blocked",
                about,
                extension | {"from": end, "to": way[-1], "track": track or None},
            )
        else:
            about = (cause.name, "e_skydd", frozenset([spot_at(end, "1")]))
            yield people.at(end, "blocked", about, extension | {"place": end, "tracks": ["1"]})


def _without_a_block(people: People) -> Iterator[Act]:
    place = people.chance.choice(list(people.line.places))
    kind = people.chance.choice(("s_skydd", "report_work"))
    if watch := people.one_of(people.world.state.all(Watch)):
        yield people.writes(watch.stretch[0], {"type": "end_work", "cause": watch.name})
    yield people.writes(place, {"type": kind, "cause": people.new_name(), "place": place})
    yield people.writes(place, SIGNAL | {"signal_kind": "dwarf", "place": place, "track": "1"})


def releasing(people: People, passage: Passage) -> Iterator[Act]:
    entry = people.world.label_of(passage.entry)
    if passage.passed is None and people.maybe(0.5):
        yield people.writes(passage.keeper, {"type": "signal_passed", "entry": entry})
    basis = "elapsed" if people.maybe(0.3) else "standing"
    yield people.writes(passage.keeper, {"type": "release_overlap", "entry": entry, "basis": basis})


def proposals(people: People) -> Iterator[Act]:
    state = people.world.state
    causes = [cause for cause in state.all(Cause) if cause.sites]
    if people.maybe(0.06 if causes else 0.4 if people.ground.having("running") else 0.1):
        yield _blocking(people)
    if people.maybe(0.03):
        yield from _without_a_block(people)
        yield from _finding_a_broken_rail(people)
    if cause := people.one_of(causes):
        if cause.is_open and cause.kind not in ("impassable", "accident", "other"):
            yield from _starting(people, cause)
        if not cause.is_open or people.maybe(0.5 if cause.started else 0.25):
            yield from ending(people, cause)
        if people.maybe(0.1):
            yield from _seldom(people, cause)
        if not cause.is_open or people.maybe(0.1):
            yield from (lifting(people, block) for block in state.all(Block))
    if (measure := people.one_of(state.all(Measure))) and people.maybe(0.1):
        yield people.writes(
            measure.place, {"type": "remove_measure", "kind": measure.kind, "cause": measure.cause}
        )
    for passage in state.all(Passage):
        yield from releasing(people, passage)
