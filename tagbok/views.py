from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import Member, railway_page
from accounts.invitations import is_unclaimed
from accounts.models import Membership
from dispatch.desk.screen import Screen
from dispatch.desk.steps import Desk, calling
from dispatch.desk.traffic import ledger_for
from dispatch.notifications import note_contact, told_of
from journal import clock
from journal.api.wire import answer, problem
from journal.folding import state_of
from journal.pages import open_state, panel
from orders.alerts import alerts
from rulebook.staffed import places_of
from tagbok.demo.views import lobby

START_PAGES = {"dispatcher": "desk", "controller": "board", "auditor": "audit"}


def home(request: HttpRequest) -> HttpResponse:
    if settings.DEMO and not (request.user.is_authenticated and request.META.get("SCRIPT_NAME")):
        return lobby(request)
    if not request.user.is_authenticated:
        return redirect("first-administrator" if is_unclaimed() else "login")
    memberships = Membership.objects.filter(person=request.user).exclude(roles=[])
    mine = list(memberships.select_related("railway").order_by("railway__name"))
    if len(mine) == 1 and "all" not in request.GET:
        return redirect("railway", mine[0].railway.slug)
    return render(request, "home.html", {"memberships": mine})


@railway_page()
def railway(request: HttpRequest, member: Member) -> HttpResponse:
    start = next((page for role, page in START_PAGES.items() if role in member.roles), "layout")
    return redirect(start, member.railway.slug)


@railway_page()
def head(request: HttpRequest, member: Member) -> HttpResponse:
    """What a page polls while its live stream is down."""
    return answer({"number": state_of(member.railway.pk).number})


@railway_page("dispatcher", "controller")
def waiting(request: HttpRequest, member: Member) -> HttpResponse:
    """For the sound, the title and emergencies, on the pages that do not show what waits."""
    desk = Desk(member, open_state(member), clock.now())
    rows = Screen(desk, ledger_for(desk)).inbox if "dispatcher" in member.roles else []
    if "controller" in member.roles:
        rows += alerts(desk, told_of(member.railway, desk.state))
    places = places_of(desk.state, member.signature)
    note_contact(member.railway, places)
    emergencies = panel(member, desk.state, "emergencies", {})
    return answer({"waiting": calling(rows), "emergencies": emergencies, "places": places})


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path_info.startswith("/api/"):
        return problem(404, "not-found", "There is no such route.")
    return render(request, "404.html", status=404)
