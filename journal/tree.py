"""A railway's Merkle tree. It is built after the fact, so that it costs a write nothing."""

from functools import lru_cache

from django.db.models import Max

from journal.models import BrokenJournalError, Entry, TreeNode
from journal.proof.merkle import node_hash, root_of, split

# Smaller subtrees are hashed from their entries when they are needed.
LOWEST_LEVEL = 6
TILE = 2**LOWEST_LEVEL
TILES_AT_ONCE = 256


class Tree:
    def __init__(self, railway_id: int) -> None:
        self.railway_id = railway_id
        self.nodes = TreeNode.objects.filter(railway_id=railway_id)
        # Neighbouring proofs share nearly all their hashes.
        self.subtree = lru_cache(maxsize=4096)(self._subtree)

    def _leaves(self, start: int, end: int) -> list[bytes]:
        entries = Entry.objects.filter(
            railway_id=self.railway_id, number__gt=start, number__lte=end
        )
        leaves = [bytes(leaf) for leaf in entries.order_by("number").values_list("hash", flat=True)]
        if len(leaves) != end - start:
            raise BrokenJournalError(f"An entry between {start + 1} and {end} is missing")
        return leaves

    def _subtree(self, start: int, end: int) -> bytes:
        size = end - start
        if size >= TILE and size.bit_count() == 1:
            stored = self.nodes.filter(level=size.bit_length() - 1, index=start // size).first()
            if stored:
                return bytes(stored.hash)
        if size <= TILE:
            return root_of(self._leaves(start, end))
        middle = start + split(size)
        return node_hash(self.subtree(start, middle), self.subtree(middle, end))

    def grow(self, size: int) -> None:
        """Store every full subtree of the first `size` entries."""
        highest = self.nodes.filter(level=LOWEST_LEVEL).aggregate(index=Max("index"))["index"]
        for first in range(0 if highest is None else highest + 1, size // TILE, TILES_AT_ONCE):
            last = min(first + TILES_AT_ONCE, size // TILE)
            leaves = self._leaves(first * TILE, last * TILE)
            made: dict[tuple[int, int], bytes] = {}
            for tile in range(first, last):
                level, index = LOWEST_LEVEL, tile
                made[level, index] = root_of(leaves[(tile - first) * TILE :][:TILE])
                while index % 2:
                    left = made.get((level, index - 1)) or self.subtree(
                        (index - 1) << level, index << level
                    )
                    made[level + 1, index // 2] = node_hash(left, made[level, index])
                    level, index = level + 1, index // 2
            TreeNode.objects.bulk_create(
                (
                    TreeNode(railway_id=self.railway_id, level=level, index=index, hash=value)
                    for (level, index), value in made.items()
                ),
                ignore_conflicts=True,
            )
