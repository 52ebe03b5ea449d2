"""Many signed entries, packed so that a forked process can read them without copying a page."""

import mmap
from array import array
from collections.abc import Iterator
from itertools import pairwise

from accounts.signing import SIGNATURE_BYTES, is_valid

# A stretch ends at whichever comes first.
ENTRIES, BYTES = 8_000, 2**23
# Stands for a signature of the wrong length. It is past the group's order, and so never holds.
_WRONG = b"\xff" * SIGNATURE_BYTES


def _fresh_pages(size: int) -> mmap.mmap:
    """Not from the heap, whose pages earlier forks share and a write would have to copy."""
    return mmap.mmap(-1, size, mmap.MAP_PRIVATE)


class Signatures:
    def __init__(self) -> None:
        self._bytes, self._signatures = _fresh_pages(BYTES), bytearray()
        self._numbers, self._ends = array("Q"), array("Q", [0])
        self._publics: list[bytes] = []

    def add(self, number: int, public: bytes, data: bytes, signature: bytes) -> bool:
        """Returns whether they now make a whole stretch."""
        self._signatures += signature if len(signature) == SIGNATURE_BYTES else _WRONG
        if (size := self._ends[-1] + len(data)) > len(self._bytes):
            # Only a stretch's last entry goes past the limit.
            earlier, self._bytes = self._bytes, _fresh_pages(size)
            self._bytes.write(earlier[: self._ends[-1]])
        self._bytes.write(data)
        self._numbers.append(number)
        self._ends.append(size)
        self._publics.append(public)
        return size >= BYTES or len(self._numbers) >= ENTRIES

    def texts(self) -> Iterator[bytes]:
        return (self._bytes[start:end] for start, end in pairwise(self._ends))

    def first_forged(self) -> int | None:
        signatures, at = bytes(self._signatures), 0
        for number, public, data in zip(self._numbers, self._publics, self.texts(), strict=True):
            if not is_valid(public, data, signatures[at : (at := at + SIGNATURE_BYTES)]):
                return number
        return None
