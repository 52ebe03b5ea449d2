from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from accounts.access import Member, railway_page
from journal.book import book_rows
from journal.filters import EntryFilter
from journal.models import Entry
from journal.pages import open_state, page

PAGE = 100


@railway_page("auditor")
def search(request: HttpRequest, member: Member) -> HttpResponse:
    state = open_state(member)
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


@railway_page("auditor", "controller", "dispatcher")
def entry(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    state = open_state(member)
    found = get_object_or_404(Entry, railway=member.railway, number=number)
    context = {"number": number, "rows": book_rows(member.railway.pk, state, [found])}
    return page(request, member, state, "audit/entry.html", context)
