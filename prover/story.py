"""A run of steps, written as a scenario file."""

import json
from collections.abc import Collection

from prover.books import Books, concrete, opened
from prover.bounds import Bound
from prover.people import opening
from prover.search import Result


def as_scenario(bound: Bound, result: Result, switched_off: Collection[str]) -> str:
    """With every rule on, `tagbok scenario` fails at the step that the missing rule refuses."""
    books, state = Books(bound, switched_off), opened(bound)
    without = f"Without {', '.join(switched_off)}, " if switched_off else ""
    lines = ["---", f"name: {without}{result.failure}", f"railway: {bound.railway}", "steps:"]
    for step in (*opening(bound), *result.steps):
        if isinstance(step, str):
            lines.append(f"  # {step}")
            continue
        data = concrete(state, step)
        state = books.after(state, step) or state
        if step.is_only_asked:
            lines.append(f"  # {step.by} lets train {data['train']} go, as the journal allows")
            continue
        if "entry" in data:
            data["entry"] = f"e{data['entry']}"
        fields = {
            "by": step.by,
            "do": data.pop("type"),
            **data,
            "ack": False,
            "as": f"e{state.number}",
        }
        pairs = (
            f"{key}: {json.dumps(value)}" for key, value in fields.items() if value is not None
        )
        lines.append(f"  - {{{', '.join(pairs)}}}")
    return "\n".join([*lines, f"  # {result.failure}", ""])
