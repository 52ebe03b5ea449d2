"""Checking many signatures on the other cores, while the caller reads on."""

import multiprocessing
import os
from collections import deque
from concurrent.futures import Future, ProcessPoolExecutor

from accounts.signing import is_valid

BATCH = 1000

Signed = tuple[int, bytes, bytes, bytes]


def first_forged(batch: list[Signed]) -> int | None:
    return next((number for number, *signed in batch if not is_valid(*signed)), None)


class Signatures:
    def __init__(self) -> None:
        self.forged: int | None = None
        self._batch: list[Signed] = []
        self._waiting: deque[Future[int | None]] = deque()
        self._workers = min(os.cpu_count() or 1, 4)
        self._pool: ProcessPoolExecutor | None = None

    def add(self, number: int, public: bytes, data: bytes, signature: bytes) -> None:
        self._batch.append((number, public, data, signature))
        if len(self._batch) < BATCH:
            return
        if self._pool is None:
            self._pool = ProcessPoolExecutor(self._workers, multiprocessing.get_context("fork"))
        self._waiting.append(self._pool.submit(first_forged, self._batch))
        self._batch = []
        while len(self._waiting) > 2 * self._workers:
            self._collect()

    def _collect(self) -> None:
        found = self._waiting.popleft().result()
        self.forged = self.forged or found

    def finish(self) -> int | None:
        """The first entry whose signature is wrong."""
        while self._waiting:
            self._collect()
        self.forged, self._batch = self.forged or first_forged(self._batch), []
        if self._pool:
            self._pool.shutdown()
            self._pool = None
        return self.forged
