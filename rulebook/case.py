"""One command being judged: the rules it breaks, and a draft of what it would change."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, TypeVar

from msgspec.structs import replace

from rulebook.event import EDITION, Actor, Doubted, Event, Finding, Outcome, World
from rulebook.first_edition import renumbered
from rulebook.layout import Stretch
from rulebook.moments import IF_ANY, LISTENERS
from rulebook.profile import PROFILES
from rulebook.records import Exchange, Record
from rulebook.rules import Rule
from rulebook.sent import Sent, as_data
from rulebook.state import Address, State
from rulebook.text import Text, capital, clock

R = TypeVar("R", bound=Record)


def _as_signed(doubt: Finding) -> Doubted:
    return Doubted(doubt.rule.id, *doubt.text)


class Case:
    def __init__(
        self, state: State, command: Sent, actor: Actor, now: datetime, world: World
    ) -> None:
        self._stored = state
        # The draft: it shows the changes made so far.
        self.state = state
        self.command = command
        self.actor = actor
        self.now = now
        self.world = world
        self.layout = state.layout
        self.profile = PROFILES[state.layout.rules]
        self.number = state.number + 1
        self.time = command.time or now
        self.findings: list[Finding] = []
        self.doubts: list[Finding] = []
        self.checklist: list[Text] = []
        # Set once the checklist has an item without which the command is refused.
        self.must_be_confirmed = False
        # The places whose word `oral` stands for.
        self.spoken_with: tuple[str, ...] = ()
        self.phrase = ""
        self.places: dict[str, None] = {}
        # Fields of the Outcome.
        self.about: dict[str, Any] = {}
        # Set when every signature that the entry needs is already on it.
        self.is_settled = False
        # Set when the signer writes down what the sending place said.
        self.is_written_by_receiver = False
        # The places whose situation is written out in the entry.
        self.written_out: list[str] = []
        self._changes: dict[Address, Record | None] = {}
        for old, new in renumbered(state) if 0 < state.first_edition == state.number else ():
            self.drop(old)
            if new:
                self.put(new)
        self.before = self.state

    def name(self, place: str) -> str:
        return self.layout.name_of(place)

    @property
    def clock(self) -> str:
        return clock(self.time, self.layout.zone)

    def refuse(self, rule: Rule, sv: str, en: str, *entries: int | None) -> None:
        self._find(self.findings, rule, sv, en, entries)

    def doubt(self, rule: Rule, sv: str, en: str, *entries: int | None) -> None:
        """Wonder at something. It is signed with the entry, and never refuses it."""
        self._find(self.doubts, rule, sv, en, entries)

    def _find(
        self, found: list[Finding], rule: Rule, sv: str, en: str, entries: Iterable[int | None]
    ) -> None:
        text = Text(capital(self.worded(sv)), capital(en))
        finding = Finding(rule, text, tuple(entry for entry in entries if entry))
        if finding not in found:
            found.append(finding)

    def confirm(self, sv: str, en: str) -> None:
        """Ask for something that only a person can check."""
        self.must_be_confirmed = True
        self.prompt(sv, en)

    def prompt(self, sv: str, en: str) -> None:
        """As `confirm`, but only the forms insist. Older programs are still accepted."""
        text = Text(self.worded(sv), en)
        if text not in self.checklist:
            self.checklist.append(text)

    def worded(self, text: str) -> str:
        return self.profile.worded(text, self.command)

    def say(self, phrase: str, *typed: str | None) -> None:
        """Set the phrase. What a person typed follows it untouched."""
        self.phrase = capital(self.profile.worded(phrase, self.command))
        for text in typed:
            if text:
                self.phrase += f": {text}"

    def add(self, sentence: str) -> None:
        self.phrase = f"{self.phrase}. {capital(self.worded(sentence))}"

    def concerns(self, places: Iterable[str]) -> None:
        """Put the entry in these places' books, and tell them."""
        for place in places:
            if place in self.layout.places:
                self.places[place] = None

    def is_about(self, stretch: Stretch = (), **subject: Any) -> None:
        if stretch:
            subject["stretch"] = stretch
        self.about |= subject

    def announce(self, moment: object) -> None:
        for listener in LISTENERS.get(type(moment), ()):
            if listener not in IF_ANY or IF_ANY[listener] in self.state.tables:
                listener(self, moment)

    def put(self, record: Record) -> None:
        self._put_at(record.address, record)

    def _put_at(self, address: tuple[str, str], record: Record) -> None:
        kind, (group, key) = type(record), address
        self._changes[kind.__name__, group, key] = record
        self.state = self.state.storing(kind, group, key, record)

    def update(self, record: R, **changes: Any) -> R:
        changed = replace(record, **changes)
        if (address := changed.address) != record.address:
            self.drop(record)
        self._put_at(address, changed)
        return changed

    def drop(self, *records: Record | None) -> None:
        for record in records:
            if record is None:
                continue
            kind, (group, key) = type(record), record.address
            if self._stored.get(kind, group, key) is None:
                self._changes.pop((kind.__name__, group, key), None)
            else:
                self._changes[kind.__name__, group, key] = None
            self.state = self.state.storing(kind, group, key, None)

    def outcome(self) -> Outcome:
        put: list[Any] = []
        awaits, drop = [], []
        for address, record in self._changes.items():
            if record is None:
                drop.append(address)
            elif isinstance(record, Exchange) and record.entry == self.number:
                awaits.append(record.place)
                put.append(replace(record, phrase=self.phrase))
            else:
                put.append(record)
        fields = self.about.copy()
        fields["awaits"], fields["put"], fields["drop"] = tuple(awaits), tuple(put), tuple(drop)
        if self.checklist and self.command.confirmed:
            fields["confirmed"] = tuple(text.sv for text in self.checklist)
        if self.doubts:
            fields["doubts"] = tuple(map(_as_signed, self.doubts))
        return Outcome(**fields)

    def books(self) -> dict[str, int]:
        sizes = self.before.books
        return {place: sizes.get(place, 0) + 1 for place in self.places}

    def event(self) -> Event:
        return Event(
            number=self.number,
            books=self.books(),
            time=self.now,
            signature=self.actor.signature,
            roles=self.actor.roles,
            command=as_data(self.command),
            phrase=self.phrase,
            edition=EDITION,
            outcome=self.outcome(),
        )
