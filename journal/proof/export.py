"""The export: JSON Lines, in which the signed bytes stand as they are. See docs/format.md."""

import hashlib
import json
import re
from binascii import a2b_base64
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

import msgspec

from accounts.keyring import Keyring, Signed
from accounts.signing import SIGNATURE_BYTES, Statement, b64, canonical, from_b64
from journal.proof.entries import FORMAT

MAX_LINE = 64 * 2**20


class Extract(msgspec.Struct, frozen=True):
    place: str
    since: datetime
    until: datetime
    # How many entries the place's book has at the checkpoint.
    book_size: int
    # The running numbers of its first and last entry. Times alone cannot show that none is cut off,
    # if the clock was ever set back. The first release had none.
    span: tuple[int, int] | None = None


class Header(Statement, frozen=True, kw_only=True, tag="export"):
    format: int
    railway: str
    origin: str
    exercise: bool
    # The installation's public keys, oldest first.
    keys: tuple[str, ...]
    # The statements that follow, so that none can be left out.
    statements: int
    statements_hash: str
    size: int
    extract: Extract | None = None


class Line(msgspec.Struct, frozen=True, gc=False):
    # statement, entry or checkpoint
    kind: str
    data: bytes
    signature: bytes = b""
    proof: tuple[bytes, ...] = ()


def origin_of(keyring: Keyring, slug: str) -> str:
    return f"{keyring.name}/{slug}"


def hash_of_statements(statements: Iterable[Signed]) -> str:
    return hashlib.sha256(b"".join(signature + data for data, signature in statements)).hexdigest()


def line(kind: str, data: bytes, signature: bytes, proof: Iterable[bytes] | None = None) -> bytes:
    tail = b"" if proof is None else b',"proof":' + msgspec.json.encode([b64(h) for h in proof])
    return b'{"%s":%s,"signature":"%s"%s}\n' % (kind.encode(), data, b64(signature).encode(), tail)


def opening(
    keyring: Keyring, people: Iterable[Signed], now: datetime, **header: Any
) -> Iterator[bytes]:
    """The header, and then the statements about the installation's and the people's keys."""
    statements = [*keyring.endorsements(now), *people]
    first = Header(
        issuer=keyring.current.id,
        time=now,
        format=FORMAT,
        origin=origin_of(keyring, header["railway"]),
        keys=tuple(b64(key.public) for key in keyring.keys),
        statements=len(statements),
        statements_hash=hash_of_statements(statements),
        **header,
    )
    for data, signature in (keyring.sign(first), *statements):
        yield line("statement", data, signature)


def closing(note: str) -> bytes:
    return msgspec.json.encode({"checkpoint": note}) + b"\n"


_BEFORE = b'{"entry":{'
# Only these four can end the base64 of 64 bytes. Any other has stray bits.
_AFTER = re.compile(rb'},"signature":"([A-Za-z0-9+/]{85}[AQgw]==)"}\n')
_AFTER_BYTES = len(line("entry", b"{}", bytes(SIGNATURE_BYTES))) - len(_BEFORE)


def read_line(raw: bytes) -> Line:
    """Raises ValueError if it is none of ours. An entry's own JSON is left to its reader."""
    end = len(raw) - _AFTER_BYTES
    if raw.startswith(_BEFORE) and (after := _AFTER.fullmatch(raw, end)):
        # An entry just as we wrote it, which is nearly every line of a large file.
        return Line("entry", raw[len(_BEFORE) - 1 : end + 1], a2b_base64(after[1]))
    return _read_respelled(raw)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) != len(pairs):
        raise ValueError("a key is repeated")
    return fields


def _read_respelled(raw: bytes) -> Line:
    """Spacing, escapes and key order may have changed, as long as the meaning has not."""
    try:
        fields = json.loads(raw.decode("utf-8-sig"), object_pairs_hook=_without_repeats)
        if fields.keys() == {"checkpoint"}:
            return Line("checkpoint", fields["checkpoint"].encode())
        kinds = fields.keys() - {"signature", "proof"}
        if len(kinds) != 1:
            raise ValueError("it must hold one statement or entry, and nothing unsigned beside it")
        (kind,) = kinds
        if kind not in ("statement", "entry") or (kind == "statement" and "proof" in fields):
            raise ValueError(f"unknown field {kind}")
        proof = tuple(map(from_b64, fields.get("proof", ())))
        return Line(kind, canonical(fields[kind]), from_b64(fields["signature"]), proof)
    except (AttributeError, KeyError, TypeError, RecursionError, OverflowError) as error:
        raise ValueError("it is not a line of an export") from error
