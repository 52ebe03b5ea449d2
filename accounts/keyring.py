"""The installation's own keys, which are files and never enter the database."""

import hmac
import os
import secrets
from datetime import datetime
from pathlib import Path

from accounts.signing import Endorsement, PrivateKey, b64, canonical, from_b64

Signed = tuple[bytes, bytes]


class NoKeysError(Exception):
    pass


class Keyring:
    """The last key signs. The earlier ones are kept so that what they signed still verifies."""

    def __init__(self, seeds: list[bytes]) -> None:
        self.keys = [PrivateKey(seed) for seed in seeds]
        self.current = self.keys[-1]
        self.name = "tagbok-" + self.keys[0].id[-24:-16]
        self._sealing_keys = [hmac.digest(s, b"tagbok sealing key 1", "sha256") for s in seeds]

    @classmethod
    def load(cls, folder: Path) -> "Keyring":
        files = sorted(folder.glob("installation-*.key"))
        if not files:
            raise NoKeysError(f"There is no installation key in {folder}")
        return cls([from_b64(file.read_text().strip()) for file in files])

    @classmethod
    def throwaway(cls) -> "Keyring":
        return cls([secrets.token_bytes(32)])

    def sign(self, statement: object) -> Signed:
        body = canonical(statement)
        return body, self.current.sign(body)

    def seal(self, data: bytes) -> bytes:
        """A check value for what only this installation reads back."""
        return hmac.digest(self._sealing_keys[-1], data, "sha256")

    def has_sealed(self, data: bytes, seal: bytes) -> bool:
        """With any of its keys, so that a new key does not throw every snapshot away."""
        return any(
            hmac.compare_digest(seal, hmac.digest(key, data, "sha256"))
            for key in reversed(self._sealing_keys)
        )

    def endorsements(self, now: datetime) -> list[Signed]:
        """Each key vouches for its neighbours, so that trusting any one of them is enough."""
        signed = []
        for older, newer in zip(self.keys, self.keys[1:], strict=False):
            for issuer, subject in ((older, newer), (newer, older)):
                statement = Endorsement(issuer=issuer.id, time=now, public_key=b64(subject.public))
                body = canonical(statement)
                signed.append((body, issuer.sign(body)))
        return signed


def write_private(path: Path, text: str) -> None:
    """Write a new file that only its owner can read, whole or not at all."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    draft = path.with_name(f".{secrets.token_hex(8)}")
    with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    try:
        os.link(draft, path)
    finally:
        draft.unlink()


def add_key(folder: Path) -> None:
    count = len(list(folder.glob("installation-*.key")))
    write_private(folder / f"installation-{count + 1:04}.key", b64(secrets.token_bytes(32)) + "\n")


def ensure_keys(folder: Path) -> None:
    if not any(folder.glob("installation-*.key")):
        add_key(folder)
    if not (folder / "django.key").exists():
        write_private(folder / "django.key", secrets.token_urlsafe(50) + "\n")
