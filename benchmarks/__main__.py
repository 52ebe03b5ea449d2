import argparse
import json

from benchmarks.stack import installation


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description="See docs/performance.md.")
    parser.add_argument("--quick", action="store_true", help="a short history, and fewer measures")
    parser.add_argument("--json", action="store_true")
    options, found = parser.parse_args(), {}
    with installation() as servers:
        from benchmarks.run import FULL, QUICK, figures

        for name, value in figures(servers, QUICK if options.quick else FULL):
            found[name] = round(value, 3)
            if not options.json:
                print(f"{name:42} {found[name]:>12,}", flush=True)
    if options.json:
        print(json.dumps(found, indent=2))


if __name__ == "__main__":
    main()
