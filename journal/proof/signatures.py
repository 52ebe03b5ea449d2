"""Checking many entries' signatures."""

from collections.abc import Iterable
from typing import NamedTuple

from accounts.signing import is_valid
from journal.proof.entries import Body


class Signed(NamedTuple):
    body: Body
    public: bytes
    data: bytes
    signature: bytes


def first_forged(entries: Iterable[Signed]) -> int | None:
    forged = (e.body.number for e in entries if not is_valid(e.public, e.data, e.signature))
    return next(forged, None)
