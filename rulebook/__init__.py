"""The rule engine: plain Python, with no Django, no clock and no I/O."""

from rulebook import aliases, chapters
from rulebook.command import COMMANDS, Command, MalformedError, parse
from rulebook.engine import MemoryJournal, decide
from rulebook.event import Actor, Event, Finding, Verdict
from rulebook.rules import RULES
from rulebook.state import State, apply

aliases.install()
chapters.load()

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
