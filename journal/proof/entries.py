"""An entry's signed bytes."""

import hashlib
from typing import Any, NamedTuple

import msgspec

from accounts.signing import PrivateKey, canonical
from rulebook import Event
from rulebook.event import EDITION

FORMAT = 1
NO_HASH = bytes(32)


class Body(Event, frozen=True, kw_only=True):
    format: int
    railway: str
    exercise: bool
    person: str
    key: str
    # The hash of the entry before, in hexadecimal.
    previous: str


class Sealed(NamedTuple):
    body: Body
    data: bytes
    signature: bytes
    hash: bytes


class UnknownFormatError(ValueError):
    pass


class _Edition(msgspec.Struct):
    edition: int = 1


_decoder = msgspec.json.Decoder(Body)


def read_body(data: bytes) -> Body:
    try:
        body = _decoder.decode(data)
    except msgspec.ValidationError:
        # A later edition may put records of kinds that this one lacks.
        if (edition := msgspec.json.decode(data, type=_Edition).edition) > EDITION:
            cause = f"edition {edition} of the rules needs a later version of Tågbok"
            raise UnknownFormatError(cause) from None
        raise
    if body.format != FORMAT:
        raise UnknownFormatError(f"format {body.format} needs a later version of Tågbok")
    return body


def entry_hash(data: bytes, signature: bytes) -> bytes:
    """It chains the entries, and is the entry's leaf hash in the RFC 6962 tree."""
    return hashlib.sha256(b"\0" + signature + data).digest()


def seal(
    event: Event, key: PrivateKey, previous: bytes, *, railway: str, exercise: bool, person: str
) -> Sealed:
    fields: dict[str, Any] = msgspec.structs.asdict(event)
    body = Body(
        **fields,
        format=FORMAT,
        railway=railway,
        exercise=exercise,
        person=person,
        key=key.id,
        previous=previous.hex(),
    )
    data = canonical(body)
    signature = key.sign(data)
    return Sealed(body, data, signature, entry_hash(data, signature))
