"""SET-2: no new layout or timetable frees a cancelled train that is left on the way.

Without its plan it would pass for another day's train, which the cancellation is not for.
"""

from collections.abc import Iterator
from itertools import pairwise

from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.setup.railway import SET_2
from rulebook.layout import Layout, Stretch
from rulebook.moments import Replanning, on
from rulebook.plan import cancellation
from rulebook.records import Order
from rulebook.runs import Run, journeys, run_leaving
from rulebook.state import State
from rulebook.ways import traced


@on(Replanning)
def _stays_cancelled(case: Case, moment: Replanning) -> None:
    before, new = case.before, moment.after
    after = replace(case.state, layout=new.layout, topology=new.topology, timetable=new.timetable)
    for run, ahead in _left_on_the_way(case):
        for old, way in _as_laid_out(new.layout, ahead):
            order = cancellation(before, run.train, run.day, old)
            if order and not _is_stopped(after, run, way):
                name = case.name(ahead[0])
                case.refuse(
                    SET_2,
                    f"Tåg {run.train} med gångdag {run.day} slutar i {name} eller längre fram "
                    f"genom order {order.number}, men skulle efter ändringen kunna gå vidare. "
                    "Skriv först att tåget är uppställt",
                    f"Train {run.train} of {run.day} ends at or beyond {name} by order "
                    f"{order.number}, but could go on after this change. "
                    "Write first that it is stabled",
                    order.entry,
                )


def _left_on_the_way(case: Case) -> Iterator[tuple[Run, Stretch]]:
    """The runs that a cancelled number still stands for, each with the rest of its plan."""
    state = case.before
    numbers = {train for o in state.all(Order) if o.kind == "cancel_train" for train in o.trains}
    for train in sorted(numbers):
        for run in journeys(state, train):
            ahead = run.plan.path[run.reached :] if run.plan and run.is_under_way else ()
            meant = run_leaving(state, train, ahead[0], ahead[1], case.now) if ahead[1:] else None
            if meant and meant.journey == run.journey:
                yield run, ahead


def _as_laid_out(layout: Layout, ahead: Stretch) -> Iterator[tuple[Stretch, Stretch]]:
    """Each part that the train could still reach, as it was and as it will be."""
    if ahead[0] not in layout.places:
        return
    kept = [index for index, place in enumerate(ahead) if place in layout.places]
    for first, last in pairwise(kept):
        old = ahead[first : last + 1]
        ways = traced(layout, old)
        if not ways:
            return
        yield from ((old, way) for way in ways)


def _is_stopped(state: State, run: Run, way: Stretch) -> bool:
    order = cancellation(state, run.train, run.day, way)
    is_followed = any(
        each.journey == run.journey and each.plan and each.is_under_way
        for each in journeys(state, run.train)
    )
    return order is not None and (order.day is None or is_followed)
