"""Every reachable state, breadth first, so that the first accident found is a shortest one."""

import gc
from array import array
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from prover.books import Books
from prover.bounds import Bound
from prover.ground import Ground
from prover.people import Attempt

Step = Attempt | str
Node = tuple[int, Ground]


@dataclass(slots=True)
class Result:
    states: int
    books: int
    decisions: int
    # What is wrong, and the steps that lead there. Nothing, if all three claims hold.
    failure: str | None = None
    steps: list[Step] = field(default_factory=list)


def successors(books: Books, book: int, ground: Ground) -> Iterator[tuple[Step, Node]]:
    for attempt, following in books.successors(book, ground):
        yield attempt, (following, attempt.effect(ground))
    for what, moved in ground.moves(may_set_back=books.bound.setting_back):
        yield what, (book, moved)


def explore(bound: Bound, switched_off: Collection[str] = ()) -> Result:
    # The collector would walk every state again and again, and find nothing to free.
    gc.disable()
    try:
        return _explore(bound, switched_off)
    finally:
        gc.enable()


def _explore(bound: Bound, switched_off: Collection[str]) -> Result:
    books = Books(bound, switched_off)
    nodes: list[Node] = [(0, bound.ground)]
    ids = {nodes[0]: 0}
    came_by: list[tuple[int, Step]] = [(0, "")]
    sources = [array("I")]

    def result(failure: str | None = None, last: int = 0) -> Result:
        steps = []
        while last:
            last, step = came_by[last]
            steps.append(step)
        return Result(len(nodes), len(books.states), books.decisions, failure, steps[::-1])

    # The list grows while it is walked.
    for here, (book, ground) in enumerate(nodes):
        for step, node in successors(books, book, ground):
            there = ids.setdefault(node, len(nodes))
            if there == len(nodes):
                nodes.append(node)
                came_by.append((here, step))
                sources.append(array("I"))
                if accident := node[1].accident():
                    return result(accident, there)
            sources[there].append(here)

    free = [n for n, (book, ground) in enumerate(nodes) if books.is_free(book) and ground.is_empty]
    can_be_freed = set(free)
    for there in free:
        fresh = set(sources[there]) - can_be_freed
        can_be_freed |= fresh
        free += fresh
    stuck = next((n for n in range(len(nodes)) if n not in can_be_freed), None)
    return result() if stuck is None else result("no run of commands frees the line", stuck)
