import hashlib

import msgspec
from django import template
from django.utils.translation import gettext as _

from dispatch.files.days import write_days
from rulebook.timetable import DAY, Train

register = template.Library()


@register.filter
def minute(value: int) -> str:
    """As the clock shows it, with the day if that is not the one that the run is counted to."""
    days, rest = divmod(value, DAY)
    shown = f"{rest // 60:02}.{rest % 60:02}"
    if days < 0:
        return _("%s (dagen före)") % shown
    return _("%(time)s (dygn %(day)d)") % {"time": shown, "day": days + 1} if days else shown


@register.filter
def running_days(train: Train) -> str:
    if len(train.dates) > 1:
        return f"{min(train.dates)} – {max(train.dates)} ({len(train.dates)})"
    return str(train.dates[0]) if train.dates else write_days(train.days)


@register.filter
def key_of(train: Train) -> str:
    """It changes with the train, so that nobody edits what another has replaced."""
    return hashlib.sha256(msgspec.json.encode(train)).hexdigest()[:16]
