"""Each core checks its own stretch of the history, while the caller reads on.

The caller only applies the entries, which is cheap. A forked process inherits the state at the
start of its stretch, and checks the signatures and the rules from there. While enough of those are
at work the caller judges as it reads, which spares reading and applying the entries a second time.
"""

import gc
import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import NamedTuple

from journal.proof.entries import Body, read_body
from journal.proof.recheck import Judged, Recheck
from journal.proof.signatures import Signatures

MOST_CORES = 8
# So many more stretches than cores may be under way before the caller waits.
SPARE = 5
# Reading and judging by turns of this many keeps the code of each in the processor's caches.
BATCH = 25

Found = tuple[int | None, Judged]


def cores() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, MOST_CORES)


class Stretch(NamedTuple):
    entries: Signatures
    # As it was before the first of them. None if no rules are left to replay.
    recheck: Recheck | None
    # What the caller found, if it has replayed them.
    judged: Judged

    def check(self) -> Found:
        recheck = self.recheck
        if (forged := self.entries.first_forged()) or recheck is None:
            return forged, self.judged
        for data in self.entries.texts():
            recheck.add(read_body(data))
        return None, recheck.judged


class Stretches:
    def __init__(self, recheck: Recheck | None) -> None:
        # The first entry whose signature is wrong, of those checked so far.
        self.forged: int | None = None
        self.judged = Judged()
        self._ahead, self._read = recheck, list[Body]()
        self._cores = cores()
        self._running: deque[tuple[BaseProcess, Connection, Callable[[], Found]]] = deque()
        self._begin()

    def _begin(self, *, is_judged_here: bool = False) -> None:
        ahead = self._ahead = self._ahead and self._ahead.from_here()
        if ahead and is_judged_here:
            self._stretch = Stretch(Signatures(), None, ahead.judged)
        else:
            self._stretch = Stretch(Signatures(), ahead and ahead.from_here(), Judged())

    def add(self, body: Body, public: bytes, data: bytes, signature: bytes) -> None:
        is_full = self._stretch.entries.add(body.number, public, data, signature)
        self._read.append(body)
        if is_full or len(self._read) >= BATCH:
            self._follow()
        if is_full:
            self._hand_over()

    def _follow(self) -> None:
        (entries, left_to_judge, _), bodies, self._read = self._stretch, self._read, []
        if self._ahead is None:
            return
        follow = self._ahead.pass_over if left_to_judge else self._ahead.add
        try:
            for body in bodies:
                follow(body)
        except Exception:
            # Nothing vouches for the entry yet, and a forgery is what must be reported.
            self._catch_up()
            self.forged = self.forged or entries.first_forged()
            if not self.forged:
                raise

    def _hand_over(self) -> None:
        while self._running and (
            len(self._running) >= self._cores + SPARE or not self._running[0][0].is_alive()
        ):
            self._collect()
        busy = sum(process.is_alive() for process, _, _ in self._running)
        self._fork()
        # With fewer at work, a core could run out of it while the caller judges.
        self._begin(is_judged_here=busy >= self._cores)

    def _fork(self) -> None:
        stretch, context = self._stretch, multiprocessing.get_context("fork")
        ours, theirs = context.Pipe(duplex=False)

        def work() -> None:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            # The caller should have a core to itself, since what it judges is read only once.
            os.nice(10)
            # It would touch, and so copy, every page that is shared with the parent.
            gc.disable()
            # With no answer, the caller checks the stretch itself.
            with suppress(BrokenPipeError, MemoryError):
                ours.close()
                theirs.send(stretch.check())

        process = context.Process(target=work, daemon=True)
        process.start()
        theirs.close()
        self._running.append((process, ours, stretch.check))

    def _collect(self) -> None:
        process, pipe, check_here = self._running.popleft()
        try:
            found = pipe.recv()
        except EOFError:
            # It was killed, and what it did not check must not pass.
            found = check_here()
        pipe.close()
        process.join()
        self._take(found)

    def _take(self, found: Found) -> None:
        self.forged = self.forged or found[0]
        self.judged.extend(found[1])

    def _catch_up(self) -> None:
        while self._running:
            self._collect()

    def finish(self) -> None:
        self._follow()
        last = self._stretch.check()
        self._catch_up()
        self._take(last)
        self._begin()
