"""Opening a link on a telephone, and the page that it leads to."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie

from accounts.access import Member, NotLoggedInError
from accounts.holders import holder_for
from field.driver import run_screen
from field.phone import Phone
from field.screen import Screen, Status
from field.signing import sign
from field.supervisor import work_screen
from journal import clock
from journal.api.wire import answer
from journal.assets import assets
from journal.link_codes import NotOpenedError, open_link
from journal.pages import open_state
from rulebook import State
from rulebook.chapters.field.linked import cause_of, link_numbered, run_of
from rulebook.records import RunLink, WorkLink

LONGEST_CODE = 200


@never_cache
def entrance(request: HttpRequest) -> HttpResponse:
    """The telephone gets its secret first, so that an answer lost on the way can be asked again."""
    phone, code = Phone(request), request.POST.get("code", "")[:LONGEST_CODE]
    fault, status = "", 200
    if request.method == "POST" and not phone.is_known:
        fault, status = _("Webbläsaren måste spara kakor. Försök en gång till."), 400
    elif request.method == "POST":
        try:
            scope = open_link(request, code, phone.secret_for)
            return phone.keep(redirect("field-page", scope.railway, scope.link))
        except NotOpenedError as error:
            fault, status = str(error), error.status
    context = {"code": code, "fault": fault}
    return phone.keep(render(request, "field/entrance.html", context, status=status))


@never_cache
@ensure_csrf_cookie
def page(request: HttpRequest, slug: str, number: int) -> HttpResponse:
    phone = Phone(request)
    try:
        member = holder_for(phone.secret_for(slug, number), slug)
        state = open_state(member)
        with timezone.override(state.layout.zone):
            if request.method == "POST":
                return sign(request, member, state, phone)
            return _shown(request, member, state, _screen(member, state, phone))
    except NotLoggedInError:
        if request.method == "POST":
            return answer({"faults": [_("Länken gäller inte längre.")]}, 403)
        context = {"screen": _ended()}
        return render(request, "field/page.html", context, status=403)


def _ended() -> Screen:
    lines = (_("Sidan ger inget tillstånd. Ring tågklareraren om du inte är klar."),)
    return Screen(_("Tågbok"), [Status("stop", _("Länken gäller inte längre."), lines)])


def _screen(member: Member, state: State, phone: Phone) -> Screen:
    link, now = link_numbered(state, member.actor.link), clock.now()
    if isinstance(link, WorkLink) and (cause := cause_of(state, link)):
        code, seal = phone.end_code(member.railway.slug, link.entry)
        return work_screen(state, cause, link, code if seal == link.seal else None, now)
    if isinstance(link, RunLink) and (run := run_of(state, link, now)):
        return run_screen(state, run, link, now)
    screen = _ended()
    if isinstance(link, WorkLink) and link.hand_back_entry:
        wrong = (_("Blev något fel: ring tågklareraren genast."),)
        screen.statuses = [Status("done", _("Arbetet är avslutat. Gå inte ut i spåret."), wrong)]
    return screen


def _shown(request: HttpRequest, member: Member, state: State, screen: Screen) -> HttpResponse:
    context = screen.context | {
        "screen": screen,
        "layout": state.layout,
        "is_exercise": member.railway.is_exercise,
        "now": clock.now(),
    }
    return render(request, "field/page.html", context)


def offline(request: HttpRequest) -> HttpResponse:
    return render(request, "field/offline.html")


def worker(request: HttpRequest) -> HttpResponse:
    context = {"version": f"{assets()[1]} {translation.get_language()}"}
    return render(request, "field/worker.js", context, content_type="text/javascript")
