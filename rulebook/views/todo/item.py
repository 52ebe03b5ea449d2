"""One thing to do, with the command that does it."""

from dataclasses import dataclass
from typing import Any

from rulebook.text import Text


@dataclass(frozen=True, slots=True)
class Todo:
    place: str
    text: Text
    command: dict[str, Any]
    urgent: bool = False
    detail: str = ""
