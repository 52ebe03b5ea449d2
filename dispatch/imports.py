"""Uploading a railway or a timetable: read it, show it, and only then sign it into the journal."""

import hashlib
from collections.abc import Callable, Collection
from datetime import date
from typing import Any

import msgspec
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from accounts.access import Member, railway_page
from dispatch import differences
from dispatch.desk import picture
from dispatch.files.drafts import UnknownPlacesError
from dispatch.files.headings import MEANINGS, NOT_READ, ColumnsError
from dispatch.files.places import ALL_OTHERS, LEFT_OUT
from dispatch.files.railway import read_railway
from dispatch.files.source import MAX_FILE_BYTES, InputError, Source
from dispatch.files.timetable import read_timetable
from dispatch.line.whole import whole_line
from dispatch.models import Upload
from dispatch.replay import days_of, replay
from journal import clock
from journal.pages import open_state, page
from journal.writing import Written, try_out, write
from rulebook import Command, State, Verdict
from rulebook.chapters.setup.railway import SetLayout, SetTimetable
from rulebook.identifiers import normal
from rulebook.layout import Layout
from rulebook.timetable import Timetable, Train

# The preview replays days until it has worked this many calls, and says which.
CALLS_TRIED = 4000
TRAINS_SHOWN = 300
NAMES_ASKED = 300

Context = dict[str, Any]


def digest_of(*values: object) -> str:
    return hashlib.sha256(msgspec.json.encode(values, order="sorted")).hexdigest()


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
        if isinstance(error, ColumnsError):
            context["columns"] = error.columns
    if upload and command:
        context["shown"] = digest_of(command, state.layout, state.timetable)
        # What anyone has changed since the preview must be seen before it is signed.
        is_as_shown = request.POST.get("shown", context["shown"]) == context["shown"]
        result = (write if "accept" in request.POST and is_as_shown else try_out)(member, command)
        if isinstance(result, Written):
            upload.delete()
            messages.success(request, f"{_('Signerat')}: {result.entry.body.phrase}")
            return redirect(kind, member.railway.slug)
        context |= {"is_preview": True, "findings": result.findings}
        context["is_shown_again"] = "accept" in request.POST and not is_as_shown
    return page(request, member, state, f"setup/{kind}.html", context | shown(command))


@railway_page("administrator")
def layout(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)

    notices: list[InputError] = []

    def read(source: Source) -> Command:
        return SetLayout(layout=read_railway(source, member.railway.name, notices.append))

    def shown(command: SetLayout | None) -> Context:
        drawn = command.layout if command else state.layout
        new, old, empty = drawn.places, state.layout.places, State().with_layout(drawn)
        return {
            "drawn": drawn,
            "drawings": [whole_line(empty, picture.plan(empty))] * bool(drawn.lines),
            "places": [(key, new[key], old.get(key)) for key in drawn.adjacent],
            "differences": differences.in_layout(state.layout, drawn) if old else None,
            "warnings": [notice.message(get_language() or "") for notice in notices],
        }

    return _importing(request, member, state, "layout", read, shown)


@railway_page("administrator", "controller")
def timetable(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)
    today = state.layout.day_of(clock.now())
    if "empty" in request.POST:
        result = write(member, SetTimetable(timetable=Timetable()))
        if not isinstance(result, Verdict):
            messages.success(request, f"{_('Signerat')}: {result.entry.body.phrase}")
        return redirect("timetable", member.railway.slug)
    pairs = zip(request.POST.getlist("name"), request.POST.getlist("place"), strict=False)
    chosen = {name: LEFT_OUT if place == "|" else place for name, place in pairs if place}
    if "skip_others" in request.POST:
        chosen[ALL_OTHERS] = LEFT_OUT
    said = zip(request.POST.getlist("column"), request.POST.getlist("meaning"), strict=False)
    columns = {
        letter: meaning if meaning in MEANINGS else NOT_READ for letter, meaning in said if meaning
    }
    notices: list[InputError] = []

    def read(source: Source) -> Command:
        table = read_timetable(
            source, state.layout, chosen, notices.append, columns=columns, around=today
        )
        return SetTimetable(timetable=table)

    def shown(command: SetTimetable | None) -> Context:
        table = command.timetable if command else state.timetable
        wanted = normal(request.GET.get("train", ""))
        trains = table.numbered.get(wanted, []) if wanted and not command else table.trains
        context: Context = {"trains": trains[:TRAINS_SHOWN], "count": len(table.trains)}
        if command:
            context |= tried(state.layout, table)
            context["warnings"] = [notice.message(get_language() or "") for notice in notices]
            asked = [n.columns[0] for n in notices if isinstance(n, ColumnsError)]
            context["other_columns"] = list({column.letter: column for column in asked}.values())
            if state.timetable.trains:
                context["differences"] = differences.in_timetable(state.timetable, table)
        return context | {
            "chosen": {name: place or "|" for name, place in chosen.items()},
            "said": {letter: meaning or "|" for letter, meaning in columns.items()},
            "meanings": MEANINGS,
        }

    return _importing(request, member, state, "timetable", read, shown)


def tried(layout: Layout, table: Timetable, changed: Collection[Train] = ()) -> Context:
    """A replay of its first days, or of the first ones on which a `changed` train runs."""
    days, calls = list[date](), 0
    dated = sorted({day for train in changed for day in train.dates})
    for day in dated[:7] or days_of(table):
        if not changed or any(train.runs_on(day) for train in changed):
            days.append(day)
            calls += sum(len(run.stops) for run in table.runs(layout, day))
        if calls > CALLS_TRIED:
            break
    return {"days": days, "report": replay(layout, table, days)}
