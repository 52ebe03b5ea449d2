from django import template

from dispatch.files.cells import write_days
from rulebook.timetable import Train

register = template.Library()


@register.filter
def minute(value: int) -> str:
    return f"{value // 60:02}.{value % 60:02}"


@register.filter
def running_days(train: Train) -> str:
    if len(train.dates) > 1:
        return f"{min(train.dates)} – {max(train.dates)} ({len(train.dates)})"
    return str(train.dates[0]) if train.dates else write_days(train.days)
