"""What the live pages cost, and how soon a neighbour's screen changes."""

import shutil
import time
from functools import partial
from statistics import median, quantiles
from urllib.parse import quote

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.long_line import LongLine
from benchmarks.measures import Figures
from benchmarks.traffic import Caller, Line
from tagbok.stack.site import Site

# Seconds: for the worker to be done with a write, and between two keys.
SETTLE, KEY_PAUSE = 0.2, 0.13
# Notes when Enter goes down, and when the frame that shows each new entry has been drawn.
STOPWATCH = """
    const now = () => performance.timeOrigin + performance.now();
    window.drawn = {};
    addEventListener("keydown", ({ key }) => key === "Enter" && (window.pressed = now()), true);
    document.addEventListener("refreshed", () => {
        const { number } = document.getElementById("known-at").dataset;
        requestAnimationFrame(() => setTimeout(() => (window.drawn[number] ??= now())));
    });
"""


def page_costs(site: Site, line: LongLine, rounds: int) -> Figures:
    """Milliseconds. Each page is fetched whole, and is the first to read a new entry."""
    caller, steps, middle = Caller(site, line), line.steps(), line.places[len(line.places) // 2]
    dispatcher, controller = line.cookies("FJ"), line.cookies("TL")
    pages = {
        "desk": ("desk", dispatcher),
        "one_place": (f"desk?place={quote(middle)}", dispatcher),
        "board": ("orders", controller),
        "graph": ("graph", controller),
        "book": (f"book?place={quote(middle)}", dispatcher),
        "handover": ("handover", dispatcher),
        "staffing": ("staffing", dispatcher),
    }
    times: dict[str, list[float]] = {name: [] for name in ("entry", *pages)}
    for _ in range(rounds + 1):
        for name, page in pages.items():
            number = caller.created("commands", "FJ", next(steps))["number"]
            time.sleep(SETTLE)
            caller.entry(number)
            for key, action in (
                ("entry", partial(caller.entry, number)),
                (name, partial(caller.page, *page)),
            ):
                started = time.perf_counter()
                action()
                times[key].append(1000 * (time.perf_counter() - started))
    return {name: median(found[1:]) for name, found in times.items()}


def _desk(browser: Browser, site: Site, slug: str, cookies: str) -> Page:
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    pairs = (cookie.split("=", 1) for cookie in cookies.split("; "))
    context.add_cookies([{"name": name, "value": value, "url": site.url} for name, value in pairs])
    context.add_init_script(STOPWATCH)
    page = context.new_page()
    page.goto(f"{site.url}/r/{slug}/desk")
    return page


def enter_to_screen(site: Site, line: Line, trains: int) -> Figures:
    """Milliseconds from Enter at one desk until the other has drawn the change, in Chromium."""
    caller, (origin, target), delays = Caller(site, line), line.places[:2], []
    logins = [line.cookies(place) for place in (origin, target)]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        a, b = (_desk(browser, site, line.slug, cookies) for cookies in logins)
        for train in range(1, trains + 1):
            request = {"type": "request_clear", "train": str(train), "from": origin, "to": target}
            number = caller.created("commands", origin, request)["number"]
            for desk, letter in ((b, "L"), (a, "K"), (a, "U"), (b, "K"), (b, "I"), (a, "K")):
                desk.wait_for_selector(f'[data-hotkey="{letter}"]')
                desk.keyboard.press(letter)
                desk.wait_for_selector("#bar .to-sign")
                time.sleep(KEY_PAUSE)
                desk.keyboard.press("Enter")
                number += 1
                time.sleep(2 * KEY_PAUSE)
                drawn = (a if desk is b else b).wait_for_function(f"() => drawn[{number}]")
                delays.append(drawn.json_value() - desk.evaluate("pressed"))
            caller.created(
                "commands", target, {"type": "stable", "train": str(train), "place": target}
            )
    return {"median": median(delays), "p95": quantiles(delays, n=100)[94]}
