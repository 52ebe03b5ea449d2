"""One slip at a time, each on a copy of an honest run that then goes on honestly."""

from collections import Counter
from dataclasses import replace
from itertools import count, islice
from random import Random

from rulebook import Verdict, apply
from rulebook.chapters.field.linked import run_of
from rulebook.identifiers import normal
from rulebook.records import RunLink, WorkLink
from rulebook.views.driving import would_object
from simulation.acts import MEANINGS, Act
from simulation.ground.things import Work
from simulation.ground.traffic import AccidentError
from simulation.people import administration, field
from simulation.people.manner import People
from simulation.railways import make_railway
from simulation.running import OTHERS, acts_of
from simulation.slips import SLIPS, Slipped
from simulation.world import World

OUTCOMES = ("refused", "doubted", "caught", "no harm seen", "accident")
# Of each kind in each run, and the share of the chances that are taken.
MOST_SLIPS, SHARE = 3, 0.15
ACTS_AFTER = 400
# The book and the ground disagree, and somebody would notice. Nobody is hurt.
HARMLESS = ("a fact does not fit in the book",)
_LEFT_OUT = (administration.proposals, field.to_those_without, field.second_thoughts)
_PEOPLE = {proposer: weight for proposer, weight in OTHERS.items() if proposer not in _LEFT_OUT}
_LINK_LABELS = count(2 * 10**9)


def _do(world: World, act: Act, *, links: bool) -> None:
    """With links, everyone gets one at once, and a driver reports before anything else is done."""
    if not world.perform(act) or not links:
        return
    people = People(world, Random(0), is_hurried=False)
    reports = (each for each in field.of_drivers(people) if each.kind == "driver_is_in")
    for each in [*field.to_those_without(people), *(reports if act.kind == "move" else ())]:
        world.perform(replace(each, label=next(_LINK_LABELS), time=act.time))
    world.refused = None


def _asked(world: World, act: Act) -> Verdict | None:
    meant, refused = MEANINGS[act.kind](world, *act.about), world.refused
    verdict = meant and world.send(replace(act, is_only_asked=True), confirmed=meant.can_confirm)
    world.refused = refused
    return verdict or None


def _is_linked(world: World, slip: Slipped) -> bool:
    """Whether everyone that the slip is about has a link."""
    commands = [each.command for each in slip if each]
    numbers = {normal(command["train"]) for command in commands if "train" in command}
    running = [t for t in world.ground.having("running") if t.number in numbers or not numbers]
    if slip.act.kind == "blocked":
        return not Work(slip.act.about[1], set()).is_fault
    if name := slip.act.command.get("cause"):
        return world.state.named(WorkLink, normal(name)) is not None
    state, now = world.state, world.ground.now
    lasting = {link.train for link in state.all(RunLink) if run_of(state, link, now)}
    return all(train.has_link and train.number in lasting for train in running)


def _is_caught(world: World, act: Act, verdict: Verdict) -> bool:
    """The driver who is told to go reads the page first."""
    if act.kind != "authority" or verdict.event is None:
        return False
    train, way = world.ground.trains[act.about[0]], act.about[2]
    state = apply(world.state, verdict.event)
    links = sorted(state.at(RunLink, train.number), key=lambda link: link.entry)
    run = run_of(state, links[-1], act.time) if links else None
    sections = state.topology.ending_at(way[0])
    ways = [s.seen_from(way[0]) for s in sections if way[1] in s.path]
    is_standing = not train.is_rolling and train.place == way[0]
    return bool(
        run and ways and is_standing and would_object(state, run, links[-1], ways[0], act.time)
    )


def _outcome(world: World, slip: Slipped, chance: Random, *, links: bool) -> str | None:
    """None if it could not be made just then."""
    meant = _asked(world, slip.meant) if slip.meant else None
    verdict = _asked(world, slip.act)
    if verdict is None or (slip.meant and not (meant and meant.event)):
        return None
    if verdict.event is None or verdict.event.outcome.broken:
        return "refused"
    if {doubt.text for doubt in verdict.doubts} - {
        doubt.text for doubt in (meant.doubts if meant else ())
    }:
        return "doubted"
    is_new = not (meant and slip.meant and _is_caught(world, slip.meant, meant))
    if links and is_new and _is_caught(world, slip.act, verdict):
        return "caught"
    fork = world.fork()
    try:
        _do(fork, slip.act, links=links)
        for act in islice(acts_of(fork, chance, _PEOPLE, first_label=10**8), ACTS_AFTER):
            _do(fork, act, links=links)
    except AccidentError as error:
        return "no harm seen" if error.args[0] in HARMLESS else "accident"
    return "no harm seen"


def slips_in(seed: int, *, links: bool) -> Counter[tuple[str, str]]:
    """How many of each kind had each outcome."""
    chance, slipping = Random(seed), Random(-seed)
    world, found = World(make_railway(chance)), Counter[tuple[str, str]]()
    people, made = People(world, slipping), Counter[str]()
    for act in acts_of(world, chance, _PEOPLE):
        for kind, slips in SLIPS.items():
            if made[kind] >= MOST_SLIPS or slipping.random() >= SHARE * (
                1 + 5 * (act.kind == "blocked")
            ):
                continue
            slip = people.one_of(list(slips(people, act)))
            if slip is None or (links and not _is_linked(world, slip)):
                continue
            slip = slip._replace(act=replace(slip.act, label=act.label, time=act.time))
            if outcome := _outcome(world, slip, Random(slipping.random()), links=links):
                found[kind, outcome] += 1
                made[kind] += 1
        _do(world, act, links=links)
    return found
