"""What the rules ask a place to do next, each with the command that does it."""

from collections.abc import Callable, Iterator
from datetime import datetime

from rulebook.records import Doubt
from rulebook.staffed import is_staffed
from rulebook.state import State
from rulebook.text import Text, clock
from rulebook.views.todo import blocks, field, guarding, orders
from rulebook.views.todo.item import Todo as Todo


def _doubts(state: State, now: datetime) -> Iterator[Todo]:
    for doubt in (doubt for doubt in state.all(Doubt) if is_staffed(state, doubt.place)):
        if doubt.since:
            since = clock(doubt.since, state.layout.zone)
            text = Text(
                f"Läget är okänt efter avbrottet från klockan {since}",
                f"The situation is unknown after the outage from {since}",
            )
            yield Todo(doubt.place, text, {"type": "end_outage"}, True)
        else:
            text = Text(
                "Boken är återställd och kan sakna tåg: stäm av läget",
                "The book has been restored and may lack trains: check the situation",
            )
            yield Todo(doubt.place, text, {"type": "confirm_situation", "place": doubt.place}, True)


# In the order in which they are shown.
SOURCES: tuple[Callable[[State, datetime], Iterator[Todo]], ...] = (
    _doubts,
    orders.receipts,
    blocks.measures_to_put_on,
    blocks.far_signals,
    blocks.measures_to_take_off,
    field.from_supervisors,
    field.restrictions,
    blocks.overruns,
    orders.trains_already_there,
    orders.orders_for_work,
    guarding.measures_for_orders,
    orders.meets,
    orders.missing_train_orders,
    orders.balise_faults,
    blocks.people_to_tell,
)


def todos(state: State, now: datetime) -> list[Todo]:
    found = [todo for find in SOURCES for todo in find(state, now)]
    return sorted(found, key=lambda todo: not todo.urgent)
