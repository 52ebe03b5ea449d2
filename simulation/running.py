"""One seed, from the opening of the book until its days are over or something is wrong."""

import traceback
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import timedelta
from random import Random

from simulation.acts import Act
from simulation.checks import Reader
from simulation.freeing import check_can_be_freed
from simulation.ground.traffic import AccidentError
from simulation.people import (
    administration,
    meets,
    movements,
    office,
    orders,
    remedies,
    reports,
    staffing,
    trains,
    works,
)
from simulation.people import field as links
from simulation.people.manner import People
from simulation.railways import DAYS, Railway, make_railway
from simulation.world import World

Proposer = Callable[[People], Iterable[Act]]

# How often each is asked. Each seed stresses some of the others, and leaves some out.
ROUTINE: dict[Proposer, float] = {
    movements.proposals: 26,
    trains.proposals: 30,
    reports.proposals: 12,
    office.answers: 16,
    office.to_dos: 4,
    orders.deliveries: 2,
    links.of_those_with_links: 6,
}
OTHERS: dict[Proposer, float] = {
    trains.second_thoughts: 2,
    works.proposals: 9,
    staffing.proposals: 2.5,
    staffing.handovers: 0.3,
    orders.proposals: 1.5,
    meets.proposals: 1,
    office.second_looks: 1,
    office.mishaps: 0.15,
    administration.proposals: 0.5,
    links.to_those_without: 1.5,
    links.second_thoughts: 0.2,
    links.planning: 0.2,
}
MOST_ACTS = 4000
FREED_EVERY = 250
# Entries between two pages, which take turns.
PAGES_EVERY = 4


@dataclass(frozen=True, slots=True)
class Failure:
    kind: str
    detail: str


@dataclass(slots=True)
class Result:
    seed: int
    railway: Railway
    acts: list[Act] = field(default_factory=list)
    sent: int = 0
    accepted: Counter[str] = field(default_factory=Counter)
    failure: Failure | None = None
    # Why an entry that a restore lost could not be written again, if that ended the run.
    cut_short: str | None = None


def failure_of(error: Exception) -> Failure:
    if isinstance(error, AccidentError):
        return Failure(*error.args)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return Failure(
        f"{type(error).__name__} in {frame.name}", "".join(traceback.format_exception(error))
    )


def acts_of(
    world: World, chance: Random, others: dict[Proposer, float] = OTHERS, first_label: int = 1
) -> Iterator[Act]:
    people, ground = People(world, chance), world.ground
    weights = ROUTINE | {
        each: weight * chance.choice((0, 0.5, 1, 1, 3)) for each, weight in others.items()
    }
    # Where trains are slow, more happens while they are on the line.
    weights[movements.proposals] *= chance.choice((0.25, 0.5, 1))
    proposers, shares = list(weights), list(weights.values())
    end = world.railway.opens + timedelta(days=DAYS)
    for label in range(first_label, first_label + MOST_ACTS):
        now = ground.now + timedelta(seconds=chance.randrange(1, 40))
        if chance.random() < 0.002:
            now += timedelta(minutes=chance.randrange(14 * 60))
        elif chance.random() < 0.05 and not ground.having("running"):
            coming = (
                t.due for t in ground.having("expected") if t.due > ground.now - timedelta(hours=1)
            )
            now = max(now, min(coming, default=end) - timedelta(minutes=10))
        if now >= end:
            return
        ground.now = now
        if world.paper and chance.random() < 0.3:
            yield Act("paper", label=label, time=now)
        elif (
            world.refused and chance.random() < 0.6 and (found := list(remedies.proposals(people)))
        ):
            yield replace(chance.choice(found), label=label, time=now)
        elif proposed := list(chance.choices(proposers, shares)[0](people)):
            yield replace(chance.choice(proposed), label=label, time=now)


def run_seed(seed: int) -> Result:
    chance = Random(seed)
    result, reader = Result(seed, make_railway(chance)), Reader(PAGES_EVERY)
    world = World(result.railway)

    def free() -> None:
        freed = check_can_be_freed(world)
        result.sent += freed.sent
        result.accepted += freed.accepted

    try:
        for act in acts_of(world, chance):
            result.acts.append(act)
            if not world.perform(act):
                result.acts.pop()
                continue
            reader.follow(world)
            if len(result.acts) % FREED_EVERY == 0:
                free()
        reader.finish(world)
        free()
    except administration.CannotBePutRightError as error:
        result.cut_short = str(error)
    except Exception as error:
        result.failure = failure_of(error)
    result.sent += world.sent
    result.accepted += world.accepted
    return result
