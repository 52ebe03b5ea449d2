"""Giving out and revoking people's signing keys."""

from datetime import timedelta
from functools import lru_cache
from pathlib import Path

from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.keyring import Keyring
from accounts.models import Person, Railway, SigningKey
from accounts.signing import Certificate, PrivateKey, Revocation, b64, new_secret


def keyring() -> Keyring:
    folder: Path = settings.KEYS_DIR
    return _keyring(folder, folder.stat().st_mtime_ns)


@lru_cache(maxsize=2)
def _keyring(folder: Path, _changed: int) -> Keyring:
    return Keyring.load(folder)


def issue_key(
    person: Person, lifetime: timedelta | None, railway: Railway | None = None, label: str = ""
) -> str:
    """Returns the secret, which is never seen again."""
    secret, now = new_secret(), timezone.now()
    key = PrivateKey.derived_from(secret)
    expires = now + lifetime if lifetime else None
    installation = keyring()
    certificate, signature = installation.sign(
        Certificate(
            issuer=installation.current.id,
            time=now,
            key=key.id,
            public_key=b64(key.public),
            person=person.username,
            name=person.name,
            expires=expires,
        )
    )
    SigningKey.objects.create(
        id=key.id,
        person=person,
        public=key.public,
        railway=railway,
        label=label,
        created=now,
        expires=expires,
        certificate=certificate,
        certificate_signature=signature,
    )
    return secret


def revoke_keys(keys: QuerySet[SigningKey]) -> int:
    """What the keys signed before now stays valid."""
    installation, live = keyring(), list(keys.filter(revoked=None))
    for key in live:
        key.revoked = timezone.now()
        statement = Revocation(issuer=installation.current.id, time=key.revoked, key=key.id)
        key.revocation, key.revocation_signature = installation.sign(statement)
        key.save(update_fields=["revoked", "revocation", "revocation_signature"])
    return len(live)


def live_keys(person: Person) -> QuerySet[SigningKey]:
    current = Q(expires=None) | Q(expires__gt=timezone.now())
    return person.keys.filter(current, revoked=None).order_by("-created")
