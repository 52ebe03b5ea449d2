"""The searches that follow an entry's train, block, order or shift from start to end."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from urllib.parse import urlencode

from django.utils.translation import gettext as _

from accounts.models import Role
from journal.book import BookRow
from journal.filters import in_books
from journal.folding import state_after
from journal.models import Entry
from rulebook import State
from rulebook.chapters.blocks.sites import block_at
from rulebook.records import Cause, Duty

JOURNEY = timedelta(hours=12)
LONGEST_RUN = timedelta(days=2)
MARGIN = timedelta(hours=1)
MOST_ENTRIES = 2000
DUTY_CHANGES = ("take_duty", "accept_handover", "reassign_duty", "staff", "unstaff", "close")
CANDIDATES = 50


def threads(entry: Entry, state: State) -> Iterator[tuple[str, str]]:
    """Each as its label, and the query of its search."""
    body, zone = entry.body, state.layout.zone
    outcome = body.outcome
    found: list[tuple[str, dict[str, object]]] = []
    if outcome.train:
        since, until = (f"{each.astimezone(zone):%Y-%m-%dT%H:%M}" for each in _run(entry))
        found.append(
            (_("Tåg %s") % outcome.train, {"train": outcome.train, "since": since, "until": until})
        )
    if outcome.order:
        found.append((_("Order %s") % outcome.order, {"order": outcome.order}))
    if outcome.cause:
        found.append((_("Orsak %s") % outcome.cause, {"cause": outcome.cause}))
        found += [(_("Hela avspärrningen"), search) for search in _block(entry, outcome.cause)]
    if outcome.at:
        found.append(
            (_("Passet i %s") % state.layout.name_of(outcome.at), _shift(entry, outcome.at))
        )
    for label, search in found:
        yield (
            label,
            urlencode({key: value for key, value in search.items() if value} | {"oldest": "on"}),
        )


def _run(entry: Entry) -> tuple[datetime, datetime]:
    """From the run's first entry to its last, with a margin for those that name no day."""
    time, day = entry.body.time, entry.body.outcome.day
    if day is None:
        return time - JOURNEY, time + JOURNEY
    near = Entry.objects.filter(
        railway_id=entry.railway_id,
        train=entry.train,
        time__range=(time - LONGEST_RUN, time + LONGEST_RUN),
    )
    times = [each.body.time for each in near[:MOST_ENTRIES] if each.body.outcome.day == day]
    return min([time, *times]) - MARGIN, max([time, *times]) + MARGIN


def _block(entry: Entry, name: str) -> Iterator[dict[str, object]]:
    state = state_after(entry.railway_id, entry.number)
    cause = state.named(Cause, name)
    block = block_at(state, cause.sites[0]) if cause and cause.sites else None
    if block is None:
        return
    end = block.site.ends[0]
    book = Entry.objects.filter(
        railway_id=entry.railway_id, number__in=in_books(entry.railway_id, [end])
    )
    later = book.filter(
        number__gte=entry.number, type__in=("lift", "acknowledge"), cause__isnull=False
    )
    lifts = (
        e
        for e in later.order_by("number")[: CANDIDATES * 4]
        if ("Block", *block.address) in e.body.outcome.drop
    )
    lifted = next(lifts, None)
    where = {"place": end} if block.site.is_place else {"section": block.address[0]}
    yield {**where, "after": block.entries[0] - 1, "before": lifted and lifted.number + 1}


def _shift(entry: Entry, place: str) -> dict[str, object]:
    def changes_duty(change: Entry) -> bool:
        outcome = change.body.outcome
        begins = any(isinstance(record, Duty) and record.place == place for record in outcome.put)
        return begins or ("Duty", place, "") in outcome.drop

    changes = Entry.objects.filter(
        railway_id=entry.railway_id, type__in=DUTY_CHANGES, places__contains=[place]
    )
    earlier = changes.filter(number__lte=entry.number).order_by("-number")[:CANDIDATES]
    later = changes.filter(number__gt=entry.number).order_by("number")[:CANDIDATES]
    start, end = (next(filter(changes_duty, each), None) for each in (earlier, later))
    return {"place": place, "after": start and start.number - 1, "before": end and end.number + 1}


def parties(rows: list[BookRow]) -> list[tuple[str, str, list[int]]]:
    """Everyone who has signed these entries or their answers: role, signature and entries."""
    names = dict(Role.choices)
    found: dict[tuple[str, str], set[int]] = {}
    for row in rows:
        for body in (row.body, *row.answers):
            role = (
                row.role
                if body.outcome.link
                else ", ".join(str(names[r]) for r in body.roles if r in names)
            )
            found.setdefault((role.lower(), body.signature), set()).add(body.number)
    return sorted(((*who, sorted(numbers)) for who, numbers in found.items()), key=lambda x: x[2])
