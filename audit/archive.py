"""One place's book for one day, as a PDF/A with its checkpoint."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import KeepTogether, PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

from accounts.models import Railway
from audit.pdf_a import as_pdf_a
from audit.printed_sheet import sheet_table
from audit.type_setting import BODY, FONT, HEAD, TITLE, glyphs, plain, printable
from dispatch.sheet.day import day_sheet, ledger_of_day
from dispatch.sheet.rows import TrainRow, WorkRow
from journal import clock
from journal.api.proofs import CheckpointDocument
from journal.book import BookRow, Piece, book_rows
from journal.pages import entries_on
from journal.templatetags.book import say, stamp
from rulebook import State
from rulebook.layout import Layout

PAGE = landscape(A4)
MARGIN = 15 * mm
COLUMNS = [15 * mm, 16 * mm, 24 * mm, 40 * mm, 128 * mm, 15 * mm, 29 * mm]


@dataclass(frozen=True, slots=True)
class DayBook:
    layout: Layout
    place: str
    day: date
    sheet: list[TrainRow | WorkRow]
    rows: list[BookRow]
    checkpoint: CheckpointDocument
    is_exercise: bool

    @property
    def title(self) -> str:
        names = {"name": self.layout.name_of(self.place), "day": self.day}
        title = _("Bok för %(name)s, %(day)s") % names
        return f"{_('Övning').upper()} · {title}" if self.is_exercise else title


def _pieces(pieces: list[Piece]) -> str:
    return " ".join(
        f"<strike>{plain(p.text)}</strike>" if p.struck else plain(p.text) for p in pieces
    )


def _said(row: BookRow) -> str:
    body = row.body
    lines = [f"<strike>{_pieces(row.phrase)}</strike>" if row.withdrawal else _pieces(row.phrase)]
    if row.notes:
        lines.append(f"{_('Anm.')} {_pieces(row.notes)}")
    remarks = [
        row.outcome,
        row.dispute and _("Bestridd, nr %d") % row.dispute.number,
        row.withdrawal and _("Tillbakatagen, nr %(number)s") % {"number": row.withdrawal.number},
        *(_("Rättad i nr %d") % correction.number for correction in row.corrections),
        row.deviation
        and f"{_('Avvikelse').upper()} {', '.join(body.outcome.broken)}: {row.deviation}",
        *(f"{_('Ifrågasatt').upper()} {d.id}: {say(d.text)}" for d in body.outcome.doubts),
        row.is_late and _("Införd i efterhand: hände %s") % stamp(body.event_time),
        *(f"{_('Bekräftat:')} {item}" for item in body.outcome.confirmed),
        *(f"– {item}" for item in body.outcome.situation),
    ]
    return "<br/>".join([*lines, *(plain(remark) for remark in remarks if remark)])


def _cells(row: BookRow) -> list[Paragraph]:
    def time_of(entry: Any) -> str:
        return stamp(entry.time).partition(" ")[2]

    answers = [f"{row.oral} {_('muntligt')}"] * bool(row.oral)
    answers += [f"{answer.signature} {time_of(answer)}" for answer in row.answers]
    answers += [_("saknas")] * bool(row.waiting_for)
    before = [row.running, row.body.number, time_of(row.body), row.span]
    texts = [
        *map(plain, before),
        _said(row),
        plain(row.body.signature),
        plain("\n".join(answers)),
    ]
    return [Paragraph(text, BODY) for text in texts]


def _log(rows: list[BookRow]) -> Iterator[list[Paragraph]]:
    before = None
    for row in rows:
        if before and row.running and row.running > before + 1:
            numbers = "–".join(map(str, sorted({before + 1, row.running - 1})))
            said = _("Löpnr %s står under en annan dag, eftersom klockan gick fel.") % numbers
            yield [Paragraph(text, HEAD) for text in ("", "", "", "", said, "", "")]
        before = row.running
        yield _cells(row)


def _story(book: DayBook) -> list[Any]:
    headings = (
        _("Löpnr"),
        _("Nr"),
        _("Tid"),
        _("Sträcka"),
        _("Anteckning"),
        _("Sign."),
        _("Kvitterad"),
    )
    table = Table(
        [[Paragraph(heading, HEAD) for heading in headings], *_log(book.rows)],
        colWidths=COLUMNS,
        repeatRows=1,
        splitInRow=1,
        style=[
            ("FONTNAME", (0, 0), (-1, -1), FONT),
            ("VALIGN", (0, 0), (-1, -1), "TOP"),
            ("LINEBELOW", (0, 0), (-1, 0), 0.8, colors.black),
            ("LINEBELOW", (0, 1), (-1, -1), 0.25, colors.grey),
        ],
    )
    facts = {"railway": book.layout.name, "count": len(book.rows), "zone": book.layout.timezone}
    proof = [
        Paragraph(_("Kontrollpunkt"), HEAD),
        Paragraph(_("Den täcker varje anteckning ovan. Beviset är den signerade exporten."), BODY),
        Spacer(1, 2 * mm),
        Paragraph(plain(book.checkpoint.checkpoint), BODY),
        Spacer(1, 2 * mm),
        Paragraph(f"{_('Installationens nyckel')}: {book.checkpoint.fingerprint}", BODY),
    ]
    return [
        Paragraph(plain(book.title), TITLE),
        Paragraph(plain(_("%(railway)s. %(count)d anteckningar. Tider i %(zone)s.") % facts), BODY),
        Spacer(1, 4 * mm),
        sheet_table(book.sheet),
        PageBreak(),
        Paragraph(_("Hela loggen"), TITLE),
        table,
        Spacer(1, 6 * mm),
        KeepTogether(proof),
    ]


def as_pdf(book: DayBook) -> bytes:
    def build(pages: int) -> tuple[bytes, int]:
        def footer(canvas: Canvas, document: Any) -> None:
            canvas.setFont(FONT, 7.5)
            canvas.drawString(MARGIN, 9 * mm, printable(f"{book.layout.name} · {book.title}"))
            numbers = {"page": document.page, "pages": pages}
            canvas.drawRightString(
                PAGE[0] - MARGIN, 9 * mm, _("Sida %(page)d av %(pages)d") % numbers
            )

        output = io.BytesIO()
        margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
        details: dict[str, Any] = {"lang": (get_language() or "sv")[:2], "initialFontName": FONT}
        details |= margins
        document = SimpleDocTemplate(output, pagesize=PAGE, **details)
        document.build(_story(book), onFirstPage=footer, onLaterPages=footer)
        return output.getvalue(), document.page

    glyphs()
    # The first time only counts the pages.
    return as_pdf_a(build(build(0)[1])[0], book.title, book.layout.name, clock.now())


def day_book(
    railway: Railway, state: State, place: str, day: date, signed: CheckpointDocument
) -> bytes:
    entries = entries_on(railway, state.layout, day).filter(
        places__contains=[place], number__lte=min(state.number, signed.size)
    )
    rows, now = book_rows(railway.pk, state, entries.order_by("number"), place), clock.now()
    sheet = day_sheet(state, ledger_of_day(railway.pk, state, place, day, now), place, day, now)
    with timezone.override(state.layout.zone):
        return as_pdf(DayBook(state.layout, place, day, sheet, rows, signed, railway.is_exercise))
