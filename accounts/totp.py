"""One-time codes (RFC 6238). The secret comes from a key file, so the database lacks it."""

import base64
import hmac
import time

import pyotp
from django.utils.crypto import salted_hmac

from accounts.models import Person

STEP = 30


def generator(salt: str) -> pyotp.TOTP:
    secret = salted_hmac("tagbok totp 1", salt, algorithm="sha256").digest()[:20]
    return pyotp.TOTP(base64.b32encode(secret).decode(), issuer="Tagbok")


def accepts(person: Person, salt: str, code: str) -> bool:
    """Each code works once."""
    now, typed = int(time.time()) // STEP, code.replace(" ", "").encode()
    for step in (now - 1, now, now + 1):
        if hmac.compare_digest(generator(salt).at(step * STEP).encode(), typed):
            # A step that is still to come was taken while the clock was fast.
            unused = Person.objects.filter(pk=person.pk).exclude(totp_step__range=(step, now + 1))
            return bool(unused.update(totp_step=step))
    return False
