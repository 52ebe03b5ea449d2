import argparse
import json
import sys
from itertools import chain
from pathlib import Path

from benchmarks.stack import installation

REAL_LINE = Path(__file__).parents[2] / "shared" / "data" / "vastra-stambanan"


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description="See docs/performance.md.")
    parser.add_argument("--quick", action="store_true", help="a short history, and fewer measures")
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--screens", action="store_true", help="only the pages and the browser")
    parser.add_argument("--line", type=Path, default=REAL_LINE, help="the real line's folder")
    options, found = parser.parse_args(), {}
    with installation() as servers:
        from benchmarks.run import FULL, QUICK, figures, screen_figures

        parts = [] if options.screens else [figures(servers, QUICK if options.quick else FULL)]
        if options.screens or not options.quick:
            if options.line.is_dir():
                parts.append(screen_figures(servers, options.line))
            else:
                print(f"The screens are not measured: {options.line} is missing.", file=sys.stderr)
        for name, value in chain(*parts):
            found[name] = round(value, 3)
            if not options.json:
                print(f"{name:42} {found[name]:>12,}", flush=True)
    if options.json:
        print(json.dumps(found, indent=2))


if __name__ == "__main__":
    main()
