from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from accounts.access import Member, railway_page
from journal.book import book_rows
from journal.filters import EntryFilter
from journal.folding import state_of
from journal.pages import page

PAGE = 100


@railway_page("auditor")
def search(request: HttpRequest, member: Member) -> HttpResponse:
    state = state_of(member.railway.pk)
    wanted = EntryFilter(request.GET)
    with timezone.override(state.layout.zone):
        is_valid = wanted.is_valid()
    entries = list(wanted.entries(member.railway.pk).order_by("-number")[:PAGE]) if is_valid else []
    context = {
        "form": wanted,
        "rows": book_rows(member.railway.pk, state, entries),
        "older": entries[-1].number if len(entries) == PAGE else None,
    }
    return page(request, member, state, "audit/search.html", context)
