"""The checks on keys and on the chain, which an export and the database must both pass."""

from collections.abc import Iterable

import msgspec

from accounts.signing import (
    Certificate,
    Endorsement,
    Revocation,
    Scope,
    from_b64,
    is_valid,
    key_id,
)
from journal.proof.entries import NO_HASH, Body, UnknownFormatError, entry_hash, read_body
from journal.proof.export import Header
from journal.proof.failure import TamperedError as TamperedError
from journal.proof.merkle import Frontier, grow
from journal.proof.revocations import GRACE, Revocations
from rulebook.event import ON_THE_LINE

AnyStatement = Certificate | Revocation | Endorsement | Header
_LINKED = {(role,) for role in ON_THE_LINE}
_statements = msgspec.json.Decoder(AnyStatement)


def read_statement(data: bytes) -> AnyStatement:
    statement: AnyStatement = _statements.decode(data)
    return statement


class Keys:
    def __init__(self, installation: Iterable[bytes]) -> None:
        self.installation = {key_id(public): public for public in installation}
        self.people: dict[str, tuple[Certificate, bytes]] = {}
        self.revocations = Revocations()
        self.endorsed: list[tuple[bytes, bytes]] = []

    def add(self, data: bytes, signature: bytes) -> AnyStatement:
        """Raises ValueError unless the installation has signed it."""
        statement = read_statement(data)
        issuer = self.installation.get(statement.issuer, b"")
        if not is_valid(issuer, data, signature):
            raise ValueError("it is not signed by the installation")
        if isinstance(statement, Certificate):
            public = from_b64(statement.public_key)
            if key_id(public) != statement.key:
                raise ValueError("it names another key")
            self.people[statement.key] = statement, public
        elif isinstance(statement, Revocation):
            self.revocations.add(statement)
        elif isinstance(statement, Endorsement):
            self.endorsed.append((issuer, from_b64(statement.public_key)))
        return statement

    def vouched_for_by(self, trusted: bytes) -> set[bytes]:
        found = {trusted}
        while more := {subject for issuer, subject in self.endorsed if issuer in found} - found:
            found |= more
        return found

    def public_for(self, body: Body) -> bytes:
        if body.key not in self.people:
            raise TamperedError(body.number, "its key has no valid certificate")
        certificate, public = self.people[body.key]
        if certificate.person != body.person:
            raise TamperedError(body.number, f"its key belongs to {certificate.person}")
        if certificate.expires and body.time > certificate.expires + GRACE:
            raise TamperedError(body.number, "its key had expired")
        if certificate.scope or body.outcome.link is not None or body.roles[:1] in _LINKED:
            _check_scope(body, certificate.scope)
        self.revocations.check(body)
        return public


def _check_scope(body: Body, scope: Scope | None) -> None:
    if scope is None:
        raise TamperedError(body.number, "its key was not given out with a link")
    subject = body.command.get("cause" if scope.role == "supervisor" else "train")
    signed_as = (body.railway, body.outcome.link, body.roles, subject)
    if signed_as != (scope.railway, scope.link, (scope.role,), scope.subject):
        raise TamperedError(
            body.number, f"its key is only for the {scope.role} of {scope.subject}, by one link"
        )


class Chain(msgspec.Struct):
    """How far the entries have been followed. It can be stored, and taken up again."""

    railway: str
    size: int = 0
    last: bytes = NO_HASH
    roots: list[bytes] = []
    books: dict[str, int] = {}
    # For whoever takes it up again: see `Revocations.odd`.
    odd: list[int] = []

    @property
    def root(self) -> bytes:
        return Frontier(self.size, self.roots).root

    def read(self, data: bytes) -> Body:
        try:
            return read_body(data)
        except UnknownFormatError as error:
            raise TamperedError(self.size + 1, str(error)) from None
        except (ValueError, RecursionError) as error:
            raise TamperedError(self.size + 1, f"it cannot be read: {error}") from None

    def follow(self, body: Body, data: bytes, signature: bytes) -> None:
        number = self.size + 1
        if body.number != number:
            raise TamperedError(
                number, f"it is missing or moved: entry {body.number} is in its place"
            )
        if body.railway != self.railway:
            raise TamperedError(number, f"it belongs to the railway {body.railway}")
        if body.previous != self.last.hex():
            raise TamperedError(number, "it does not follow from the entry before it")
        for place, running in body.books.items():
            if running != self.books.get(place, 0) + 1:
                raise TamperedError(number, f"it is out of sequence in the book of {place}")
        self.books.update(body.books)
        self.last = entry_hash(data, signature)
        grow(self.roots, self.size, self.last)
        self.size = number
