"""Commands that work on files, with no database and no settings."""

import json
import sys
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable
from contextlib import nullcontext
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from dispatch.files.cells import CellError, read_date
from dispatch.files.clean import as_csv, clean_rows
from dispatch.files.headings import MEANINGS, ColumnsError
from dispatch.files.places import UnknownPlacesError
from dispatch.files.railway import read_railway
from dispatch.files.source import InputError, Source
from dispatch.files.timetable import read_timetable
from dispatch.replay import Refused, Report, days_of, replay
from journal.proof.memory import signed_export
from rulebook import MemoryJournal
from rulebook.layout import Layout
from rulebook.meeting import meets_of_day
from rulebook.timetable import Timetable
from tagbok.cli.running import UNUSABLE, AddParser
from tagbok.scenarios.files import Scenario, read_scenarios
from tagbok.scenarios.runner import Backend, Engine, Run, ScenarioFailedError


def add_commands(add: AddParser) -> None:
    scenario = add("scenario", help="run scenario files against the rules")
    scenario.add_argument("files", nargs="+", type=Path, metavar="FILE")
    scenario.add_argument("--http", action="store_true", help="through a throw-away server's API")
    scenario.set_defaults(run=run_scenarios)

    work = add("replay", help="work a timetable through the rules")
    work.add_argument("railway", type=Path, metavar="RAILWAY")
    work.add_argument("timetable", type=Path, metavar="TIMETABLE")
    work.add_argument("--date", type=_date, metavar="D", help="only this day")
    work.add_argument("--json", action="store_true")
    work.add_argument(
        "--export", type=Path, metavar="FILE", help="write the run as a signed journal"
    )
    work.set_defaults(run=run_replay)

    table = add("timetable", help="check a timetable and print it as clean CSV")
    table.add_argument("file", type=Path, metavar="FILE")
    table.add_argument("--railway", type=Path, metavar="RAILWAY")
    table.add_argument("--date", type=_date, metavar="D", help="only the trains of this day")
    table.add_argument("--meets", action="store_true", help="print its kontrollmöten instead")
    table.set_defaults(run=run_timetable)
    for command in (work, table):
        command.add_argument(
            "--match",
            type=_match,
            action="append",
            default=[],
            metavar="NAME=PLACE",
            help="the place that a name in the file stands for; NAME= leaves its stops out, "
            "and *= all that are not known",
        )
        command.add_argument(
            "--column",
            type=_column,
            action="append",
            default=[],
            metavar="HEADING=MEANING",
            help=f"what a column is, by heading or letter: {', '.join(MEANINGS)}; or nothing",
        )


def _column(text: str) -> tuple[str, str]:
    heading, equals, meaning = (part.strip() for part in text.rpartition("="))
    if not heading or not equals or (meaning and meaning not in MEANINGS):
        raise ArgumentTypeError(f"write HEADING= and then nothing, or one of {', '.join(MEANINGS)}")
    return heading, meaning


def _timetable(path: Path, layout: Layout | None, options: Namespace) -> Timetable:
    source, chosen, columns = Source.at(path), dict(options.match), dict(options.column)
    try:
        return read_timetable(source, layout, chosen, columns=columns, around=options.date)
    except (ColumnsError, UnknownPlacesError) as error:
        is_of_columns = isinstance(error, ColumnsError)
        hint = f" (use {'--column HEADING=MEANING' if is_of_columns else '--match NAME=PLACE'})"
        raise InputError(error.file, error.line, *(each + hint for each in error.cause)) from None


def _match(text: str) -> tuple[str, str]:
    name, equals, place = text.rpartition("=")
    if not name or not equals:
        raise ArgumentTypeError(f"{text} is not NAME=PLACE")
    return name.strip(), place.strip()


def _date(text: str) -> date:
    try:
        return read_date(text)
    except CellError as error:
        raise ArgumentTypeError(str(error)) from None


