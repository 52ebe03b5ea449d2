"""The form of any command. It shows the phrase and the verdict before anything is signed."""

import json
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from msgspec.structs import replace

from accounts.access import Member, railway_page
from journal import clock
from journal.api.wire import answer
from journal.doubts import doubts_by_key
from journal.forms.controls import command_from, controls
from journal.pages import open_state, page
from journal.writing import IdReusedError, Written, try_out, write
from rulebook import COMMANDS, Command, MalformedError, State, Verdict
from rulebook.chapters.general.rules import GEN_8
from rulebook.chapters.orders.emergency import Emergency
from rulebook.records import Order
from rulebook.spoken import aloud

# These carry whole files, and have pages of their own.
WITHOUT_FORM = {"set_layout", "set_timetable"}


@railway_page()
def command_form(request: HttpRequest, member: Member, name: str) -> HttpResponse:
    kind = COMMANDS.get(name)
    if kind is None or name in WITHOUT_FORM:
        raise Http404
    state = open_state(member)
    if request.method == "POST":
        return submit(request, member, state, kind)
    context = form_context(member, state, kind, request.GET)
    return page(request, member, state, "forms/command.html", context)


def form_context(
    member: Member, state: State, kind: type[Command], given: QueryDict
) -> dict[str, Any]:
    made = controls(kind, member.railway.pk, state, given)
    return {
        "title": kind.title,
        "controls": [control for control in made if not control.folded],
        "folded": [control for control in made if control.folded],
        "is_emergency": kind is Emergency,
    }


def submit(request: HttpRequest, member: Member, state: State, kind: type[Command]) -> HttpResponse:
    """Answers with what the form needs to update itself. What was typed is never sent back."""
    is_preview = "preview" in request.POST
    try:
        command = command_from(kind, request.POST, state, clock.now())
        result = try_out(member, replace(command, confirmed=True, id=None))
        if not is_preview and isinstance(result, Verdict):
            result = _sign(member, command, result, request.POST)
    except MalformedError as error:
        errors = {name: text.into(get_language()) for name, text in error.fields.items()}
        return answer({"errors": errors}, 200 if is_preview else 400)
    except IdReusedError as error:
        reason = _("Formuläret är redan signerat, som nr %d. Öppna ett nytt.") % error.number
        return answer({"errors": {"": reason}}, 200 if is_preview else 409)
    if isinstance(result, Written):
        body = result.entry.body
        return answer({"written": body.number, "phrase": body.phrase}, 201)
    html = page(request, member, state, "forms/verdict.html", _shown(result, kind)).text
    doubts = doubts_by_key(result.event) if result.event else {}
    document = {
        "html": html,
        "checklist": [text.into(get_language()) for text in result.checklist],
        "doubts": [
            {"key": key, "text": f"{doubt.text.into(get_language())} ({doubt.id})"}
            for key, doubt in doubts.items()
        ],
        "may_deviate": result.may_deviate and any(f.rule is not GEN_8 for f in result.findings),
    }
    return answer(document, 200 if is_preview else 409)


def _sign(member: Member, command: Command, tried: Verdict, posted: QueryDict) -> Written | Verdict:
    """Confirmed means that the person ticked the very items that the rules now ask for."""
    asked = [text.into(get_language()) for text in tried.checklist]
    checked, answered = posted.get("checked", ""), posted.getlist("answered")
    if not asked:
        return write(member, command, answered)
    if all(json.dumps(item, ensure_ascii=False) in checked for item in asked):
        return write(member, replace(command, confirmed=True), answered)
    return tried if tried.event else write(member, command, answered)


def _shown(verdict: Verdict, kind: type[Command]) -> dict[str, Any]:
    event = verdict.event
    put = event.outcome.put if event else ()
    return {
        "phrase": verdict.phrase,
        "aloud": aloud(verdict.phrase) if kind.is_spoken else None,
        "findings": [finding for finding in verdict.findings if finding.rule is not GEN_8],
        "event": event,
        "order": next(
            (r for r in put if isinstance(r, Order) and event and r.entry == event.number), None
        ),
    }
