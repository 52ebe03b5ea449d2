from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import Member, railway_page
from accounts.invitations import is_unclaimed
from accounts.models import Membership
from dispatch.desk.inbox import inbox
from dispatch.desk.steps import Desk, calling
from dispatch.desk.trains import Traffic
from dispatch.notifications import note_contact
from journal import clock
from journal.api.wire import answer, problem
from journal.folding import state_of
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
    """For the sound and the title, on the pages that do not show what waits."""
    desk = Desk(member, state_of(member.railway.pk), clock.now())
    rows = inbox(desk, Traffic(desk)) if "dispatcher" in member.roles else []
    rows += alerts(desk) if "controller" in member.roles else []
    note_contact(member.railway, places_of(desk.state, member.signature))
    return answer({"waiting": calling(rows)})


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path_info.startswith("/api/"):
        return problem(404, "not-found", "There is no such route.")
    return render(request, "404.html", status=404)
