"""The command line. `tagbok` and `manage.py` are this one program."""

import argparse
import io
import os
import sys
from importlib.metadata import version

from dispatch.files.source import InputError
from tagbok.cli import backups, offline, parts, running, upkeep, verifying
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
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors != "backslashreplace":
        # A terminal that lacks a letter must not stop the command.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if arguments and arguments[0] not in ours and not arguments[0].startswith("-"):
            running.django_command(arguments)
            return
        options = top.parse_args(arguments)
        status = options.run(options)
        sys.stdout.flush()
    except (InputError, StackError) as error:
        print(f"tagbok: {error}", file=sys.stderr)
        status = running.UNUSABLE
    except KeyboardInterrupt:
        status = INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 0
    sys.exit(status)
