"""What the engine decides: an event for the journal, or every rule that stands in the way."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Protocol

from msgspec import Struct

from rulebook.layout import Stretch
from rulebook.records import AnyRecord, Cause, Hold
from rulebook.rules import Rule
from rulebook.text import Text

# Raised whenever the rules change so that they would judge some earlier entry otherwise.
EDITION = 2
# The roles that come with a link, and never with an account.
ON_THE_LINE = frozenset({"supervisor", "driver"})


@dataclass(frozen=True, slots=True)
class Actor:
    signature: str
    roles: tuple[str, ...]
    # For a supervisor or driver: the entry that gave them their link.
    link: int | None = None

    @property
    def is_on_the_line(self) -> bool:
        return not ON_THE_LINE.isdisjoint(self.roles)


def holder_of(role: str, link: int, name: str) -> Actor:
    """Whoever has a link signs with as much of their name as a signature holds."""
    return Actor(" ".join(name.replace("|", "/").split())[:20].strip(), (role,), link)


class Doubted(Struct, frozen=True):
    """A doubt as it is signed: the rule's id, and what was wondered at."""

    id: str
    sv: str
    en: str

    @property
    def text(self) -> Text:
        return Text(self.sv, self.en)


class Outcome(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    # The sending place, and the places that are asked to acknowledge.
    at: str | None = None
    awaits: tuple[str, ...] = ()
    # What the entry is about.
    stretch: Stretch = ()
    train: str | None = None
    # With the train, it names the run.
    day: date | None = None
    cause: str | None = None
    order: str | None = None
    refers: int | None = None
    # The entry that gave the signer their link.
    link: int | None = None
    permission: bool = False
    confirmed: tuple[str, ...] = ()
    # The rules that a deviation broke.
    broken: tuple[str, ...] = ()
    doubts: tuple[Doubted, ...] = ()
    situation: tuple[str, ...] = ()
    # The restriction that a release took away, in case it is withdrawn.
    released: Hold | Cause | None = None
    put: tuple[AnyRecord, ...] = ()
    drop: tuple[tuple[str, str, str], ...] = ()


class Event(Struct, frozen=True, kw_only=True):
    number: int
    # Its running number in the book of each place that it concerns.
    books: dict[str, int]
    time: datetime
    signature: str
    roles: tuple[str, ...]
    # Kept as plain data, so that an old entry opens after a command's limits have changed.
    command: dict[str, Any]
    outcome: Outcome
    phrase: str
    # Of the rules that judged it. The first edition did not say.
    edition: int = 1

    @property
    def type(self) -> str:
        return str(self.command["type"])

    @property
    def event_time(self) -> datetime:
        stated = self.command.get("time") if self.type != "correct" else None
        return datetime.fromisoformat(stated) if stated else self.time


@dataclass(frozen=True, slots=True)
class Finding:
    rule: Rule
    text: Text
    entries: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Verdict:
    """The event if the command is accepted. The phrase and checklist are given either way."""

    event: Event | None
    findings: tuple[Finding, ...]
    checklist: tuple[Text, ...]
    phrase: str
    may_deviate: bool = False
    doubts: tuple[Finding, ...] = ()

    @property
    def rules(self) -> list[str]:
        return list(dict.fromkeys(finding.rule.id for finding in self.findings))


class World(Protocol):
    """The two things that the engine may ask its caller, since they are not in the state."""

    def past(self, number: int) -> Event | None: ...

    def is_dispatcher(self, signature: str) -> bool: ...
