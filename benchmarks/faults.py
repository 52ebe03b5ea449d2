"""`make faults`: kill every part in turn under load, and see that nothing is lost."""

import argparse
import json
import sys

from benchmarks.stack import installation


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.faults", description=__doc__)
    parser.add_argument("--kills", type=int, default=50)
    parser.add_argument("--system", action="store_true", help="use Debian's PostgreSQL and Redis")
    options = parser.parse_args()
    with installation(of_the_system=options.system) as servers:
        from benchmarks.ordeal import Ordeal

        figures, failures = Ordeal(servers).run(options.kills)
    print(json.dumps(figures | {"failures": failures}, indent=2))
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
