"""The train sheet, as the archive's first pages."""

from typing import Any

from django.utils.translation import gettext as _
from reportlab.lib import colors
from reportlab.lib.units import mm
from reportlab.platypus import Paragraph, Table

from audit.type_setting import BODY, FONT, HEAD, plain
from dispatch.sheet.rows import Cell, Half, TrainRow, WorkRow

COLUMNS = [width * mm for width in (17, 30, 24, 24, 24, 12, 30, 24, 24, 24, 34)]


def _cell(cell: Cell, lead: str = "") -> str:
    parts = [f"<strike>{plain(time)}</strike>" for time in cell.struck]
    if cell.entry is not None:
        flags = {"doubted": _("ifrågasatt"), "deviation": _("avvikelse"), "disputed": _("bestridd")}
        said = [lead, cell.time or "…", cell.signed, flags.get(cell.flag)]
        unsigned = _("okvitterat") * (cell.is_waiting or cell.is_oral)
        parts.append(plain(" ".join(filter(None, [*said, unsigned]))))
    return " ".join(parts)


def _half(half: Half | None) -> list[str]:
    return [plain(half.far), *map(_cell, half.cells)] if half else [""] * 4


def _texts(row: TrainRow | WorkRow) -> list[str]:
    if isinstance(row, TrainRow):
        track = "" if row.is_track_planned else row.track
        ends = (plain(track), *_half(row.departure), plain(", ".join(row.remarks)))
        return [plain(row.train), *_half(row.arrival), *ends]
    leads = (_("start"), _("slut"), _("upphävd"))
    steps = [_cell(cell, lead) for cell, lead in zip(row.cells, leads, strict=False)]
    return [plain(" · ".join([row.title, *row.details])), *[""] * 6, *(steps or [""] * 3), ""]


def sheet_table(rows: list[TrainRow | WorkRow]) -> Table:
    steps = (_("Klart"), _("Ut"), _("In"))
    headings = [
        ["", _("Ankomst"), *[""] * 4, _("Avgång"), *[""] * 4],
        [_("Tåg"), _("Från"), *steps, _("Spår"), _("Mot"), *steps, _("Anm.")],
    ]
    style: list[Any] = [
        ("FONTNAME", (0, 0), (-1, -1), FONT),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 1), (-1, 1), 0.8, colors.black),
        ("LINEBELOW", (0, 2), (-1, -1), 0.25, colors.grey),
        *(("LINEBEFORE", (n, 0), (n, -1), 0.5, colors.grey) for n in (1, 5, 6, 10)),
    ]
    for index, row in enumerate(rows, start=len(headings)):
        if isinstance(row, WorkRow):
            style.append(("SPAN", (0, index), (6 if row.cells else -1, index)))
            style.append(("BACKGROUND", (0, index), (-1, index), colors.whitesmoke))
    cells = [[Paragraph(text, HEAD) for text in line] for line in headings]
    cells += [[Paragraph(text, BODY) for text in _texts(row)] for row in rows]
    return Table(cells, colWidths=COLUMNS, repeatRows=len(headings), style=style)
