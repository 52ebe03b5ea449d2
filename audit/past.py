"""The railway as it stood at any moment."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.access import Member, railway_page
from dispatch.desk import picture
from dispatch.line.whole import whole_line
from journal.book import book_rows
from journal.filters import Moment
from journal.folding import state_after
from journal.models import Entry
from journal.pages import open_state, page
from rulebook.fields import MAX_NUMBER
from rulebook.records import Duty
from rulebook.views.situation import situation


class When(forms.Form):
    time = Moment(
        label=_("Tidpunkt"),
        required=False,
        widget=forms.DateTimeInput({"type": "datetime-local", "step": 1}),
    )
    number = forms.IntegerField(
        label=_("Eller efter nr"), required=False, min_value=1, max_value=MAX_NUMBER
    )


@railway_page("auditor")
def past(request: HttpRequest, member: Member) -> HttpResponse:
    current, when = open_state(member), When(request.GET)
    with timezone.override(current.layout.zone):
        asked = when.cleaned_data if when.is_valid() else {}
    entries = Entry.objects.filter(railway=member.railway)
    if asked.get("time"):
        entry = entries.filter(time__lte=asked["time"]).order_by("time", "number").last()
    else:
        entry = entries.filter(
            number=min(asked.get("number") or MAX_NUMBER, current.number)
        ).first()
    context: dict[str, object] = {"form": when, "entry": entry}
    if entry:
        state = state_after(member.railway.pk, entry.number)
        places = list(state.layout.adjacent)
        strips = picture.strips(state, list(state.topology.sections.values()))
        context |= {
            "then": state,
            "rows": book_rows(member.railway.pk, state, [entry]),
            "drawings": [whole_line(state, strips, entry.time)] * bool(strips),
            "situation": situation(state, places, asked.get("time") or entry.time),
            "duties": [duty for place in places if (duty := state.get(Duty, place))],
        }
    return page(request, member, current, "audit/past.html", context)
