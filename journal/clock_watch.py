"""Noticing that the clock has jumped. It stamps the entries, and nothing in Tågbok can mend it."""

import logging
import threading
import time
from datetime import datetime, timedelta

from accounts import prepared
from accounts.clocks import CLOCKS_DIFFER
from journal import clock
from journal.models import ClockWatch

# For this long after a jump, every page says so.
SHOWN_FOR = timedelta(minutes=15)

logger = logging.getLogger(__name__)


class Watch:
    def __init__(self) -> None:
        self._last: tuple[datetime, float] | None = None
        self._looking = threading.Lock()

    def look(self) -> None:
        with self._looking:
            stored = ClockWatch.objects.filter(pk=1).first()
            before = clock.now()
            [(of_database,)] = prepared.rows("SELECT clock_timestamp()", ())
            now, steady = clock.now(), time.monotonic()
            # By the clock that nobody can set; by the database's; by the last reading stored.
            jumps = [now - self._expected(now, steady), _outside(of_database, before, now)]
            jumps.append(min(now - stored.read, timedelta()) if stored else timedelta())
            jump = next((each for each in jumps if abs(each) > CLOCKS_DIFFER), None)
            found: dict[str, object] = {"read": now}
            if jump:
                found |= {"jumped": now, "seconds": jump.total_seconds()}
                logger.error("The clock has jumped, or is off, by %+d s.", jump.total_seconds())
            ClockWatch.objects.update_or_create(pk=1, defaults=found)
            self._last = now, steady

    def _expected(self, now: datetime, steady: float) -> datetime:
        return self._last[0] + timedelta(seconds=steady - self._last[1]) if self._last else now


def _outside(theirs: datetime, before: datetime, after: datetime) -> timedelta:
    """How far ours is ahead of a reading that was taken between two of ours."""
    return min(max(theirs, before), after) - theirs


def last_jump(within: timedelta) -> float:
    """In seconds, or 0 if there has been none so recently."""
    now = clock.now()
    recent = ClockWatch.objects.filter(jumped__gt=now - within)
    return recent.values_list("seconds", flat=True).first() or 0
