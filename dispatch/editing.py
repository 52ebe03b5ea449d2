"""Small changes with no file, and today's railway and timetable to download."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts.access import Member, railway_page
from dispatch import differences
from dispatch.editing_forms import PlaceForm, TrainForm
from dispatch.files.writing import railway_file, timetable_file
from dispatch.imports import Context, digest_of, tried
from dispatch.templatetags.timetables import key_of
from journal.pages import open_state, page
from journal.writing import Written, try_out, write
from rulebook import Command, State
from rulebook.chapters.setup.railway import SetLayout, SetTimetable
from rulebook.timetable import Timetable


def _editing(
    request: HttpRequest,
    member: Member,
    state: State,
    command: Command | None,
    context: Context,
    previewed: Callable[[Any], Context],
) -> HttpResponse:
    """Only what the preview has shown is signed, whoever has changed what since."""
    if command:
        shown = digest_of(command, context["old"])
        is_accepted = "accept" in request.POST and request.POST.get("shown") == shown
        result = (write if is_accepted else try_out)(member, command)
        if isinstance(result, Written):
            messages.success(request, f"{_('Signerat')}: {result.entry.body.phrase}")
            return redirect(context["back"], member.railway.slug)
        context |= {"shown": shown, "findings": result.findings, **previewed(command)}
        context["is_shown_again"] = "accept" in request.POST and not is_accepted
    return page(request, member, state, f"setup/{context['template']}.html", context)


@railway_page("administrator")
def place(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)
    old = state.layout
    key = request.GET.get("place") or next(iter(old.adjacent), "")
    if key not in old.places:
        raise Http404
    form = PlaceForm(request.POST if request.method == "POST" else None, old, key)
    new = form.changed_layout()
    context = {"form": form, "key": key, "old": old, "back": "layout", "template": "place"}

    def previewed(command: SetLayout) -> Context:
        return {"differences": differences.in_layout(old, command.layout)}

    command = SetLayout(layout=new) if new else None
    return _editing(request, member, state, command, context, previewed)


@railway_page("administrator", "controller")
def train(request: HttpRequest, member: Member) -> HttpResponse:
    state, key = open_state(member), request.GET.get("train")
    old = state.timetable
    edited = next((each for each in old.trains if key_of(each) == key), None) if key else None
    form = TrainForm(request.POST if request.method == "POST" else None, state.layout, edited)
    is_removed = edited and ("remove" in request.POST or request.POST.get("accept") == "remove")
    new = None
    if key and edited is None:
        messages.error(request, _("Tåget har ändrats eller tagits bort sedan sidan öppnades."))
        if request.method != "POST":
            return redirect("timetable", member.railway.slug)
    elif is_removed:
        new = Timetable(trains=tuple(each for each in old.trains if each != edited))
    else:
        new = form.changed_timetable(old)
    context: Context = {"form": form, "edited": edited, "is_removed": is_removed, "old": old}
    context |= {"back": "timetable", "template": "train"}

    def previewed(command: SetTimetable) -> Context:
        own = set(command.timetable.trains) ^ set(old.trains)
        found = differences.in_timetable(old, command.timetable)
        return {"differences": found, **tried(state.layout, command.timetable, own)}

    command = SetTimetable(timetable=new) if new is not None else None
    return _editing(request, member, state, command, context, previewed)


def _download(member: Member, content: bytes, name: str, kind: str) -> HttpResponse:
    disposition = f'attachment; filename="{member.railway.slug}-{name}"'
    return HttpResponse(
        content, f"{kind}; charset=utf-8", headers={"Content-Disposition": disposition}
    )


@railway_page("administrator")
def download_layout(request: HttpRequest, member: Member) -> HttpResponse:
    content = railway_file(open_state(member).layout)
    return _download(member, content, "railway.yaml", "application/yaml")


@railway_page("administrator", "controller")
def download_timetable(request: HttpRequest, member: Member) -> HttpResponse:
    content = timetable_file(open_state(member).timetable)
    return _download(member, content, "timetable.csv", "text/csv")
