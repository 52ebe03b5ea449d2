"""DBT: where the book has reason to wonder, and asks."""

from rulebook.case import Case
from rulebook.moments import Clearing, on
from rulebook.plan import run_now
from rulebook.rules import rule

DBT_4 = rule(
    "DBT-4",
    "product",
    "Ett tågnummer som varken finns i dagens tidtabell eller i någon order ifrågasätts.",
    "A train number that is neither in the day's timetable nor in any order is doubted.",
)


@on(Clearing)
def _unknown_number(case: Case, moment: Clearing) -> None:
    if case.state.timetable.trains and not run_now(case.state, moment.train, case.time):
        case.doubt(
            DBT_4,
            f"Tåg {moment.train} finns varken i dagens tidtabell eller i någon order",
            f"Train {moment.train} is neither in today's timetable nor in any order",
        )
