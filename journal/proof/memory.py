"""A signed journal with no database, and with keys that are made up and then forgotten."""

import secrets
from collections.abc import Iterator
from datetime import datetime

from accounts.keyring import Keyring, Signed
from accounts.signing import Certificate, PrivateKey, b64
from journal.proof.entries import NO_HASH, seal
from journal.proof.export import closing, line, opening, origin_of
from journal.proof.merkle import Frontier
from journal.proof.notes import Checkpoint
from rulebook import Event


def signed_export(events: list[Event], railway: str, now: datetime) -> Iterator[bytes]:
    """It is marked as an exercise, since no real person has signed it."""
    keyring = Keyring.throwaway()
    keys = {name: PrivateKey(secrets.token_bytes(32)) for name in {e.signature: 0 for e in events}}
    certificates: list[Signed] = [
        keyring.sign(
            Certificate(
                issuer=keyring.current.id,
                time=events[0].time,
                key=key.id,
                public_key=b64(key.public),
                person=name,
                name="",
                expires=None,
            )
        )
        for name, key in keys.items()
    ]
    yield from opening(keyring, certificates, now, railway=railway, exercise=True, size=len(events))
    previous, tree = NO_HASH, Frontier()
    for event in events:
        name = event.signature
        entry = seal(event, keys[name], previous, railway=railway, exercise=True, person=name)
        tree.add(previous := entry.hash)
        yield line("entry", entry.data, entry.signature)
    checkpoint = Checkpoint(origin_of(keyring, railway), tree.size, tree.root)
    yield closing(checkpoint.signed(keyring.current))
