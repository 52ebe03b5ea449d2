"""`make slips`: work out what each slip can lead to, and write the tables in docs/proof.md."""

import argparse
import re
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import product
from pathlib import Path

from prover.one_slip import worst_of
from prover.slips import SLIPS, Slip
from prover.story import as_scenario
from simulation.__main__ import set_up

PAGE = Path(__file__).parent.parent / "docs" / "proof.md"
SEEDS = range(200)


def cell(slip: Slip, *, links: bool) -> str:
    found = worst_of(slip, links=links)
    return found.outcome.value + "".join(f" ({rule})" for rule in found.doubts)


def _on_one_bound(slips: list[int], links: bool) -> dict[tuple[int, bool], str]:
    """Together, since they share the search of all that can happen with no slip."""
    return {(n, links): cell(SLIPS[n], links=links) for n in slips}


def checked(pool: ProcessPoolExecutor) -> Iterator[str]:
    bounds = dict.fromkeys(slip.bound for slip in SLIPS)
    groups = [[n for n, slip in enumerate(SLIPS) if slip.bound == bound] for bound in bounds]
    jobs = [pool.submit(_on_one_bound, *each) for each in product(groups, (True, False))]
    cells = {key: text for job in jobs for key, text in job.result().items()}
    yield from ("| Kind | The slip | Without links | With links |", "|---|---|---|---|")
    for n, slip in enumerate(SLIPS):
        yield f"| {slip.kind} | {slip.what} | {cells[n, False]} | {cells[n, True]} |"


def _in_one_run(seed: int, links: bool) -> Counter[tuple[str, str]]:
    from simulation.one_slip import slips_in

    return slips_in(seed, links=links)


def simulated(pool: ProcessPoolExecutor) -> Iterator[str]:
    from simulation.one_slip import OUTCOMES
    from simulation.slips import SLIPS as KINDS

    found = {
        links: sum(pool.map(_in_one_run, SEEDS, [links] * len(SEEDS)), Counter[tuple[str, str]]())
        for links in (False, True)
    }
    yield f"| Kind | Links | {' | '.join(outcome.capitalize() for outcome in OUTCOMES)} |"
    yield "|---|---|" + "---:|" * len(OUTCOMES)
    for kind, links in product(KINDS, (False, True)):
        counts = " | ".join(str(found[links][kind, outcome]) for outcome in OUTCOMES)
        yield f"| {kind} | {'with' if links else 'without'} | {counts} |"


def _write(name: str, lines: list[str]) -> None:
    between = re.compile(rf"(<!-- {name}: .*?-->\n\n).*?(\n<!-- end -->)", re.DOTALL)
    table = "\n".join(lines) + "\n"
    PAGE.write_text(between.sub(lambda found: found[1] + table + found[2], PAGE.read_text(), 1))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.slips", description=__doc__)
    rows = range(1, len(SLIPS) + 1)
    parser.add_argument("--story", type=int, choices=rows, metavar="ROW", help="print its accident")
    parser.add_argument("--links", action="store_true", help="the story with links")
    options = parser.parse_args()
    if options.story:
        slip = SLIPS[options.story - 1]
        story = worst_of(slip, links=options.links).story
        bound = replace(slip.bound, links=options.links)
        print(as_scenario(bound, story, ()) if story else "# No accident can follow.")
        return
    set_up()
    with ProcessPoolExecutor(2, initializer=set_up) as pool:
        _write("checked slips", list(checked(pool)))
        _write("simulated slips", list(simulated(pool)))


if __name__ == "__main__":
    main()
