"""Ed25519 keys, and the statements in which the installation vouches for them."""

import base64
import hashlib
import hmac
import re
import secrets
from contextlib import suppress
from datetime import datetime
from typing import Any

import msgspec
import rfc8785
from nacl import bindings
from nacl.exceptions import BadSignatureError

SIGNATURE_BYTES = 64


def _no_float(text: str) -> None:
    raise ValueError(text)


_SPELLED_OTHERWISE = re.compile(rb"[\xf0-\xf4]|\d{16}")
_without_floats = msgspec.json.Decoder(float_hook=_no_float)
_sorted = msgspec.json.Encoder(order="sorted")


def canonical(value: Any) -> bytes:
    """RFC 8785. Sorted JSON is the same thing, bar floats, huge numbers and astral characters."""
    text = msgspec.json.encode(value)
    if not _SPELLED_OTHERWISE.search(text):
        with suppress(msgspec.ValidationError):
            return _sorted.encode(_without_floats.decode(text))
    return rfc8785.dumps(msgspec.json.decode(text))


def b64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def from_b64(text: str) -> bytes:
    """Refuses every spelling but the one, so that no changed character goes unnoticed."""
    data = base64.b64decode(text, validate=True)
    if b64(data) != text:
        raise ValueError("not canonical base64")
    return data


def key_id(public: bytes) -> str:
    """The prefix names the kind of key, which leaves room for keys held in a device."""
    return "ed25519:" + hashlib.sha256(public).hexdigest()[:24]


def is_valid(public: bytes, message: bytes, signature: bytes) -> bool:
    if len(signature) != SIGNATURE_BYTES or len(public) != bindings.crypto_sign_PUBLICKEYBYTES:
        return False
    try:
        bindings.crypto_sign_open(signature + message, public)
    except BadSignatureError:
        return False
    return True


def new_secret() -> str:
    return "tagbok_" + secrets.token_urlsafe(32)


class PrivateKey:
    def __init__(self, seed: bytes) -> None:
        self.public, self._secret = bindings.crypto_sign_seed_keypair(seed)
        self.id = key_id(self.public)

    @classmethod
    def derived_from(cls, secret: str) -> "PrivateKey":
        """The secret stays with the person's client. Only the public key is ever stored."""
        material = secret.encode(errors="replace")
        return cls(hmac.digest(material, b"tagbok signing key 1", "sha256"))

    def sign(self, message: bytes) -> bytes:
        return bindings.crypto_sign(message, self._secret)[:SIGNATURE_BYTES]


class Statement(msgspec.Struct, frozen=True, kw_only=True, tag_field="statement"):
    # The id of the installation key that signs it.
    issuer: str
    time: datetime


class Scope(msgspec.Struct, frozen=True):
    """All that a key given out with a link may sign for."""

    railway: str
    # The entry that gave the link.
    link: int
    role: str
    # A cause or a train.
    subject: str


class Certificate(Statement, frozen=True, kw_only=True, tag="certificate"):
    key: str
    public_key: str
    person: str
    name: str
    expires: datetime | None
    scope: Scope | None = None


class Revocation(Statement, frozen=True, kw_only=True, tag="revocation"):
    key: str
    # For each railway, the last entry that the key may have signed. The first release had none.
    up_to: dict[str, int] | None = None


class Endorsement(Statement, frozen=True, kw_only=True, tag="endorsement"):
    """One installation key vouches for the one before or after it."""

    public_key: str
