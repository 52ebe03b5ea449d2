"""SET-2: a cancelled train that is left on the way keeps its plan and its cancellation.

Otherwise it would pass for another day's train, which the cancellation is not for.
"""

from datetime import datetime
from itertools import pairwise

from msgspec.structs import replace

from rulebook.case import Case
from rulebook.chapters.setup.railway import SET_2
from rulebook.layout import Stretch
from rulebook.moments import Replanning, on
from rulebook.plan import cancellation
from rulebook.records import Order
from rulebook.runs import Run, journeys, run_leaving
from rulebook.state import State


@on(Replanning)
def _stays_cancelled(case: Case, moment: Replanning) -> None:
    before, new = case.before, moment.after
    after = replace(case.state, layout=new.layout, topology=new.topology, timetable=new.timetable)
    dated = (o for o in before.all(Order) if o.kind == "cancel_train" and o.day)
    for train in sorted({train for order in dated for train in order.trains}):
        # An earlier one has given way to the train of its number that moved last.
        for run, then in zip(journeys(before, train)[:1], journeys(after, train), strict=False):
            end = _cancelled_from(before, run)
            if end is None or run.place not in new.layout.places:
                continue
            is_lost = _is_meant(before, run, case.now) and not _is_meant(after, then, case.now)
            if is_lost or _cancelled_from(after, then) != end:
                _refuse(case, run, end)


def _ahead(run: Run) -> Stretch:
    return run.plan.path[run.reached :] if run.plan and run.is_under_way else ()


def _cancelled_from(state: State, run: Run) -> str | None:
    ways = pairwise(_ahead(run))
    return next((way[0] for way in ways if cancellation(state, run.train, run.day, way)), None)


def _is_meant(state: State, run: Run, now: datetime) -> bool:
    """By its number, if that were to go on now."""
    ahead = _ahead(run)
    going_on = run_leaving(state, run.train, ahead[0], ahead[1], now) if ahead[1:] else None
    return going_on is not None and going_on.journey == run.journey


def _refuse(case: Case, run: Run, end: str) -> None:
    name, place = case.name(end), case.name(run.place or end)
    case.refuse(
        SET_2,
        f"Tåg {run.train} med gångdag {run.day} är inställt från {name}, och skulle efter "
        f"ändringen kunna gå vidare. Det {'är på väg till' if run.is_out else 'står i'} {place}. "
        "Tågklareraren där det slutar skriver först att det är uppställt",
        f"Train {run.train} of {run.day} is cancelled from {name}, and could go on after this "
        f"change. It {'is bound for' if run.is_out else 'stands at'} {place}. "
        "The dispatcher where it ends must first write that it is stabled",
        run.stages[-1].entry,
    )
