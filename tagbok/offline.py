"""What a browser keeps, so that it can show the last known situation with the server gone."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language

from journal.assets import assets


def worker(request: HttpRequest) -> HttpResponse:
    files, digest = assets()
    context = {"files": files, "version": f"{digest} {get_language()}"}
    return render(request, "worker.js", context, content_type="text/javascript; charset=utf-8")


def page(request: HttpRequest) -> HttpResponse:
    return render(request, "offline.html")
