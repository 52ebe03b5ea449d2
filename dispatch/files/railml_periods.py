"""The days of a railML 2 operating period."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from dispatch.files.calendars import ANY_YEAR, dates_between
from dispatch.files.cells import CellError, read_date
from dispatch.files.days import MAX_PERIOD_DAYS, Dates, Days, period
from dispatch.files.markup import Node
from dispatch.files.reading import Reading
from dispatch.files.source import Source
from rulebook.timetable import EVERY_DAY


def _date(node: Node | None, name: str) -> date | None:
    return read_date(node.get(name)[:10], ANY_YEAR) if node and node.get(name) else None


def _is_bounded(node: Node) -> bool:
    return bool(node.get("startDate") or node.get("endDate"))


def _within(node: Node, day: date) -> bool:
    single = _date(node, "singleDate")
    first, last = single or _date(node, "startDate"), single or _date(node, "endDate")
    return (first or day) <= day <= (last or day)


def _weekdays(node: Node) -> Days:
    code = node.get("operatingCode")
    if not re.fullmatch("[01]{7}", code):
        raise CellError(
            "operatingCode ska vara sju ettor och nollor, från måndag",
            "operatingCode must be seven ones and zeros, from Monday",
        )
    return tuple(day for day in EVERY_DAY if code[day] == "1")


@dataclass
class Periods:
    source: Source
    reading: Reading
    timetable: Node
    trains: int

    def __post_init__(self) -> None:
        every = self.timetable.all
        self._years = {n.get("id"): n for n in every("timetablePeriods", "timetablePeriod")}
        self._periods = {n.get("id"): n for n in every("operatingPeriods", "operatingPeriod")}
        self._known: dict[str, tuple[Days, Dates]] = {}

    def of(self, part: Node) -> tuple[Days, Dates, int]:
        """Its weekdays, or else its dates; neither if it never runs. And its offset in days."""
        ref = part.first("operatingPeriodRef")
        if part.first("specialService") if ref is None else ref.get("bitMask"):
            raise self.source.error(
                part.line,
                "Tågdelens dagar ska stå i en operatingPeriod som den hänvisar till",
                "A train part's days must be in an operatingPeriod that it refers to",
            )
        key = ref.get("ref") if ref else ""
        if ref and key not in self._periods:
            raise self.source.error(
                ref.line, f"Perioden {key[:40]} saknas", f"The period {key[:40]} is missing"
            )
        node = self._periods[key] if ref else part
        try:
            if ref and key not in self._known:
                self._known[key] = self._days(node)
            days, dates = self._known[key] if ref else (EVERY_DAY, ())
            offset = node.get("dayOffset") or "0"
            if not re.fullmatch(r"[-+]?\d", offset):
                raise CellError("dayOffset är inget antal dagar", "dayOffset is no number of days")
            year = self._years.get(part.get("timetablePeriodRef"))
            for bound in (each for each in (ref, part, year) if each and _is_bounded(each)):
                if days:
                    days, dates = (
                        (),
                        tuple(d for d in self._span(bound, None) if d.weekday() in days),
                    )
                first, last = _date(bound, "startDate"), _date(bound, "endDate")
                dates = tuple(day for day in dates if (first or day) <= day <= (last or day))
            if part.first("specialService"):
                dates += (
                    tuple(d for d in self._span(part, None) if d.weekday() in days) if days else ()
                )
                days, dates = (), _with_specials(part, set(dates), dates)
        except CellError as error:
            raise self.source.error(node.line, *error.cause) from None
        return days, dates, int(offset)

    def _span(self, node: Node, year: Node | None) -> list[date]:
        ends = [_date(node, name) or _date(year, name) for name in ("startDate", "endDate")]
        rules = list(node.all("operatingDay"))
        start = ends[0] or min(filter(None, (_date(r, "startDate") for r in rules)), default=None)
        end = ends[1] or max((_date(r, "endDate") or date.max for r in rules), default=date.max)
        span = start or date.min, end
        return list(dates_between(self.source, node.line, self.reading, span, self.trains))

    def _days(self, node: Node) -> tuple[Days, Dates]:
        only = next(iter(self._years.values())) if len(self._years) == 1 else None
        year = self._years.get(node.get("timetablePeriodRef"), only)
        if year is None and len(self._years) > 1:
            raise CellError(
                "Perioden kan höra till flera timetablePeriod",
                "The period could be of several timetablePeriods",
            )
        if node.get("bitMask"):
            return (), tuple(day for day in _masked(node, year) if _within(node, day))
        rules, specials = list(node.all("operatingDay")), list(node.all("specialService"))
        bounds = (each for each in (node, year, *rules) if each)
        if not any(map(_is_bounded, bounds)):
            if rules and not specials and not node.first("operatingDay", "operatingDayDeviance"):
                return tuple(sorted({day for rule in rules for day in _weekdays(rule)})), ()
            if not rules and specials:
                return (), _with_specials(node, set(), ())
        if not rules and not specials and not _is_bounded(node):
            raise CellError(
                "Perioden säger inte vilka dagar tågen går: bitMask och operatingDay saknas",
                "The period does not say when its trains run: it has no bitMask or operatingDay",
            )
        span = self._span(node, year)
        listed = year.all("holidays", "holiday") if year else ()
        holidays = {day for each in listed if (day := _date(each, "holidayDate"))}
        is_every_day = not rules and all(each.get("type") == "exclude" for each in specials)
        days = set(span) if is_every_day else {d for r in rules for d in _ruled(r, span, holidays)}
        return (), _with_specials(node, days, tuple(span))


def _masked(node: Node, year: Node | None) -> Iterator[date]:
    """The mask begins with the timetable period. Some programs begin it with the period's own."""
    mask, start, end = node.get("bitMask"), _date(year, "startDate"), _date(year, "endDate")
    own, own_end = _date(node, "startDate"), _date(node, "endDate")
    fits_the_year = start and end and (end - start).days + 1 == len(mask)
    fits_its_own = own and own_end and (own_end - own).days + 1 == len(mask)
    if own and start and own != start and not fits_the_year and not fits_its_own:
        raise CellError(
            f"bitMask kan börja {start} eller {own}, och är inte lika lång som någon av perioderna",
            f"bitMask could begin on {start} or on {own}, and is as long as neither period",
        )
    first = start if fits_the_year else own or start
    if first is None or len(mask) > MAX_PERIOD_DAYS or set(mask) - {"0", "1"}:
        raise CellError(
            "bitMask ska vara ettor och nollor för högst tio år, och perioden ha ett startDate",
            "bitMask must be ones and zeros for at most ten years, and its period have a startDate",
        )
    return (first + timedelta(days=n) for n, bit in enumerate(mask) if bit == "1")


