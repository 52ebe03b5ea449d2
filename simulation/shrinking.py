"""Leaving out of a failure all that it does not need."""

from simulation.acts import Act
from simulation.checks import Reader
from simulation.freeing import check_can_be_freed
from simulation.people.administration import CannotBePutRightError
from simulation.railways import Railway
from simulation.running import Failure, failure_of
from simulation.world import World


def played(
    railway: Railway, acts: list[Act], kind: str, *, frees: bool = True
) -> tuple[World, list[Act], Failure | None]:
    """The world after the acts, those that took place, and what went wrong."""
    world, done = World(railway), list[Act]()
    try:
        for act in acts:
            done.append(act)
            if not world.perform(act):
                done.pop()
        Reader(pages_every=1).finish(world)
        if frees:
            check_can_be_freed(world)
    except CannotBePutRightError:
        pass
    except Exception as error:
        failure = failure_of(error)
        return world, done, failure if failure.kind == kind else None
    return world, done, None


def shrunk(railway: Railway, acts: list[Act], kind: str) -> list[Act]:
    """No run of acts, of any length tried, can be left out of the result."""
    # An accident that the acts lead to must not be traded for one on the copy that is freed.
    frees = played(railway, acts, kind, frees=False)[2] is None
    while True:
        length, size = len(acts), max(1, len(acts) // 2)
        while size:
            start = len(acts) - size
            while start > -size:
                _, done, failure = played(
                    railway, acts[: max(start, 0)] + acts[start + size :], kind, frees=frees
                )
                acts = done if failure else acts
                start = min(start, len(acts)) - (size if size > 4 else 1)
            size = size // 2 if size > 8 else size - 1
        if len(acts) == length:
            return acts
