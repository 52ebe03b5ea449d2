"""Entries as a book shows them: each with its acknowledgements and corrections."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from django.utils.translation import gettext as _

from accounts import prepared
from journal.models import Entry
from journal.proof.columns import is_late
from journal.proof.entries import Body
from rulebook import COMMANDS, State
from rulebook.records import Exchange
from rulebook.text import Text, clock

_REPLIES = """
    SELECT data FROM journal_entry
    WHERE railway_id = %s AND refers = ANY(%s) AND number <= %s ORDER BY number
"""


@dataclass(frozen=True, slots=True)
class Piece:
    text: str
    struck: bool = False


@dataclass(slots=True)
class BookRow:
    body: Body
    span: str
    # The phrase and the note, with what has been corrected struck through.
    phrase: list[Piece]
    notes: list[Piece]
    answers: list[Body] = field(default_factory=list)
    corrections: list[Body] = field(default_factory=list)
    withdrawal: Body | None = None
    dispute: Body | None = None
    waiting_for: list[str] = field(default_factory=list)
    running: int | None = None

    @property
    def title(self) -> Text:
        return COMMANDS[self.body.type].title

    @property
    def role(self) -> str:
        """Of someone who signed by a link."""
        names = {"supervisor": _("tillsyningsman"), "driver": _("förare")}
        return names[self.body.roles[0]] if self.body.outcome.link else ""

    @property
    def is_late(self) -> bool:
        return is_late(self.body)

    @property
    def oral(self) -> str | None:
        return self.body.command.get("oral")

    @property
    def outcome(self) -> str | None:
        """What an answer said, where that was more than that it was understood."""
        said = (answer.phrase for answer in self.answers if self.body.type == "lift")
        return next(
            (phrase for phrase in said if not phrase.startswith(("Repeterar", "Rätt uppfattat"))),
            None,
        )

    @property
    def deviation(self) -> str | None:
        if not self.body.outcome.broken:
            return None
        return self.body.command.get("deviation") or self.body.command.get("reason")


def book_rows(
    railway_id: int, state: State, entries: Iterable[Entry], place: str | None = None
) -> list[BookRow]:
    """`state` says what is still unanswered; nothing after it is shown."""
    bodies = [entry.body for entry in entries]
    replies: dict[int, list[Body]] = defaultdict(list)
    numbers = [body.number for body in bodies]
    for (data,) in prepared.rows(_REPLIES, [railway_id, numbers, state.number]):
        reply = Entry(data=data).body
        replies[reply.outcome.refers or 0].append(reply)
    waiting: dict[int, list[str]] = defaultdict(list)
    for exchange in state.all(Exchange):
        waiting[exchange.entry].append(state.layout.name_of(exchange.place))
    rows = [_row(state, body, replies[body.number]) for body in bodies]
    for row in rows:
        row.waiting_for = waiting.get(row.body.number, [])
        row.running = row.body.books.get(place or "")
    return rows


def _row(state: State, body: Body, replies: list[Body]) -> BookRow:
    corrections = [reply for reply in replies if reply.type == "correct"]
    own_note = body.command.get("note")
    notes = [own_note, *(correction.command.get("note") for correction in corrections)]
    times = [c.command["time"] for c in corrections if "time" in c.command]
    return BookRow(
        body=body,
        span=state.layout.span(body.outcome.stretch or tuple(filter(None, [body.outcome.at]))),
        phrase=_with_times(state, body, [datetime.fromisoformat(time) for time in times]),
        notes=_all_but_last_struck([note for note in notes if note]),
        answers=[reply for reply in replies if reply.type in ("acknowledge", "accept_handover")],
        corrections=corrections,
        withdrawal=next((reply for reply in replies if reply.type == "withdraw"), None),
        dispute=next((reply for reply in replies if reply.type == "dispute"), None),
    )


def _all_but_last_struck(texts: list[str]) -> list[Piece]:
    return [Piece(text, struck=index < len(texts) - 1) for index, text in enumerate(texts)]


def _with_times(state: State, body: Body, corrected: list[datetime]) -> list[Piece]:
    if not corrected:
        return [Piece(body.phrase)]
    times = [clock(moment, state.layout.zone) for moment in (body.event_time, *corrected)]
    before, found, after = body.phrase.partition(f"klockan {times[0]}")
    lead = f"{before}klockan" if found else f"{body.phrase} – klockan"
    return [Piece(lead), *_all_but_last_struck(times), Piece(after)]
