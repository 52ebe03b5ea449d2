"""The command line. `tagbok` and `manage.py` are this one program."""

import argparse
import sys
from importlib.metadata import version

from dispatch.files.source import InputError
from tagbok.cli import backups, offline, parts, running, upkeep, verifying
from tagbok.cli.output import guard_output
from tagbok.stack.processes import StackError

INTERRUPTED = 130


def parser() -> tuple[argparse.ArgumentParser, set[str]]:
    top = argparse.ArgumentParser(
        prog="tagbok",
        description="A signed, rule-checked journal for train dispatchers.",
        epilog="Django's own commands, such as check and migrate, work too.",
    )
    top.add_argument("--version", action="version", version=f"tagbok {version('tagbok')}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")
    for module in (running, parts, offline, verifying, backups, upkeep):
        module.add_commands(commands.add_parser)
    return top, set(commands.choices)


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    top, ours = parser()
    output = guard_output()
    status: int | str | None = 0
    try:
        if arguments and arguments[0] not in ours and not arguments[0].startswith("-"):
            running.django_command(arguments)
        else:
            options = top.parse_args(arguments)
            status = options.run(options)
    except SystemExit as leaving:
        status = leaving.code
    except (InputError, StackError) as error:
        print(f"tagbok: {error}", file=sys.stderr)
        status = running.UNUSABLE
    except MemoryError:
        # Python's own status would be 1, which `verify` gives for tampering.
        print("tagbok: there is not enough memory", file=sys.stderr)
        status = running.UNUSABLE
    except KeyboardInterrupt:
        status = INTERRUPTED
    sys.stdout.flush()
    if output and output.fault:
        print(f"tagbok: the output could not be written: {output.fault.strerror}", file=sys.stderr)
        status = status or running.UNUSABLE
    sys.exit(status)
