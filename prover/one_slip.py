"""The worst that can follow one slip, made at any moment by people who are otherwise honest."""

import gc
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import lru_cache

from prover.books import NOW, Books
from prover.bounds import Bound
from prover.search import Node, Result, Step, successors
from prover.slips import Mistake, Slip
from rulebook import State, apply
from rulebook.chapters.field.linked import run_of
from rulebook.records import RunLink
from rulebook.views.driving import would_object

# Each state, with the one before it and the step from there.
Reached = dict[Node, tuple[Node, Step] | None]


class Outcome(Enum):
    """Worst first."""

    ACCIDENT = "**can end in an accident**"
    CAUGHT = "caught by the driver"
    DOUBTED = "doubted"
    STOPPED_LATER = "refused at a later step, or harmless"
    REFUSED = "refused"


@dataclass(slots=True)
class Finding:
    outcome: Outcome
    doubts: list[str] = field(default_factory=list)
    states: int = 0
    story: Result | None = None


def _spread(books: Books, reached: Reached, nodes: list[Node]) -> Node | None:
    """Breadth first, as far as the first accident."""
    for node in nodes:
        if node[1].accident():
            return node
        for step, following in successors(books, *node):
            if following not in reached:
                reached[following] = node, step
                nodes.append(following)
    return None


@lru_cache(maxsize=2)
def _honest(bound: Bound) -> tuple[Books, Reached]:
    books, first = Books(bound, ()), (0, bound.ground)
    reached: Reached = {first: None}
    if accident := _spread(books, reached, [first]):
        raise RuntimeError(f"With no slip at all, {accident[1].accident()}")
    return books, reached


def _is_noticed(state: State, mistake: Mistake) -> bool:
    """A driver reads the page before setting out."""
    train, origin, target = mistake.sends or ("", "", "")
    link, section = state.get(RunLink, train), state.topology.between(origin, target)
    run = run_of(state, link, NOW) if link else None
    if not (link and run and section):
        return False
    return would_object(state, run, link, section.seen_from(origin), NOW)


def _made(
    books: Books, nodes: list[Node], mistakes: list[Mistake], doubts: set[str]
) -> Iterator[tuple[Outcome, Node, Step, Node]]:
    """Each slip that the book takes, with what it would amount to if an accident followed."""
    for book, ground in (node for node in nodes if books.is_quiet(node[0])):
        for mistake in (each for each in mistakes if each.attempt.is_true(ground)):
            attempt, state = mistake.attempt, books.states[book]
            if not attempt.command:
                step = f"{attempt.by} makes the slip"
                yield Outcome.ACCIDENT, (book, ground), step, (book, attempt.effect(ground))
                continue
            verdict = books.verdict(state, attempt)
            if verdict.event is None:
                continue
            after, outcome = apply(state, verdict.event), Outcome.ACCIDENT
            if verdict.doubts:
                outcome = Outcome.DOUBTED
                doubts.update(doubt.rule.id for doubt in verdict.doubts)
            elif _is_noticed(after, mistake):
                outcome = Outcome.CAUGHT
            yield outcome, (book, ground), attempt, (books.id_of(after), attempt.effect(ground))


def _story(reached: Reached, node: Node) -> Result:
    failure, steps = node[1].accident(), []
    while came := reached[node]:
        node, step = came
        steps.append(step)
    return Result(len(reached), 0, 0, failure, steps[::-1])


def worst_of(slip: Slip, *, links: bool) -> Finding:
    """A doubt counts only on the slip itself, since a true entry is signed all the same."""
    gc.disable()
    try:
        return _worst_of(slip, replace(slip.bound, links=links))
    finally:
        gc.enable()


def _worst_of(slip: Slip, bound: Bound) -> Finding:
    books, honest = _honest(bound)
    reached, doubts = dict(honest), set[str]()
    nodes = list(honest)[: 1 if slip.is_made_first else None]
    mistakes = list(slip.mistakes(bound))
    if not any(each.attempt.is_true(ground) for _, ground in nodes for each in mistakes):
        raise RuntimeError(f"It can never be made: {slip.what}")
    made = list(_made(books, nodes, mistakes, doubts))
    for outcome in (Outcome.ACCIDENT, Outcome.CAUGHT, Outcome.DOUBTED):
        first = []
        for its, before, step, after in made:
            if its is outcome and after not in reached:
                reached[after] = before, step
                first.append(after)
        if accident := _spread(books, reached, first):
            named = sorted(doubts) if outcome is Outcome.DOUBTED else []
            return Finding(outcome, named, len(reached), _story(reached, accident))
    return Finding(Outcome.STOPPED_LATER if made else Outcome.REFUSED, [], len(reached))
