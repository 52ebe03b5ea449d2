"""The scripts and styles that a browser keeps for when the server is gone."""

import hashlib
from functools import cache

from django.conf import settings


@cache
def assets() -> tuple[list[str], str]:
    """With their hash, since a browser fetches them anew only when the worker's text changes."""
    folder = settings.ASSETS / "static"
    paths = sorted([*folder.glob("js/*.js"), *folder.glob("css/*.css")])
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()
    return [str(path.relative_to(folder)) for path in paths], digest[:16]
