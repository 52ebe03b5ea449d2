"""Many signed entries, packed so that a forked process can read them without copying a page."""

from array import array
from collections.abc import Iterator
from itertools import pairwise

from accounts.signing import SIGNATURE_BYTES, is_valid

# Stands for a signature of the wrong length. It is past the group's order, and so never holds.
_WRONG = b"\xff" * SIGNATURE_BYTES


class Signatures:
    def __init__(self) -> None:
        self._bytes = bytearray()
        self._numbers, self._ends = array("Q"), array("Q", [0])
        self._publics: list[bytes] = []

    def __len__(self) -> int:
        return len(self._numbers)

    @property
    def size(self) -> int:
        return len(self._bytes)

    def add(self, number: int, public: bytes, data: bytes, signature: bytes) -> None:
        self._bytes += signature if len(signature) == SIGNATURE_BYTES else _WRONG
        self._bytes += data
        self._numbers.append(number)
        self._ends.append(len(self._bytes))
        self._publics.append(public)

    def _signed(self) -> Iterator[tuple[bytes, bytes]]:
        view = memoryview(self._bytes)
        for start, end in pairwise(self._ends):
            middle = start + SIGNATURE_BYTES
            yield bytes(view[middle:end]), bytes(view[start:middle])

    def texts(self) -> Iterator[bytes]:
        return (data for data, _ in self._signed())

    def first_forged(self) -> int | None:
        found = zip(self._numbers, self._publics, self._signed(), strict=True)
        return next(
            (number for number, public, signed in found if not is_valid(public, *signed)), None
        )
