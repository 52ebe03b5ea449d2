"""The form of any command. It shows the phrase and the verdict before anything is signed."""

import json
from collections.abc import Callable, Iterable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from msgspec.structs import replace

from accounts.access import Member, railway_page
from journal import clock
from journal.api.wire import answer
from journal.doubts import doubts_by_key
from journal.folding import StoredWorld
from journal.forms.controls import command_from, controls
from journal.forms.guards import Guard, guard_for
from journal.forms.questions import questions
from journal.forms.subjects import subject_of
from journal.pages import open_state, page
from journal.panels import render_panel
from journal.writing import IdReusedError, Written, try_out, write
from rulebook import COMMANDS, Command, Event, MalformedError, State, Verdict
from rulebook.chapters.general.rules import GEN_8
from rulebook.chapters.orders.emergency import Emergency
from rulebook.chapters.orders.guarding import ASK_TO_REPORT
from rulebook.chapters.signals.passing import PassSignal
from rulebook.chapters.trains.turnback import GIVEN_ORALLY
from rulebook.event import ON_THE_LINE
from rulebook.records import Order
from rulebook.spoken import aloud
from rulebook.staffed import places_of

# These have pages of their own: they carry whole files, or are signed on the line.
WITHOUT_FORM = {"set_layout", "set_timetable"} | {
    name for name, kind in COMMANDS.items() if ON_THE_LINE.issuperset(kind.roles)
}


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
    settled = {control.name: control.value for control in made if control.widget == "hidden"}
    return {
        "title": kind.title,
        "subject": subject_of(state, StoredWorld(member.railway.pk), settled),
        "controls": [control for control in made if not control.folded],
        "folded": [control for control in made if control.folded],
        "is_emergency": kind is Emergency,
        # The driver moves on the spoken words, and not on the signature.
        "checks_first": kind is PassSignal,
    }


def submit(
    request: HttpRequest,
    member: Member,
    state: State,
    kind: type[Command],
    illustrate: Callable[[Event], str] | None = None,
) -> HttpResponse:
    """Answers with what the form needs to update itself. What was typed is never sent back."""
    posted, is_preview, guard = request.POST, "preview" in request.POST, None
    try:
        command = command_from(kind, posted, state, clock.now())
        result = try_out(member, replace(command, confirmed=True, id=None))
        if isinstance(result, Verdict) and result.event:
            guard = guard_for(state, command, result.event)
        if not is_preview and guard and not guard.is_met_by(posted.get("guard", "")):
            return answer(_unmet(guard), 409)
        if not is_preview and isinstance(result, Verdict):
            result = _sign(member, command, result, posted)
    except MalformedError as error:
        errors = {name: text.into(get_language()) for name, text in error.fields.items()}
        return answer({"errors": errors}, 200 if is_preview else 400)
    except IdReusedError as error:
        reason = _("Formuläret är redan signerat, som nr %d. Öppna ett nytt.") % error.number
        return answer({"errors": {"": reason}}, 200 if is_preview else 409)
    if isinstance(result, Written):
        body = result.entry.body
        written: dict[str, Any] = {"written": body.number, "phrase": body.phrase}
        if body.type == "link":
            written["then"] = reverse("links", args=[body.railway], query={"entry": body.number})
        return answer(written, 201)
    shown = _shown(member, state, result, kind) | {"in_bar": "bar" in posted}
    document = {
        "html": render_panel("verdict", shown)
        + (illustrate(result.event) if illustrate and result.event else ""),
        "checklist": [text.into(get_language()) for text in result.checklist],
        "doubts": doubts_to_answer([result.event] if result.event else []),
        "guard": guard and guard.question,
        "is_refused": bool(shown["findings"]),
        "may_deviate": result.may_deviate and bool(shown["findings"]),
    }
    if "bar" in posted:
        asked = {"questions": questions(state, command, result)}
        document["questions"] = render_panel("questions", asked)
    return answer(document, 200 if is_preview else 409)


def _unmet(guard: Guard) -> dict[str, Any]:
    reason = _("Inte signerat: det som står i rutan stämmer inte.")
    return {"guard": guard.question, "unmet": reason}


def doubts_to_answer(events: Iterable[Event]) -> list[dict[str, str]]:
    return [
        {"key": key, "text": f"{doubt.text.into(get_language())} ({doubt.id})"}
        for event in events
        for key, doubt in doubts_by_key(event).items()
    ]


def is_ticked(items: Iterable[str], posted: QueryDict) -> bool:
    """Confirmed means that the person ticked the very items that the rules now ask for."""
    return all(json.dumps(item, ensure_ascii=False) in posted.get("checked", "") for item in items)


def _sign(member: Member, command: Command, tried: Verdict, posted: QueryDict) -> Written | Verdict:
    asked, answered = [t.into(get_language()) for t in tried.checklist], posted.getlist("answered")
    if not asked:
        return write(member, command, answered)
    if is_ticked(asked, posted):
        return write(member, replace(command, confirmed=True), answered)
    return tried if tried.event else write(member, command, answered)


def _shown(member: Member, state: State, verdict: Verdict, kind: type[Command]) -> dict[str, Any]:
    event = verdict.event
    put = event.outcome.put if event else ()
    issued = (r for r in put if isinstance(r, Order) and event and r.entry == event.number)
    own = places_of(state, member.signature)
    books = [place for place in event.books if place not in own] if event else []
    is_spoken = kind.is_spoken or GIVEN_ORALLY in verdict.checklist
    said = verdict.phrase if is_spoken else "".join(verdict.phrase.partition(ASK_TO_REPORT)[1:])
    is_receipt = event and event.type == "receipt_order"
    is_answer = event and event.type == "acknowledge"
    answered = (
        StoredWorld(member.railway.pk).past(event.outcome.refers or 0)
        if event and is_answer
        else None
    )
    return {
        "spoken_with": answered.signature if answered and answered.command.get("oral") else None,
        "phrase": verdict.phrase,
        "aloud": aloud(said),
        "is_alarm": kind is Emergency,
        "findings": [finding for finding in verdict.findings if finding.rule is not GEN_8],
        "event": event,
        "told": [state.layout.name_of(place) for place in books],
        "order": next(issued, None),
        "signed_for": state.named(Order, event.outcome.order) if event and is_receipt else None,
    }
