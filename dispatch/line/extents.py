"""Where along a section things are, as shares of its length from one end."""

from itertools import accumulate, pairwise

from rulebook import State
from rulebook.chapters.blocks.sites import causes_at, extent_of
from rulebook.layout import Layout, Link, Stretch, link, links_of
from rulebook.records import Block, Order

Share = tuple[float, float]
# Anything shorter could not be seen.
SHORTEST = 0.06


def shares(layout: Layout, way: Stretch) -> list[float]:
    """One for each place. They are partly evened out, so that no two names share a spot."""
    lengths = [layout.length(*pair) for pair in pairwise(way)]
    even = [length / (sum(lengths) or 1) + 2 / len(lengths) for length in lengths]
    return [done / sum(even) for done in accumulate(even, initial=0.0)]


def _over(layout: Layout, way: Stretch, links: set[Link], km: tuple[float, ...]) -> Share | None:
    whole, exact = [], []
    for pair, (start, end) in zip(pairwise(way), pairwise(shares(layout, way)), strict=True):
        if link(*pair) not in links:
            continue
        whole += [start, end]
        posts = layout.km_between(*pair)
        if (
            km
            and posts
            and posts[0] != posts[1]
            and min(posts) <= max(km)
            and min(km) <= max(posts)
        ):
            parts = (min(max((each - posts[0]) / (posts[1] - posts[0]), 0), 1) for each in km)
            exact += [start + part * (end - start) for part in parts]
    found = exact or whole
    if not found:
        return None
    middle, half = (min(found) + max(found)) / 2, max(max(found) - min(found), SHORTEST) / 2
    return max(middle - half, 0), min(middle + half, 1)


def of_order(layout: Layout, way: Stretch, order: Order) -> Share | None:
    return _over(layout, way, set(links_of(order.stretch)), order.km)


def of_block(state: State, way: Stretch, block: Block) -> Share:
    """The whole section is blocked, but the work may keep within limits."""
    causes = (cause for cause in causes_at(state, block.site) if cause.is_open)
    links = {each for c in causes for line in extent_of(state, c) for each in links_of(line)}
    return _over(state.layout, way, links, ()) or (0, 1)
