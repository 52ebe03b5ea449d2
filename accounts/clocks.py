"""A deadline that is further off than it could have been set was set by a wrong clock."""

from datetime import datetime, timedelta

# Between machines whose clocks are right.
CLOCKS_DIFFER = timedelta(seconds=30)


def has_come(deadline: datetime, now: datetime, longest: timedelta) -> bool:
    return not now < deadline <= now + longest + CLOCKS_DIFFER
