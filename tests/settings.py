import os

os.environ["DATABASE_URL"] = "postgresql://not-started/"

from tagbok.settings import *  # noqa: F403

SECRET_KEY = "only for tests"
ALLOWED_HOSTS = ["testserver", "127.0.0.1"]
del os.environ["DATABASE_URL"]
