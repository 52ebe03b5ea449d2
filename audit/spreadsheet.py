"""Entries as CSV for Swedish Excel: UTF-8 with a mark, semicolons, and no formulas."""

import codecs
from collections.abc import Iterator

from django.db.models import QuerySet
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from dispatch.files.writing import encoded as encoded
from dispatch.files.writing import inert as inert
from journal.exporting import in_batches
from journal.models import Entry
from journal.proof.entries import Body
from rulebook import COMMANDS
from rulebook.layout import Layout
from rulebook.profile import PROFILES


def _cells(body: Body, layout: Layout, exercise: str, language: str | None) -> list[object]:
    outcome, command = body.outcome, body.command
    written, happened = (moment.astimezone(layout.zone) for moment in (body.time, body.event_time))
    kind = PROFILES[layout.rules].words(COMMANDS[body.type].title.into(language))
    return [
        *(body.number, f"{written:%Y-%m-%d %H:%M:%S}", f"{happened:%Y-%m-%d %H:%M:%S}"),
        *(written.tzname(), layout.name_of(outcome.at or ""), layout.span(outcome.stretch)),
        *(kind, outcome.train, outcome.cause, outcome.order, body.phrase, command.get("note")),
        *(body.signature, command.get("oral"), outcome.refers, ", ".join(outcome.broken)),
        command.get("deviation") if outcome.broken else None,
        exercise if body.exercise else None,
        ". ".join(f"{doubt.text.into(language)} ({doubt.id})" for doubt in outcome.doubts),
        body.type,
    ]


def spreadsheet(entries: QuerySet[Entry], layout: Layout) -> Iterator[bytes]:
    # The rows are made after the view has returned, when another language may be active.
    exercise, language = _("Övning"), get_language()
    headings = [
        *(
            _("Nr"),
            _("Skriven"),
            _("Hände"),
            _("Tidszon"),
            _("Driftplats"),
            _("Sträcka"),
            _("Slag"),
        ),
        *(_("Tåg"), _("Orsak"), _("Ordernummer"), _("Anteckning"), _("Anmärkning"), _("Sign.")),
        *(_("Muntligt med"), _("Avser nr"), _("Brutna regler"), _("Avvikelse"), exercise),
        _("Ifrågasatt"),
        _("Kommando"),
    ]

    def chunks() -> Iterator[bytes]:
        yield codecs.BOM_UTF8 + encoded([headings])
        for batch in in_batches(entries.only("data")):
            yield encoded(_cells(entry.body, layout, exercise, language) for entry in batch)

    return chunks()
