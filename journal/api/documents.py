"""What the API answers with. The OpenAPI schema is derived from these types."""

from datetime import datetime
from typing import Any

from django.utils.translation import get_language
from msgspec import Struct

from accounts.signing import b64
from journal.proof.entries import Sealed
from rulebook import RULES, Event, Finding
from rulebook.event import Doubted, Outcome
from rulebook.rules import PRODUCT


class RaisedDoubt(Struct):
    """What the rules wondered at. It is signed with the entry, and never refuses it."""

    id: str
    source: str
    message: str


class LinkToOpen(Struct):
    """Hand it to its holder. It is no part of the entry, and opens the link once."""

    code: str
    url: str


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
    doubts: list[RaisedDoubt]
    dry_run: bool = False
    # Ed25519 over the UTF-8 bytes of `signed`, in base64.
    signature: str | None = None
    signed: str | None = None
    hash: str | None = None
    key: str | None = None
    # Only in the answer to a `link`, and only until that has been opened.
    link: LinkToOpen | None = None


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


def raised_doubt(doubt: Doubted) -> RaisedDoubt:
    # A later version may have written the entry, under a rule that this one lacks.
    source = RULES[doubt.id].source if doubt.id in RULES else PRODUCT
    return RaisedDoubt(doubt.id, source, doubt.text.into(get_language()))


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
        doubts=[raised_doubt(doubt) for doubt in event.outcome.doubts],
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
