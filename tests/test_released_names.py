"""What a release offered under a Python name is still there, wherever it has moved."""

import subprocess
import sys
from importlib.util import find_spec

import pytest
import yaml

from tests.support import ROOT, clean_environment

RELEASED = yaml.safe_load((ROOT / "tests" / "fixtures" / "released-0.1.0.yaml").read_text())


def missing_from(module):
    # Importing these would run a program, or needs the benchmarks' own settings.
    if module.endswith("__main__") or module.startswith(("benchmarks.", "manage")):
        return [] if find_spec(module) else [module]
    try:
        found = __import__(module, fromlist=["__name__", *RELEASED[module]])
    except ModuleNotFoundError:
        return [module]
    return [f"{module}.{name}" for name in RELEASED[module] if not hasattr(found, name)]


def test_every_released_module_and_name_imports():
    assert [name for module in RELEASED for name in missing_from(module)] == []


@pytest.mark.parametrize(
    ("old", "new"), [("journal.audit.views", "audit.views"), ("dispatch.past", "audit.past")]
)
def test_an_old_name_gives_the_moved_module_as_a_first_import(old, new):
    program = f"import django; django.setup(); import {old}; import {new}; print({old} is {new})"
    done = subprocess.run(
        [sys.executable, "-c", program],
        capture_output=True,
        text=True,
        cwd=ROOT,
        env=clean_environment(DJANGO_SETTINGS_MODULE="tests.settings"),
        check=False,
    )
    assert (done.stdout, done.stderr) == ("True\n", "")
