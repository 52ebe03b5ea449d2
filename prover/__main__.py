import argparse
import sys
import time
from concurrent.futures import ProcessPoolExecutor, as_completed

from prover.bounds import LARGE, QUICK, Bound
from prover.search import explore
from prover.story import as_scenario
from rulebook import RULES


def prove(bound: Bound, switched_off: list[str]) -> tuple[str, str | None]:
    began = time.perf_counter()
    result = explore(bound, switched_off)
    summary = (
        f"# {bound.name}: {result.states:,} states ({result.books:,} of the journal), "
        f"{result.decisions:,} decisions, {time.perf_counter() - began:.0f} s: "
        f"{result.failure or 'all three claims hold'}"
    )
    return summary, result.failure and as_scenario(bound, result, switched_off)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m prover", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only the plain bounds of M and H")
    parser.add_argument("--without", action="append", default=[], choices=RULES, metavar="RULE")
    options = parser.parse_args()
    bounds = QUICK if options.quick or options.without else (*QUICK, *LARGE)
    failed = False
    with ProcessPoolExecutor(2) as pool:
        for done in as_completed(pool.submit(prove, each, options.without) for each in bounds):
            summary, scenario = done.result()
            print(summary, *filter(None, [scenario]), sep="\n", flush=True)
            failed = failed or bool(scenario)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
