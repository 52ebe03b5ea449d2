"""Limits on guessing passwords, and on how fast one key may call the API."""

import time
from collections import Counter
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db.models import Count, Q
from django.http import HttpRequest
from django.utils import timezone
from rest_framework.throttling import BaseThrottle

from accounts.clocks import CLOCKS_DIFFER
from accounts.models import LoginAttempt

WINDOW = timedelta(minutes=15)
# Guesses from elsewhere must not easily lock a dispatcher out of their own desk.
FROM_ONE_ADDRESS = 5
IN_ALL = 100


def may_try(request: HttpRequest, username: str, most: int = FROM_ONE_ADDRESS) -> bool:
    """Counted before the password is checked, so that parallel guesses gain nothing."""
    now, address = timezone.now(), request.META.get("REMOTE_ADDR", "")
    forget_old_attempts()
    attempt = LoginAttempt.objects.create(username=username, address=address, time=now)
    counts = LoginAttempt.objects.aggregate(
        both=Count("pk", filter=Q(username=username, address=address)),
        by_name=Count("pk", filter=Q(username=username)),
        by_address=Count("pk", filter=Q(address=address)),
    )
    if counts["both"] > most or max(counts.values()) > IN_ALL:
        attempt.delete()
        return False
    return True


def forget_old_attempts() -> None:
    """One that was stamped by a fast clock must not count until that time has come."""
    now = timezone.now()
    LoginAttempt.objects.exclude(time__range=(now - WINDOW, now + CLOCKS_DIFFER)).delete()


def forgive(username: str) -> None:
    """The guesses were at a password that is gone."""
    LoginAttempt.objects.filter(username__iexact=username).delete()


def succeeded(request: HttpRequest, username: str) -> None:
    address = request.META.get("REMOTE_ADDR", "")
    LoginAttempt.objects.filter(username=username, address=address).delete()


def take_back(request: HttpRequest, username: str) -> None:
    """This attempt alone, since one good guess must not pay for others."""
    own = LoginAttempt.objects.filter(
        username=username, address=request.META.get("REMOTE_ADDR", "")
    )
    LoginAttempt.objects.filter(pk__in=own.order_by("-pk").values("pk")[:1]).delete()


class KeyRate(BaseThrottle):
    """Counted in the process, so that it costs no round trip and needs no broker."""

    minute = 0
    calls: Counter[str] = Counter()

    def allow_request(self, request: Any, view: Any) -> bool:
        key = getattr(request.user, "key", None)
        minute = int(time.monotonic() // 60)
        if minute != KeyRate.minute:
            KeyRate.minute, KeyRate.calls = minute, Counter()
        if key is None:
            return True
        KeyRate.calls[key.id] += 1
        return bool(KeyRate.calls[key.id] <= settings.REQUESTS_PER_MINUTE)

    def wait(self) -> float:
        return 60 - time.monotonic() % 60
