"""Planned work, as a row across the sheet."""

from django.utils.translation import gettext as _

from dispatch.sheet.rows import Sheet, WorkRow
from journal.templatetags.book import say
from rulebook import State
from rulebook.chapters.field.wording import plan_name, plan_site
from rulebook.records import PlannedWork
from rulebook.views.planned import trains_met

TRAINS_NAMED = 6


def plan_title(state: State, work: PlannedWork) -> str:
    return f"{_('Planerat')}: {say(plan_name(state, work))}, {plan_site(state, work)}"


def met_in_short(state: State, work: PlannedWork) -> str:
    met = [each.train for each in trains_met(state, work)]
    named = ", ".join(met[:TRAINS_NAMED]) + " …" * (len(met) > TRAINS_NAMED)
    return _("tåg i vägen: %s") % named if met else _("inga tåg i vägen")


def plan_row(sheet: Sheet, work: PlannedWork) -> WorkRow:
    details = [f"{sheet.time(work.begins)}–{sheet.time(work.until)}", _("inte avspärrat")]
    details.append(met_in_short(sheet.state, work))
    return WorkRow(
        f"plan|{work.entry}", plan_title(sheet.state, work), work.begins, [], details, "plan"
    )
