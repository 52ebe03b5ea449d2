"""What a new railway or timetable would change in the one in force."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _
from msgspec.structs import asdict

from dispatch.editing_forms import LINE_LABELS, PLACE_LABELS, PLACE_WORDS
from dispatch.files.days import write_dates, write_days
from dispatch.templatetags.timetables import minute
from rulebook.layout import Layout, Line
from rulebook.timetable import Call, Timetable, Train


@dataclass(frozen=True, slots=True)
class Difference:
    """With nothing before, it is new. With nothing after, it is removed."""

    subject: str
    before: list[str]
    after: list[str]


def in_timetable(old: Timetable, new: Timetable) -> list[Difference]:
    found = []
    for number in dict.fromkeys([*new.numbered, *old.numbered]):
        before, after = (each.numbered.get(number, []) for each in (old, new))
        if before == after:
            continue
        gone, come = _only(before, after), _only(after, before)
        subject = _("Tåg %s") % (after or before)[0].train
        if len(gone) == len(come) == 1:
            parts = _parts(gone[0]), _parts(come[0])
            changed = [
                [p for p in own if p not in other] or ["–"] for own, other in (parts, parts[::-1])
            ]
            found.append(Difference(subject, *changed))
        elif gone or come:
            whole = ([" · ".join(_parts(train)) for train in own] for own in (gone, come))
            found.append(Difference(subject, *whole))
    return found


def _only(trains: list[Train], others: list[Train]) -> list[Train]:
    known = set(others)
    return [train for train in trains if train not in known]


def _parts(train: Train) -> list[str]:
    when = write_dates(train.dates) if train.dates else write_days(train.days)
    return [when, *map(_call, train.calls)]


def _call(call: Call) -> str:
    times = "–".join(dict.fromkeys(map(minute, (call.first, call.last))))
    return f"{call.place} {times}" + (f" ({_('spår')} {call.track})" if call.track else "")


def in_layout(old: Layout, new: Layout) -> list[Difference]:
    before, after = dict(_described(old)), dict(_described(new))
    found = []
    for subject in dict.fromkeys([*after, *before]):
        one, other = before.get(subject, {}), after.get(subject, {})
        changed = [key for key in {**one, **other} if one.get(key) != other.get(key)]
        if not (one and other):
            changed = [key for key in changed if (one or other)[key] not in ("–", _("nej"))]
        if changed:
            sides = (
                [f"{key}: {own[key]}" for key in changed if key in own] for own in (one, other)
            )
            found.append(Difference(subject, *sides))
    return found


def _described(layout: Layout) -> Iterator[tuple[str, dict[str, str]]]:
    whole = {_("Namn"): layout.name, _("Tidszon"): layout.timezone}
    yield _("Järnväg"), whole | {_("Regler"): layout.rules.upper()}
    for key in layout.adjacent:
        fields = asdict(layout.places[key])
        yield key, {str(label): _value(fields[name]) for name, label in PLACE_LABELS.items()}
    for line in layout.lines:
        yield _("Linje %s") % f"{line.places[0]}–{line.places[-1]}", _line(line)


def _line(line: Line) -> dict[str, str]:
    fields = asdict(line)
    posts = {f"Km {place}": _value(km) for place, km in zip(line.places, line.km, strict=False)}
    return {str(label): _value(fields[name]) for name, label in LINE_LABELS.items()} | posts


def _value(value: object) -> str:
    if isinstance(value, bool):
        return _("ja") if value else _("nej")
    if isinstance(value, tuple):
        return ", ".join(value) or "–"
    if isinstance(value, float):
        return f"{value:.3f}".rstrip("0").rstrip(".").replace(".", ",")
    return str(PLACE_WORDS.get(str(value), value or "–"))
