"""Uploading a railway or a timetable: read it, show it, and only then sign it into the journal."""

import hashlib
from collections.abc import Callable
from datetime import date
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from accounts.access import Member, railway_page
from dispatch.desk import picture
from dispatch.files.drafts import UnknownPlacesError
from dispatch.files.places import LEFT_OUT
from dispatch.files.railway import read_railway
from dispatch.files.source import MAX_FILE_BYTES, InputError, Source
from dispatch.files.timetable import read_timetable
from dispatch.line.whole import whole_line
from dispatch.models import Upload
from dispatch.replay import days_of, replay
from journal.pages import open_state, page
from journal.writing import Written, try_out, write
from rulebook import Command, State, Verdict
from rulebook.chapters.setup.railway import SetLayout, SetTimetable
from rulebook.layout import Layout
from rulebook.timetable import Timetable

# The preview replays days until it has worked this many calls, and says which.
CALLS_TRIED = 4000
TRAINS_SHOWN = 300
NAMES_ASKED = 300
WARNINGS_SHOWN = 20

Context = dict[str, Any]


def _upload(request: HttpRequest, member: Member, kind: str) -> Upload | None:
    """The file is kept between preview and acceptance. The digest tells it from a later one."""
    whose: dict[str, Any] = {"railway": member.railway, "person_id": member.person_id, "kind": kind}
    if file := request.FILES.get("file"):
        content = file.read(MAX_FILE_BYTES + 1)
        digest = hashlib.sha256(content).hexdigest()
        found = {"name": file.name, "content": content, "digest": digest}
        return Upload.objects.update_or_create(defaults=found, **whose)[0]
    if "digest" not in request.POST:
        return None
    kept = Upload.objects.filter(**whose, digest=request.POST["digest"]).first()
    if kept is None:
        messages.error(request, _("Filen är redan inläst, eller ersatt av en annan."))
    return kept


def _importing(
    request: HttpRequest,
    member: Member,
    state: State,
    kind: str,
    read: Callable[[Source], Command],
    shown: Callable[[Any], Context],
) -> HttpResponse:
    upload, command = _upload(request, member, kind), None
    context: Context = {"upload": upload, "max_bytes": MAX_FILE_BYTES}
    try:
        command = read(Source(upload.name, bytes(upload.content))) if upload else None
    except InputError as error:
        context["error"] = error.message(get_language() or "")
        if isinstance(error, UnknownPlacesError):
            context["unknown"] = error.names[:NAMES_ASKED]
    if upload and command:
        result = (write if "accept" in request.POST else try_out)(member, command)
        if isinstance(result, Written):
            upload.delete()
            messages.success(request, f"{_('Signerat')}: {result.entry.body.phrase}")
            return redirect(kind, member.railway.slug)
        context |= {"is_preview": True, "findings": result.findings}
    return page(request, member, state, f"setup/{kind}.html", context | shown(command))


@railway_page("administrator")
def layout(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)

    def read(source: Source) -> Command:
        return SetLayout(layout=read_railway(source, member.railway.name))

    def shown(command: SetLayout | None) -> Context:
        drawn = command.layout if command else state.layout
        new, old, empty = drawn.places, state.layout.places, State().with_layout(drawn)
        return {
            "drawn": drawn,
            "drawings": [whole_line(empty, picture.plan(empty))] * bool(drawn.lines),
            "places": [(key, new[key], old.get(key)) for key in drawn.adjacent],
            "removed": [place.name for key, place in old.items() if key not in new],
        }

    return _importing(request, member, state, "layout", read, shown)


@railway_page("administrator", "controller")
def timetable(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)
    if "empty" in request.POST:
        result = write(member, SetTimetable(timetable=Timetable()))
        if not isinstance(result, Verdict):
            messages.success(request, f"{_('Signerat')}: {result.entry.body.phrase}")
        return redirect("timetable", member.railway.slug)
    pairs = zip(request.POST.getlist("name"), request.POST.getlist("place"), strict=False)
    chosen = {name: LEFT_OUT if place == "|" else place for name, place in pairs if place}
    warnings: list[InputError] = []

    def read(source: Source) -> Command:
        return SetTimetable(timetable=read_timetable(source, state.layout, chosen, warnings.append))

    def shown(command: SetTimetable | None) -> Context:
        table = command.timetable if command else state.timetable
        context: Context = {"trains": table.trains[:TRAINS_SHOWN], "count": len(table.trains)}
        if command:
            days = _days_to_try(state.layout, table)
            context |= {"days": days, "report": replay(state.layout, table, days)}
            context["warnings"] = [
                w.message(get_language() or "") for w in warnings[:WARNINGS_SHOWN]
            ]
            context["more_warnings"] = len(warnings[WARNINGS_SHOWN:])
        return context | {"chosen": {name: place or "|" for name, place in chosen.items()}}

    return _importing(request, member, state, "timetable", read, shown)


def _days_to_try(layout: Layout, table: Timetable) -> list[date]:
    days, calls = [], 0
    for day in days_of(table):
        days.append(day)
        calls += sum(len(run.stops) for run in table.runs(layout, day))
        if calls > CALLS_TRIED:
            break
    return days
