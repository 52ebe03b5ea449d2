"""`tagbok verify`."""

import json
import re
from argparse import Namespace
from pathlib import Path

from rich.console import Console
from rich.progress import Progress

from dispatch.files.source import InputError, Source
from journal.proof.notes import NoteKey, fingerprint
from journal.proof.revocations import oddity
from journal.proof.verify import Report, UnusableError, Verifier
from tagbok.cli.running import AddParser

DISAGREES = 3
SHOWN = 10


def add_commands(add: AddParser) -> None:
    verify = add("verify", help="check a signed export, offline")
    verify.add_argument("file", type=Path, metavar="FILE")
    verify.add_argument(
        "--key",
        metavar="K",
        help="the trusted key: a fingerprint, a verifier key, or a file with one",
    )
    verify.add_argument("--checkpoint", type=Path, metavar="C", help="a checkpoint kept elsewhere")
    verify.add_argument("--no-rules", action="store_true", help="do not replay the rules")
    verify.add_argument(
        "--strict",
        action="store_true",
        help="exit 3 if the rules disagree with an entry that is not of an earlier edition",
    )
    verify.set_defaults(run=run_verify)


def _unusable(file: object, line: int | None, cause: str) -> InputError:
    return InputError(str(file), line, cause, cause)


def _trusted(given: str) -> str:
    text = (
        Source.at(Path(given)).text().strip()
        if len(given) < 255 and Path(given).is_file()
        else given
    )
    if found := re.fullmatch(r"(?:sha256:)?([0-9a-f]{64})", text.lower()):
        return f"sha256:{found[1]}"
    try:
        return fingerprint(NoteKey.parse(text).public)
    except ValueError:
        raise _unusable(
            "--key", None, "Not a fingerprint, a verifier key, or a file with one"
        ) from None


def _kept(path: Path) -> str:
    """The note itself, the API's answer, or an earlier export's last line."""
    text = Source.at(path).text().strip()
    if text.startswith("{"):
        try:
            text = str(
                json.loads(text.rpartition("\n")[2] if '"entry"' in text else text)["checkpoint"]
            )
        except (ValueError, KeyError):
            text = ""
    if "\n\n— " not in text:
        raise _unusable(path, 1, "This is not a signed checkpoint")
    return text.strip() + "\n"


def run_verify(options: Namespace) -> int:
    trusted = _trusted(options.key) if options.key else None
    kept = _kept(options.checkpoint) if options.checkpoint else None
    console = Console(stderr=True)
    try:
        with (
            options.file.open("rb", buffering=2**18) as file,
            Progress(
                console=console, transient=True, auto_refresh=False, disable=not console.is_terminal
            ) as bar,
        ):
            if not file.seekable():
                raise UnusableError(None, "It must be a file, not a pipe")
            task = bar.add_task("Verifying", total=options.file.stat().st_size)

            def progress(done: int) -> None:
                bar.update(task, completed=done, refresh=True)

            report = Verifier(file, trusted, kept, not options.no_rules, progress).run()
    except OSError as error:
        raise _unusable(options.file, None, error.strerror or str(error)) from None
    except UnusableError as error:
        raise _unusable(options.file, error.line, str(error)) from None
    for line in _lines(report, is_trusted=bool(trusted), with_rules=not options.no_rules):
        # What a file says must not be able to steer the terminal.
        print("".join(sign if sign.isprintable() else "?" for sign in line))
    if report.failure:
        return 1
    return DISAGREES if options.strict and report.disagreements else 0


def _lines(report: Report, *, is_trusted: bool, with_rules: bool) -> list[str]:
    header, lines = report.header, []
    if header:
        lines.append(f"Journal: {header.origin}{' (an EXERCISE)' * header.exercise}")
        lines.append(f"Installation key fingerprint: {report.fingerprint}")
    if header and not is_trusted:
        lines.append(
            "No trusted --key was given. The file is checked only against the key that it carries, "
            "so anyone could have made it. Compare the fingerprint with one that you trust."
        )
    if report.failure or header is None:
        return [*lines, f"FAILED: {report.failure}"]
    if extract := header.extract:
        period = (
            f"{extract.since:%Y-%m-%d %H:%M} to {extract.until:%Y-%m-%d %H:%M} {extract.since:%Z}"
        )
        lines.append(f"An extract: no entry in the book of {extract.place} is missing, {period}.")
    if report.odd:
        lines.append(oddity(report.odd))
    if report.kept:
        lines.append(f"The kept checkpoint holds: the first {report.kept} entries are unchanged.")
    else:
        lines.append(
            "No --checkpoint was given, so an older or wholly re-signed history would pass too."
        )
    if extract or not with_rules:
        lines.append("The rules were not replayed.")
    else:
        lines += _on_the_rules(report)
    return [*lines, f"OK: {report.entries} entries verified."]


def _on_the_rules(report: Report) -> list[str]:
    def listed(found: list[tuple[int, str]]) -> list[str]:
        return [f"  entry {number}: {text}" for number, text in found[:SHOWN]]

    lines = []
    if report.earlier:
        lines.append(
            f"The first {report.earlier} entries were judged by an earlier edition of the rules, "
            "and are held to their signatures and the chain."
        )
        lines.append(
            f"Today's rules would refuse or doubt {report.remarks} of them:"
            if report.remarks
            else "Today's rules would refuse or doubt none of them."
        )
        lines += listed(report.first_remarks)
    if report.disagreements:
        lines.append(
            f"Not tampering, but today's rules disagree with {report.disagreements} entries:"
        )
        lines += listed(report.first_disagreements)
    elif not report.earlier:
        lines.append("The rules, replayed, agree with every entry.")
    elif report.earlier < report.entries:
        lines.append("The rules, replayed, agree with every entry after those.")
    return lines
