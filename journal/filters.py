"""Finding entries. The auditor's pages and the API ask in the same words."""

from datetime import datetime

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from journal.models import BookLine, Entry
from rulebook import COMMANDS
from rulebook.fields import MAX_NUMBER
from rulebook.identifiers import normal, visible
from rulebook.records import area_of
from rulebook.typed import NO, YES

EXACT = {"train": "train", "person": "initials", "type": "type", "cause": "cause", "order": "order"}


class Words(forms.CharField):
    def __init__(self, label: object) -> None:
        super().__init__(label=label, required=False, max_length=200)  # type: ignore[arg-type]

    def to_python(self, value: object) -> str:
        return visible(super().to_python(value) or "")


class Moment(forms.DateTimeField):
    def validate(self, value: datetime | None) -> None:
        if value and not 1990 <= value.year < 2200:
            raise forms.ValidationError(_("Årtalet är orimligt."))


class YesOrNo(forms.CharField):
    """Django's own field takes a misspelt value for no answer, which would not filter at all."""

    def clean(self, value: object) -> bool | None:
        word = super().clean(value).casefold()
        if word not in YES | NO:
            raise forms.ValidationError(_("Ska vara true eller false."))
        return word in YES if word else None


class EntryFilter(forms.Form):
    q = Words(_("Sök text"))
    place = Words(_("Driftplats"))
    section = Words(_("Sträcka"))
    train = Words(_("Tåg"))
    person = Words(_("Signatur"))
    type = forms.ChoiceField(label=_("Slag"), required=False)
    cause = Words(_("Orsak"))
    order = Words(_("Ordernummer"))
    doubted = YesOrNo(required=False)
    since = Moment(label=_("Från"), required=False)
    until = Moment(label=_("Till"), required=False)
    after = forms.IntegerField(required=False, min_value=0, max_value=MAX_NUMBER)
    before = forms.IntegerField(required=False, min_value=0, max_value=MAX_NUMBER)

    def __init__(self, data: object) -> None:
        super().__init__(data)  # type: ignore[arg-type]
        self.fields["type"].choices = [(name, name) for name in COMMANDS]  # type: ignore[attr-defined]

    def entries(self, railway_id: int) -> QuerySet[Entry]:
        given = {
            name: value for name, value in self.cleaned_data.items() if value not in (None, "")
        }
        found = Entry.objects.filter(railway_id=railway_id)
        lookups = EXACT | {
            "doubted": "is_doubted",
            "since": "time__gte",
            "until": "time__lt",
            "after": "number__gt",
            "before": "number__lt",
        }
        if train := given.pop("train", None):
            # The first edition of the rules wrote a number as it was typed.
            found = found.filter(train__in={train, normal(train)})
        found = found.filter(**{lookups[name]: given[name] for name in given.keys() & lookups})
        if "place" in given:
            found = found.filter(number__in=in_books(railway_id, [given["place"]]))
        if "section" in given:
            found = found.filter(section=area_of(tuple(given["section"].split("|"))))
        for word in given.get("q", "").casefold().split():
            found = found.filter(words__contains=word)
        return found


def in_books(railway_id: int, places: list[str]) -> QuerySet[BookLine, int]:
    lines = BookLine.objects.filter(railway_id=railway_id, place__in=places)
    return lines.values_list("number", flat=True)


def is_number(text: str) -> bool:
    """Whether a query's text is a whole number that the database can compare with."""
    return text.isascii() and text.isdigit() and len(text) < 17
