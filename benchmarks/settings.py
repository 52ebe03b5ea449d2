"""The product's settings, with the baseline's route beside its own."""

from tagbok.settings import *  # noqa: F403
from tagbok.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "benchmarks"]
ROOT_URLCONF = "benchmarks.urls"
REQUESTS_PER_MINUTE = 10**9
