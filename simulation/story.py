"""A failure, written as a scenario file."""

import json
from datetime import datetime, timedelta

from simulation.acts import Act
from simulation.ground.line import Data
from simulation.ground.plans import ZONE
from simulation.running import Result
from simulation.shrinking import played, shrunk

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


def as_scenario(result: Result) -> str:
    """`tagbok scenario` accepts every step of it for as long as the hole is open."""
    railway, kind = result.railway, result.failure.kind if result.failure else ""
    world, acts, failure = played(railway, shrunk(railway, result.acts, kind), kind)
    failure = failure or result.failure
    duty: dict[str, list[str]] = {}
    for place, signature in railway.duty.items():
        duty.setdefault(signature, []).append(place)
    lines = ["---", f"name: Seed {result.seed}, {kind}", f"railway: {json.dumps(railway.layout)}"]
    if railway.is_timetable_loaded:
        lines.append(f"timetable: {json.dumps({'trains': railway.timetable})}")
    lines += [
        f"duty: {json.dumps(duty)}",
        f"start: {railway.opens.astimezone(ZONE).isoformat()}",
        "steps:",
    ]
    commands = {written.act.label: written.command for written in world.written}
    # What a restore lost is told where it happened, and written where it was entered again.
    again = [
        w
        for w in world.written
        if any(
            act.kind == "restored"
            and w.act.label < act.label
            and world.numbers[w.act.label] > world.numbers.get(act.label, 0)
            for act in acts
        )
    ]
    now: datetime = railway.opens
    for act in acts:
        steps = (
            [(act, commands[act.label])]
            if act.label in commands and not any(w.act.label == act.label for w in again)
            else []
        )
        if act.kind == "restored":
            later = [w for w in again if w.act.label < act.label]
            steps += [(w.act, w.command) for w in later]
        if not steps and act.kind != "paper":
            what = (
                _inline({"by": act.by, **act.command}) if act.command else " ".join(act.about[::-1])
            )
            lines.append(f"  # {'Not in the book: ' * bool(act.command)}{what}")
        if steps and act.time - now > 5 * STEP:
            lines.append(f"  - {{wait: {(act.time - now) / timedelta(minutes=1):.2f}}}")
            now = act.time
        for each, command in steps:
            lines.append(f"  - {_step(each, command)}")
            now += STEP
    told = failure.detail.splitlines() if failure else []
    return "\n".join([*lines, *(f"  # {line}" for line in [kind, *told]), ""])
