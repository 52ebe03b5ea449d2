"""Verifying an export, a line at a time, with nothing but the file."""

import gc
import os
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import BinaryIO

from accounts.signing import from_b64
from journal.proof.checks import Chain, Keys, TamperedError, read_statement
from journal.proof.entries import FORMAT, Body, entry_hash, read_body
from journal.proof.export import MAX_LINE, Extract, Header, Line, hash_of_statements, read_line
from journal.proof.merkle import is_included
from journal.proof.notes import Checkpoint, NoteError, fingerprint
from journal.proof.recheck import Judged, Recheck
from journal.proof.stretches import Stretches

PROGRESS_EVERY = 1000


class UnusableError(Exception):
    """What was given cannot be checked at all."""

    def __init__(self, line: int | None, cause: str) -> None:
        super().__init__(cause)
        self.line = line


@dataclass
class Report:
    header: Header | None = None
    fingerprint: str | None = None
    entries: int = 0
    failure: TamperedError | None = None
    # The size of the kept checkpoint, if the journal bears it out.
    kept: int | None = None
    disagreements: int = 0
    first_disagreements: list[tuple[int, str]] = field(default_factory=list)
    # The entries of earlier editions of the rules, and those that today's would refuse or doubt.
    earlier: int = 0
    remarks: int = 0
    first_remarks: list[tuple[int, str]] = field(default_factory=list)
    # The entries that are stamped after their key was revoked, though they came before.
    odd: list[int] = field(default_factory=list)

    def take(self, judged: Judged) -> None:
        differing, remarks = judged.disagreements, judged.remarks
        self.disagreements, self.first_disagreements = differing.count, differing.first
        self.remarks, self.first_remarks, self.earlier = (
            remarks.count,
            remarks.first,
            judged.earlier,
        )


