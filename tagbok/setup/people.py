from django.http import HttpRequest, HttpResponse

from accounts.access import Member, railway_page
from journal.folding import state_of
from journal.pages import page


@railway_page("administrator")
def people(request: HttpRequest, member: Member) -> HttpResponse:
    members = member.railway.memberships.select_related("person").order_by("signature")
    state = state_of(member.railway.pk)
    return page(request, member, state, "setup/people.html", {"members": members})
