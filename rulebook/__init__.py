"""The rule engine: plain Python, with no Django, no clock and no I/O."""

from rulebook import chapters  # noqa: F401
from rulebook.command import COMMANDS, Command, MalformedError, parse
from rulebook.engine import MemoryJournal, decide
from rulebook.event import Actor, Event, Finding, Verdict
from rulebook.rules import RULES
from rulebook.state import State, apply

__all__ = [
    "COMMANDS",
    "RULES",
    "Actor",
    "Command",
    "Event",
    "Finding",
    "MalformedError",
    "MemoryJournal",
    "State",
    "Verdict",
    "apply",
    "decide",
    "parse",
]
