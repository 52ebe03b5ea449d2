"""A failure, written as a scenario file."""

import json
from collections import deque
from collections.abc import Iterator
from datetime import timedelta

from simulation.acts import Act
from simulation.ground.line import Data
from simulation.ground.plans import ZONE
from simulation.running import Result
from simulation.shrinking import played, shrunk
from simulation.world import World

STEP = timedelta(seconds=1)


def _inline(fields: Data) -> str:
    given = {key: value for key, value in fields.items() if value not in (None, False, [])}
    given |= {key: False for key in ("ack", "confirmed") if fields.get(key) is False}
    pairs = (f"{key}: {json.dumps(value)}" for key, value in given.items())
    return f"{{{', '.join(pairs)}}}"


def _step(act: Act, command: Data) -> str:
    fields = {key: value for key, value in command.items() if key not in ("type", "seen")}
    if "entry" in fields:
        fields["entry"] = f"e{act.command['entry']}"
    if fields["confirmed"]:
        del fields["confirmed"]
    return _inline(
        {"by": act.by, "do": command["type"], **fields, "ack": False, "as": f"e{act.label}"}
    )


def _header(result: Result, kind: str) -> list[str]:
    railway, duty = result.railway, dict[str, list[str]]()
    for place, signature in railway.duty.items():
        duty.setdefault(signature, []).append(place)
    timetable = [f"timetable: {json.dumps({'trains': railway.timetable})}"]
    return [
        *("---", f"name: Seed {result.seed}, {kind}", f"railway: {json.dumps(railway.layout)}"),
        *timetable * railway.is_timetable_loaded,
        f"duty: {json.dumps(duty)}",
        f"start: {railway.opens.astimezone(ZONE).isoformat()}",
        "steps:",
    ]


def _steps(world: World, acts: list[Act]) -> Iterator[str]:
    """The book as it stands, in its own order, with what happened on the ground in between."""
    untold, now = deque(acts), world.railway.opens
    in_the_book = {written.act.label for written in world.written}
    for written, event in list(zip(world.written, world.journal.events, strict=True))[
        world.opening :
    ]:
        while untold and untold[0].time <= event.time:
            yield from _aside(untold.popleft(), in_the_book)
        if event.time > now:
            yield f"  - {{wait: {(event.time - now) / timedelta(minutes=1):.4f}}}"
        yield f"  - {_step(written.act, written.command)}"
        now = max(now, event.time) + STEP
    for act in untold:
        if act.is_only_asked and act is acts[-1]:
            # The book's yes is the fault, so the scenario asks for it.
            yield f"  - {{wait: {max(act.time - now, STEP) / timedelta(minutes=1):.4f}}}"
            yield f"  - {_step(act, act.command | {'confirmed': True})}"
        else:
            yield from _aside(act, in_the_book)


def _aside(act: Act, in_the_book: set[int]) -> Iterator[str]:
    if act.kind == "move":
        yield f"  # Train {act.about[1]} {act.about[0].replace('_', ' ')}"
    elif act.command and act.label not in in_the_book:
        why = "Only asked" if act.is_only_asked else "Lost in the restore"
        yield f"  # {why}: {_inline({'by': act.by, **act.command})}"


def as_scenario(result: Result) -> str:
    """`tagbok scenario` accepts every step of it for as long as the hole is open."""
    railway, kind = result.railway, result.failure.kind if result.failure else ""
    world, acts, failure = played(railway, shrunk(railway, result.acts, kind), kind)
    failure = failure or result.failure
    told = [f"  # {line}" for line in (kind, *(failure.detail.splitlines() if failure else ()))]
    return "\n".join([*_header(result, kind), *_steps(world, acts), *told, ""])
