from django.http import HttpRequest, HttpResponse

from accounts.access import Member, railway_page
from dispatch.desk import picture
from journal.folding import state_of
from journal.pages import page
from orders.board import order_statuses
from rulebook.records import Deviation


@railway_page("controller", "dispatcher", "auditor")
def board(request: HttpRequest, member: Member) -> HttpResponse:
    state = state_of(member.railway.pk)
    context = {
        "orders": order_statuses(member.railway, state),
        "deviations": state.all(Deviation),
        "strips": picture.strips(state, list(state.topology.sections.values())),
    }
    return page(request, member, state, "orders/board.html", context)
