"""Telling one doubt from another, so that a signer answers the very ones that are signed."""

from collections import Counter

from rulebook import Event
from rulebook.event import Doubted


def doubts_by_key(event: Event) -> dict[str, Doubted]:
    """A key names the rule, the train and where. The wording may count minutes, so it is not in."""
    outcome, found = event.outcome, {}
    subject = [outcome.train or "", event.command.get("track") or "", *outcome.stretch]
    seen: Counter[str] = Counter()
    for doubt in outcome.doubts:
        seen[doubt.id] += 1
        found["|".join([doubt.id, str(seen[doubt.id]), *subject])] = doubt
    return found
