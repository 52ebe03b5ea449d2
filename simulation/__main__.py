import argparse
import gc
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import count, islice

from rulebook import COMMANDS
from tagbok.cli.running import set_up_django

BATCH = 200


def set_up() -> None:
    # The pages' read models are Django's to import, though they need no database.
    set_up_django()
    # A run keeps every state that it has been in, and the collector would keep going over them.
    gc.set_threshold(100_000)


def summed_up(seed: int) -> tuple[int, Counter[str], str | None, bool]:
    from simulation.running import run_seed

    result = run_seed(seed)
    failure = result.failure.kind if result.failure else None
    return result.sent, result.accepted, failure, result.cut_short is not None


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m simulation", description=__doc__)
    parser.add_argument("--commands", type=int, default=10_000_000, help="how many to send")
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="the first seed")
    parser.add_argument("--seed", type=int, help="only this seed")
    options = parser.parse_args()
    set_up()
    from simulation.running import run_seed
    from simulation.story import as_scenario

    seeds = count(options.first) if options.seed is None else iter([options.seed])
    began, sent, runs, accepted = time.perf_counter(), 0, 0, Counter[str]()
    failed: dict[str, int] = {}
    cut_short = 0
    with ProcessPoolExecutor(initializer=set_up) as pool:
        while sent < options.commands and (batch := list(islice(seeds, BATCH))):
            for seed, (count_sent, types, failure, is_cut_short) in zip(
                batch, pool.map(summed_up, batch), strict=True
            ):
                sent, runs, accepted = sent + count_sent, runs + 1, accepted + types
                cut_short += is_cut_short
                if failure:
                    print(f"# Seed {seed}: {failure}", flush=True)
                    failed.setdefault(failure, seed)
            print(
                f"# {runs:,} railways ({cut_short:,} cut short), {sent:,} commands, "
                f"{accepted.total():,} accepted, "
                f"{time.perf_counter() - began:.0f} s",
                flush=True,
            )
    for seed in failed.values():
        print(as_scenario(run_seed(seed)), flush=True)
    if not failed:
        unused = ", ".join(sorted(COMMANDS.keys() - accepted.keys())) or "none"
        print(f"# Nothing was found. Commands that were never accepted: {unused}")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
