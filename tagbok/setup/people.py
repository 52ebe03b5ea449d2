from django.http import HttpRequest, HttpResponse

from accounts.access import Member, railway_page
from journal.pages import open_state, page


@railway_page("administrator")
def people(request: HttpRequest, member: Member) -> HttpResponse:
    members = member.railway.memberships.select_related("person").order_by("signature")
    state = open_state(member)
    return page(request, member, state, "setup/people.html", {"members": members})