def run_scenarios(options: Namespace) -> int:
    scenarios = [scenario for path in options.files for scenario in read_scenarios(path)]
    failed = status = 0

    def on_engine(_: Scenario) -> Backend:
        return Engine()

    backend_for: Callable[[Scenario], Backend]
    if options.http:
        from tagbok.scenarios.hosted import throwaway_site
    with throwaway_site() if options.http else nullcontext(on_engine) as backend_for:
        for scenario in scenarios:
            try:
                Run(scenario, backend_for(scenario)).play()
            except ScenarioFailedError as failure:
                failed, status = failed + 1, status or 1
                print(f"FAILED {failure}")
            except InputError as error:
                failed, status = failed + 1, UNUSABLE
                print(f"FAILED {scenario.file}:{error.line}: {scenario.name}: unusable step")
                print(f"tagbok: {error}", file=sys.stderr)
    print(f"{len(scenarios) - failed} passed, {failed} failed")
    return status


def run_replay(options: Namespace) -> int:
    layout = read_railway(Source.at(options.railway))
    timetable = _timetable(options.timetable, layout, options)
    journal = MemoryJournal()
    report = replay(layout, timetable, [options.date] if options.date else None, journal)
    if options.export:
        try:
            with options.export.open("wb") as file:
                file.writelines(signed_export(journal.events, "replay", datetime.now(UTC)))
        except OSError as error:
            cause = error.strerror or str(error)
            raise InputError(str(options.export), None, cause, cause) from None
    _print_report(layout, report, as_json=options.json)
    return 1 if report.refusals else 0


def _listed(layout: Layout, found: list[Refused]) -> list[dict[str, Any]]:
    return [
        {
            "train": each.leg.train,
            "from": each.leg.origin,
            "to": each.leg.target,
            "date": f"{each.time.astimezone(layout.zone):%Y-%m-%d}",
            "time": f"{each.time.astimezone(layout.zone):%H:%M}",
            "rules": each.rules,
            "reason": "; ".join(reason.en for reason in each.reasons),
        }
        for each in found
    ]


def _print_report(layout: Layout, report: Report, *, as_json: bool) -> None:
    refusals, doubts = _listed(layout, report.refusals), _listed(layout, report.doubts)
    counts = {
        "trains": report.trains,
        "sections_run": report.sections_run,
        "entries": report.entries,
    }
    is_unicode = (sys.stdout.encoding or "utf-8").lower().startswith("utf")
    if as_json:
        document = counts | {"refusals": refusals, "doubts": doubts}
        print(json.dumps(document, ensure_ascii=not is_unicode, indent=2))
        return
    for word, found in (("Refused", refusals), ("Doubted", doubts)):
        for each in found:
            line = "{0}: train {train}, {from} → {to}, {date} {time}, {1}: {reason}"
            said = line.format(word, ", ".join(each["rules"]), **each)
            print(said if is_unicode else said.replace("→", "->").replace("–", "-"))
    summary = "{trains} trains, {sections_run} sections run, {entries} entries, {0} refused"
    print(summary.format(len(refusals), **counts) + f", {len(doubts)} doubted" * bool(doubts))


def run_timetable(options: Namespace) -> int:
    layout = read_railway(Source.at(options.railway)) if options.railway else None
    timetable = _timetable(options.file, layout, options)
    if not options.meets:
        rows = clean_rows(timetable, options.date)
    elif layout is None:
        raise InputError(
            str(options.file), None, "--meets kräver --railway", "--meets needs --railway"
        )
    else:
        days = [options.date] if options.date else days_of(timetable)
        meets = (meet.record for day in days for meet in meets_of_day(layout, timetable, day))
        found = sorted({(meet.train, meet.meets, meet.place) for meet in meets})
        rows = [["train", "meets", "place"], *map(list, found)]
    sys.stdout.buffer.write(as_csv(rows).encode())
    return 0
