"""The columns that pages filter on. Each is derived from the signed bytes, and checked by them."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from journal.proof.entries import Body
from rulebook.records import area_of

# An event written down later than this is a late entry.
LATE = timedelta(minutes=5)


def is_late(body: Body) -> bool:
    return body.time - body.event_time > LATE


def columns_of(body: Body) -> dict[str, Any]:
    outcome, command = body.outcome, body.command
    stretch = outcome.stretch
    typed = (command.get(field) for field in ("note", "deviation", "supervisor", "agreement"))
    return {
        "number": body.number,
        "time": body.time,
        "type": body.type,
        "command_id": UUID(command["id"]) if "id" in command else None,
        "key": body.key,
        "initials": body.signature,
        "places": sorted(body.books),
        "section": area_of((stretch[0], stretch[-1])) if len(stretch) > 1 else None,
        "train": outcome.train,
        "cause": outcome.cause,
        "order": outcome.order,
        "refers": outcome.refers,
        "is_deviation": bool(outcome.broken),
        "is_late": is_late(body),
        "is_doubted": bool(outcome.doubts),
        # Folded here, since the database may have no locale that knows Å from å.
        "words": " ".join([body.phrase, *filter(None, typed)]).casefold(),
    }
