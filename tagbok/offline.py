"""What a browser keeps, so that it can show the last known situation with the server gone."""

import hashlib
from functools import cache

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language


@cache
def _files() -> tuple[list[str], str]:
    """With their hash, since a browser fetches them anew only when the worker's text changes."""
    folder = settings.ASSETS / "static"
    paths = sorted([*folder.glob("js/*.js"), *folder.glob("css/*.css")])
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()
    return [str(path.relative_to(folder)) for path in paths], digest[:16]


def worker(request: HttpRequest) -> HttpResponse:
    files, digest = _files()
    context = {"files": files, "version": f"{digest} {get_language()}"}
    return render(request, "worker.js", context, content_type="text/javascript; charset=utf-8")


def page(request: HttpRequest) -> HttpResponse:
    return render(request, "offline.html")