@dataclass
class Verifier:
    file: BinaryIO
    # The fingerprint of a key that is trusted, and a checkpoint that was kept elsewhere.
    trusted: str | None = None
    kept_note: str | None = None
    with_rules: bool = True
    progress: Callable[[int], object] = lambda _: None

    def __post_init__(self) -> None:
        self.report = Report()
        self.stretches = Stretches(None)
        self.lines = self._lines()
        self.line_number = self.offset = self.end = 0
        self.expected: int | None = None
        # Where each entry starts, so that a rule can look one up without all being in memory.
        self.offsets = array("Q")

    def run(self) -> Report:
        # Nothing here makes cycles, and looking for them among the state's records is slow.
        thresholds = gc.get_threshold()
        gc.set_threshold(100_000)
        try:
            header, keys = self._opening()
            kept = _kept(self.kept_note, header, keys)
            if header.extract:
                self._extract(header, header.extract, keys, kept)
            else:
                self._whole(header, keys, kept)
            keys.revocations.finish()
            self.report.odd = keys.revocations.odd
        except TamperedError as failure:
            self.report.failure = failure
        finally:
            gc.set_threshold(*thresholds)
            self.stretches.finish()
        found, forged = self.report.failure, self.stretches.forged
        # Signatures are checked a little behind the rest, so this may be the earlier fault.
        if forged and (found is None or forged <= (found.entry or forged)):
            self.report.failure = TamperedError(forged, "its signature is wrong")
        if self.report.failure is None:
            self.report.take(self.stretches.judged)
        return self.report

    def _lines(self) -> Iterator[Line]:
        while raw := self.file.readline(MAX_LINE):
            self.line_number += 1
            self.offset, self.end = self.end, self.end + len(raw)
            if self.line_number % PROGRESS_EVERY == 0:
                self.progress(self.end)
            if raw.isspace():
                continue
            try:
                yield read_line(raw)
            except ValueError as error:
                is_ours = b'"signature"' in raw or b'"statement"' in raw
                if self.report.header is None and not is_ours:
                    raise UnusableError(self.line_number, "This is not a Tågbok export") from None
                if len(raw) == MAX_LINE and not raw.endswith(b"\n"):
                    raise self._bad_line(f"is longer than {MAX_LINE // 2**20} MiB") from None
                raise self._bad_line(f"cannot be read: {error}") from None

    def _bad_line(self, cause: str) -> TamperedError:
        return TamperedError(self.expected, f"line {self.line_number} {cause}")

    def _statement(self, keys: Keys, line: Line | None) -> Line:
        if line is None or line.kind != "statement":
            raise self._bad_line("should be a statement about a key, and one is missing")
        try:
            keys.add(line.data, line.signature)
        except ValueError as error:
            raise self._bad_line(f"is a statement that does not hold: {error}") from None
        return line

    def _opening(self) -> tuple[Header, Keys]:
        first = next(self.lines, None)
        if first is None:
            raise UnusableError(None, "The file is empty")
        try:
            header = read_statement(first.data)
            if not isinstance(header, Header):
                raise ValueError("it is something else")
            keys = Keys(map(from_b64, header.keys))
        except ValueError as error:
            raise self._bad_line(f"should be the export's header: {error}") from None
        self._statement(keys, first)
        if header.format != FORMAT:
            raise UnusableError(1, f"Format {header.format} needs a later version of Tågbok")
        signer, keys.revocations.read_after = keys.installation[header.issuer], header.time
        self.report.header, self.report.fingerprint = header, fingerprint(signer)
        lines = [self._statement(keys, next(self.lines, None)) for _ in range(header.statements)]
        if hash_of_statements((x.data, x.signature) for x in lines) != header.statements_hash:
            raise TamperedError(None, "the statements about keys are not those that were exported")
        publics = set(keys.installation.values())
        root = (
            next((p for p in publics if fingerprint(p) == self.trusted), None)
            if self.trusted
            else signer
        )
        if root is None or not publics <= keys.vouched_for_by(root):
            raise TamperedError(
                None, "the export is not signed by the trusted key, or its successor"
            )
        return header, keys

    def _checkpoint(self, line: Line | None, header: Header, keys: Keys) -> Checkpoint:
        if line is None:
            raise self._bad_line(
                "should be followed by an entry or the checkpoint: the file is cut"
            )
        if line.kind != "checkpoint":
            raise self._bad_line("is a statement, where an entry or the checkpoint should be")
        try:
            found = Checkpoint.opened(line.data.decode(), header.origin, keys.installation.values())
        except (NoteError, ValueError) as error:
            raise TamperedError(None, f"the closing checkpoint does not hold: {error}") from None
        if found.size != header.size:
            cause = "the closing checkpoint is not the one that was exported"
            if found.size < header.size:
                cause += f", or the server could sign none past entry {found.size}"
            raise TamperedError(None, cause)
        if next(self.lines, None):
            raise self._bad_line("follows the checkpoint, which must be last")
        return found

    def _past(self, number: int) -> Body:
        start = self.offsets[number - 1]
        end = self.offsets[number] if number < len(self.offsets) else self.offset
        return read_body(read_line(os.pread(self.file.fileno(), end - start, start)).data)

    def _whole(self, header: Header, keys: Keys, kept: Checkpoint | None) -> None:
        chain = Chain(header.railway)
        self.stretches = Stretches(Recheck(self._past) if self.with_rules else None)
        self.expected = 1
        while (line := next(self.lines, None)) and line.kind == "entry":
            body = chain.read(line.data)
            chain.follow(body, line.data, line.signature)
            if line.proof or chain.size > header.size:
                raise TamperedError(chain.size, "it was added after the export was made")
            self.offsets.append(self.offset)
            self.stretches.add(body, keys.public_for(body), line.data, line.signature)
            if self.stretches.forged:
                return
            if kept and kept.size == chain.size:
                self._compare(kept, chain.root)
            self.report.entries = chain.size
            self.expected = chain.size + 1 if chain.size < header.size else None
        checkpoint = self._checkpoint(line, header, keys)
        for each, which in ((checkpoint, "closing"), (kept, "kept")):
            if each and each.size > chain.size:
                cause = (
                    f"it is missing: the {which} checkpoint has {each.size} entries, "
                    "so the history is cut short"
                )
                raise TamperedError(chain.size + 1, cause)
        if checkpoint.root != chain.root:
            raise TamperedError(None, "the entries are not those of the closing checkpoint")

    def _compare(self, kept: Checkpoint, root: bytes) -> None:
        if kept.root != root:
            cause = (
                "the history up to here is not that of the kept checkpoint: it has been rewritten"
            )
            raise TamperedError(kept.size, cause)
        self.report.kept = kept.size

    def _extract(
        self, header: Header, extract: Extract, keys: Keys, kept: Checkpoint | None
    ) -> None:
        """The book's running numbers show that nothing is missing; the proofs, that all is real."""
        last: Body | None = None
        leaves = []
        while (line := next(self.lines, None)) and line.kind == "entry":
            try:
                body = read_body(line.data)
            except ValueError as error:
                raise self._bad_line(f"cannot be read: {error}") from None
            if not 0 < body.number <= header.size:
                raise self._bad_line(f"has the number {body.number}, which the journal lacks")
            self.stretches.add(body, keys.public_for(body), line.data, line.signature)
            if body.railway != header.railway:
                raise TamperedError(body.number, f"it belongs to the railway {body.railway}")
            running = body.books.get(extract.place)
            opens = running == 1 or (running is not None and body.time < extract.since)
            if not (opens if last is None else running == last.books[extract.place] + 1):
                raise TamperedError(
                    body.number, f"an entry before it in the book of {extract.place} is missing"
                )
            leaves.append((body.number, entry_hash(line.data, line.signature), line.proof))
            last = body
        checkpoint = self._checkpoint(line, header, keys)
        for number, leaf, proof in leaves:
            if not is_included(leaf, number - 1, checkpoint.size, proof, checkpoint.root):
                raise TamperedError(number, "it is not in the tree of the closing checkpoint")
        ends = last.books[extract.place] if last else 0
        if ends != extract.book_size and not (last and last.time >= extract.until):
            raise TamperedError(last.number if last else None, "entries after it are missing")
        if extract.span and extract.span != (ends and ends - len(leaves) + 1, ends):
            begins, end = extract.span
            raise TamperedError(None, f"it should hold numbers {begins} to {end} of the book")
        self.report.entries = len(leaves)
        if kept and kept.size != checkpoint.size:
            raise UnusableError(
                None,
                f"An extract can be compared only with a checkpoint of its own size, "
                f"{checkpoint.size}. Verify a whole export against this one instead.",
            )
        if kept:
            self._compare(kept, checkpoint.root)


def _kept(note: str | None, header: Header, keys: Keys) -> Checkpoint | None:
    if note is None:
        return None
    try:
        return Checkpoint.opened(note, header.origin, keys.installation.values())
    except ValueError as error:
        raise TamperedError(
            None, f"the kept checkpoint does not fit this export: {error}"
        ) from None
