"""From a form on the telephone to an entry."""

import re

from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.translation import gettext as _
from msgspec.structs import replace

from accounts.access import Member
from field.phone import Phone
from journal import clock
from journal.api.wire import answer
from journal.forms.controls import command_from
from journal.forms.views import doubts_to_answer
from journal.forms.wording import LABELS
from journal.templatetags.book import say
from journal.writing import IdReusedError, Written, write
from rulebook import COMMANDS, MalformedError, State
from rulebook.chapters.field.driver import AT_A_STAND, WHOLLY_IN
from rulebook.chapters.field.linked import link_numbered
from rulebook.chapters.field.supervisor import OFF_THE_TRACK
from rulebook.records import WorkLink

# What each form may say. The rest comes from the link.
FIELDS = {
    "confirm_site": ("km", "place", "toward", "track", "after_train"),
    "request_time": ("until",),
    "hand_back": ("speed", "km_from", "km_to", "text"),
    "receive_order": ("order", "speed_set"),
    "arrival_report": ("place",),
}
TICKS = {"hand_back": OFF_THE_TRACK, "receive_order": (AT_A_STAND,), "arrival_report": (WHOLLY_IN,)}
_UNIT = re.compile(r"^\s*km\.?|km(/\w+)?\s*$", re.IGNORECASE)


def _faults(*texts: str, status: int = 409) -> HttpResponse:
    return answer({"faults": texts}, status)


def _unclear_restriction(posted: QueryDict) -> str | None:
    is_stated = any(posted.get(name, "").strip() for name in ("speed", "text"))
    if posted.get("full_speed") not in ("yes", "no"):
        return _("Svara om tåg kan gå med full hastighet.")
    if posted["full_speed"] == "no" and not is_stated:
        return _("Ange högsta hastighet, eller vad som gäller.")
    if posted["full_speed"] == "yes" and is_stated:
        return _("Du har svarat ja, men också angett en inskränkning. Vilket gäller?")
    return None


def sign(request: HttpRequest, member: Member, state: State, phone: Phone) -> HttpResponse:
    posted, link = request.POST, link_numbered(state, member.actor.link)
    kind = posted.get("type", "")
    if link is None or kind not in FIELDS:
        return _faults(_("Länken gäller inte längre."))
    if kind == "hand_back" and (unclear := _unclear_restriction(posted)):
        return _faults(unclear, status=400)
    given = QueryDict(mutable=True)
    for name in (*FIELDS[kind], "id"):
        value = posted.get(name, "")
        given[name] = _UNIT.sub("", value) if name.startswith(("km", "speed")) else value
    if isinstance(link, WorkLink):
        given["cause"] = link.cause
        given["seal"] = phone.end_code(member.railway.slug, link.entry)[1]
    else:
        given["train"] = link.train
    try:
        command = command_from(COMMANDS[kind], given, state, clock.now())
        asked = {text.sv for text in TICKS.get(kind, ())}
        is_ticked = bool(asked) and asked <= set(posted.getlist("ticked"))
        result = write(member, replace(command, confirmed=is_ticked), posted.getlist("answered"))
    except MalformedError as error:
        faults = (f"{LABELS.get(name, name)}: {say(text)}" for name, text in error.fields.items())
        return _faults(*faults, status=400)
    except IdReusedError:
        return answer(
            {"faults": [_("Ett tidigare försök kom fram, och är signerat.")], "is_spent": True}, 409
        )
    if isinstance(result, Written):
        return answer({"written": result.entry.body.phrase}, 201)
    if result.event:
        return answer({"doubts": doubts_to_answer([result.event])}, 409)
    return _faults(*dict.fromkeys(say(finding.text) for finding in result.findings))
