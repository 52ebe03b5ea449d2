import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.railway import PASSWORD

expect.set_options(timeout=15_000)


@pytest.fixture(scope="session")
def chromium():
    names = (os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, (name and shutil.which(name) for name in names)), None)
    if path is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture
def window(chromium):
    """Opens a window with cookies of its own. A script error in any of them fails the test."""
    contexts, errors = [], []

    def open_window(url):
        contexts.append(chromium.new_context(viewport={"width": 1366, "height": 768}))
        contexts[-1].set_default_timeout(15_000)
        contexts[-1].on("weberror", lambda error: errors.append(error.error))
        page = contexts[-1].new_page()
        page.goto(url)
        return page

    yield open_window
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture
def log_in(window, site):
    def as_person(line, signature):
        """Without drawing the login page, to save its time."""
        page = window("about:blank")
        page.request.get(f"{site.url}/login")
        token = next(each["value"] for each in page.context.cookies() if "csrf" in each["name"])
        login = {"username": line.person(signature).username, "password": PASSWORD}
        form = login | {"csrfmiddlewaretoken": token}
        page.request.post(f"{site.url}/login", form=form, max_redirects=0)
        page.goto(site.url + line.page(""))
        expect(page.locator("#clock")).to_be_visible()
        return page

    return as_person