def _ruled(rule: Node, span: list[date], holidays: set[date]) -> Iterator[date]:
    usual, deviances = _weekdays(rule), []
    for each in rule.all("operatingDayDeviance"):
        offset, rank = each.get("holidayOffset") or "0", each.get("ranking") or "0"
        if not re.fullmatch(r"[-+]?\d{1,3} \d{1,6}", f"{offset} {rank}"):
            raise CellError(
                "holidayOffset och ranking ska vara tal",
                "holidayOffset and ranking must be numbers",
            )
        deviances.append((int(rank), timedelta(days=int(offset)), _weekdays(each)))
    for day in (day for day in span if _within(rule, day)):
        near = (days for _, offset, days in sorted(deviances) if day - offset in holidays)
        if day.weekday() in next(near, usual):
            yield day


def _with_specials(node: Node, days: set[date], span: Dates) -> Dates:
    for special in node.all("specialService"):
        first = _date(special, "singleDate") or _date(special, "startDate")
        last = _date(special, "singleDate") or _date(special, "endDate")
        if first and last and 0 <= (last - first).days <= MAX_PERIOD_DAYS:
            named = period(first, last)
        else:
            named = tuple(day for day in span if (first or day) <= day <= (last or day))
        (days.difference_update if special.get("type") == "exclude" else days.update)(named)
    return tuple(sorted(days))
