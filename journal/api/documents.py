"""What the API answers with. The OpenAPI schema is derived from these types."""

from datetime import datetime
from typing import Any

from django.utils.translation import get_language
from msgspec import Struct

from accounts.signing import b64
from journal.proof.entries import Sealed
from rulebook import Event, Finding
from rulebook.event import Outcome


class EntryDocument(Struct, kw_only=True, omit_defaults=True):
    """An entry. A dry run has `dry_run`, and none of what signing would add."""

    number: int
    time: datetime
    type: str
    phrase: str
    # The signer's initials, as written in the book.
    by: str
    books: dict[str, int]
    command: dict[str, Any]
    outcome: Outcome
    dry_run: bool = False
    # Ed25519 over the UTF-8 bytes of `signed`, in base64.
    signature: str | None = None
    signed: str | None = None
    hash: str | None = None
    key: str | None = None


class EntryPage(Struct):
    next: str | None
    previous: str | None
    results: list[EntryDocument]


class BrokenRule(Struct):
    id: str
    source: str
    message: str
    entries: tuple[int, ...]


class Problem(Struct, kw_only=True, omit_defaults=True):
    """RFC 9457."""

    type: str
    title: str
    status: int
    detail: str
    errors: dict[str, list[str]] = {}
    rules: list[BrokenRule] = []
    # What `confirmed: true` would vouch for.
    checklist: list[str] = []


def event_document(event: Event, **more: Any) -> EntryDocument:
    return EntryDocument(
        number=event.number,
        time=event.time,
        type=event.type,
        phrase=event.phrase,
        by=event.signature,
        books=event.books,
        command=event.command,
        outcome=event.outcome,
        **more,
    )


def entry_document(entry: Sealed) -> EntryDocument:
    return event_document(
        entry.body,
        signature=b64(entry.signature),
        signed=entry.data.decode(),
        hash=entry.hash.hex(),
        key=entry.body.key,
    )


def broken_rule(finding: Finding) -> BrokenRule:
    rule = finding.rule
    return BrokenRule(rule.id, rule.source, finding.text.into(get_language()), finding.entries)
