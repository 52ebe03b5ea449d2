"""The Merkle tree of RFC 6962, and its two kinds of proof."""

import hashlib
from collections.abc import Callable, Iterable, Sequence

# The hash of the leaves from one index up to, but not including, another.
Subtree = Callable[[int, int], bytes]

EMPTY = hashlib.sha256().digest()


def leaf_hash(data: bytes) -> bytes:
    return hashlib.sha256(b"\0" + data).digest()


def node_hash(left: bytes, right: bytes) -> bytes:
    return hashlib.sha256(b"\1" + left + right).digest()


def split(size: int) -> int:
    """How many of this many leaves the left subtree has."""
    return 1 << (size - 1).bit_length() - 1


def grow(roots: list[bytes], size: int, leaf: bytes) -> None:
    """`roots` are those of the full subtrees of a tree of that size."""
    while size & 1:
        leaf = node_hash(roots.pop(), leaf)
        size >>= 1
    roots.append(leaf)


class Frontier:
    """A growing tree, of which only the roots of its full subtrees are kept."""

    def __init__(self, size: int = 0, roots: Iterable[bytes] = ()) -> None:
        self.size, self.roots = size, list(roots)

    def add(self, leaf: bytes) -> None:
        grow(self.roots, self.size, leaf)
        self.size += 1

    @property
    def root(self) -> bytes:
        root = self.roots[-1] if self.roots else EMPTY
        for left in reversed(self.roots[:-1]):
            root = node_hash(left, root)
        return root


def root_of(leaves: Iterable[bytes]) -> bytes:
    frontier = Frontier()
    for leaf in leaves:
        frontier.add(leaf)
    return frontier.root


def inclusion_proof(subtree: Subtree, index: int, size: int) -> list[bytes]:
    proof, start, end = [], 0, size
    while end - start > 1:
        middle = start + split(end - start)
        if index < middle:
            proof.append(subtree(middle, end))
            end = middle
        else:
            proof.append(subtree(start, middle))
            start = middle
    return proof[::-1]


def consistency_proof(subtree: Subtree, old: int, new: int) -> list[bytes]:
    proof, start, end = [], 0, new
    while end != old:
        middle = start + split(end - start)
        if old <= middle:
            proof.append(subtree(middle, end))
            end = middle
        else:
            proof.append(subtree(start, middle))
            start = middle
    if start:
        proof.append(subtree(start, end))
    return proof[::-1]


def is_included(leaf: bytes, index: int, size: int, proof: Sequence[bytes], root: bytes) -> bool:
    if not 0 <= index < size or len(leaf) != len(EMPTY):
        return False
    lefts, start, end = [], 0, size
    while end - start > 1:
        middle = start + split(end - start)
        lefts.append(index >= middle)
        start, end = (middle, end) if index >= middle else (start, middle)
    if len(lefts) != len(proof):
        return False
    for sibling, is_left in zip(proof, reversed(lefts), strict=True):
        leaf = node_hash(sibling, leaf) if is_left else node_hash(leaf, sibling)
    return leaf == root


def is_consistent(
    old: int, new: int, old_root: bytes, new_root: bytes, proof: Sequence[bytes]
) -> bool:
    """An empty tree proves nothing about any other, so it is never called consistent."""
    if not 0 < old <= new:
        return False
    lefts, start, end = [], 0, new
    while end != old:
        middle = start + split(end - start)
        lefts.append(old > middle)
        start, end = (middle, end) if old > middle else (start, middle)
    hashes = list(proof) if start else [old_root, *proof]
    if len(hashes) != len(lefts) + 1:
        return False
    first = second = hashes[0]
    for sibling, is_left in zip(hashes[1:], reversed(lefts), strict=True):
        first = node_hash(sibling, first) if is_left else first
        second = node_hash(sibling, second) if is_left else node_hash(second, sibling)
    return (first, second) == (old_root, new_root)
