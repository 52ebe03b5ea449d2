"""Checkpoints, as C2SP's tlog-checkpoint in a signed-note."""

import hashlib
import re
from collections.abc import Iterable
from typing import NamedTuple

from accounts.signing import PrivateKey, b64, from_b64, is_valid

_ED25519 = b"\1"
_SIGNATURE = re.compile(r"— ([^\s+]+) (\S+)")
MAX_SIGNATURES = 100


class NoteError(ValueError):
    pass


class NoteKey(NamedTuple):
    name: str
    public: bytes

    @property
    def hint(self) -> bytes:
        return hashlib.sha256(self.name.encode() + b"\n" + _ED25519 + self.public).digest()[:4]

    def __str__(self) -> str:
        return f"{self.name}+{self.hint.hex()}+{b64(_ED25519 + self.public)}"

    @classmethod
    def parse(cls, text: str) -> "NoteKey":
        name, hint, encoded = text.split("+", 2)
        material = from_b64(encoded)
        key = cls(name, material[1:])
        if material[:1] != _ED25519 or len(key.public) != 32 or key.hint.hex() != hint:
            raise NoteError("not an Ed25519 verifier key")
        return key


def fingerprint(public: bytes) -> str:
    return "sha256:" + hashlib.sha256(public).hexdigest()


def sign_note(text: str, name: str, key: PrivateKey) -> str:
    return f"{text}\n— {name} {b64(NoteKey(name, key.public).hint + key.sign(text.encode()))}\n"


def open_note(note: str, keys: Iterable[NoteKey]) -> tuple[str, list[NoteKey]]:
    """The text, and the known keys that signed it. Unknown keys' signatures are ignored."""
    text, blank, signatures = note.rpartition("\n\n")
    lines = signatures.split("\n")
    if not blank or lines.pop() or len(lines) > MAX_SIGNATURES or re.search("[\0-\t\v-\x1f]", note):
        raise NoteError("it is not a signed note")
    known, signers = {(key.name, key.hint): key for key in keys}, []
    for line in lines:
        found = _SIGNATURE.fullmatch(line)
        try:
            signature = from_b64(found[2]) if found else b""
        except ValueError:
            signature = b""
        if found is None or len(signature) < 5:
            raise NoteError("a signature line is malformed")
        key = known.get((found[1], signature[:4]))
        if key and key not in signers:
            if not is_valid(key.public, f"{text}\n".encode(), signature[4:]):
                raise NoteError("its signature is wrong")
            signers.append(key)
    if not signers:
        raise NoteError("it is not signed by a known key")
    return f"{text}\n", signers


class Checkpoint(NamedTuple):
    origin: str
    size: int
    root: bytes

    def signed(self, key: PrivateKey) -> str:
        return sign_note(f"{self.origin}\n{self.size}\n{b64(self.root)}\n", self.origin, key)

    @classmethod
    def opened(cls, note: str, origin: str, publics: Iterable[bytes]) -> "Checkpoint":
        text, _ = open_note(note, (NoteKey(origin, public) for public in publics))
        found = re.match(r"(.+)\n(0|[1-9][0-9]{0,17})\n(\S{44})\n", text)
        if found is None or found[1] != origin:
            raise NoteError("it is not a checkpoint of this journal")
        return cls(origin, int(found[2]), from_b64(found[3]))
