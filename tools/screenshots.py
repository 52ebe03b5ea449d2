"""Takes the manual's pictures from a demo that it starts itself."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

FOLDER = Path(__file__).parent.parent / "docs" / "images"
# The file's name, whose seat it is, the page, and whether the theme is dark.
PICTURES = (
    ("desk", "BS", "desk", False),
    ("board", "TL", "orders", True),
    ("graph", "TL", "graph", False),
    ("audit", "GR", "audit", False),
)


def take(url: str) -> None:
    FOLDER.mkdir(exist_ok=True)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        for name, signature, route, is_dark in PICTURES:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.emulate_media(color_scheme="dark" if is_dark else "light")
            page.goto(url)
            page.click(f'form[action$="/demo/{signature}"] button')
            page.goto(f"{url}seat/{signature.lower()}/r/demo/{route}")
            # A click lets the page sound, which takes its notice away.
            page.mouse.click(1, 1)
            page.wait_for_timeout(3000)
            if name == "desk":
                page.keyboard.press("i")
                page.wait_for_timeout(1500)
            page.screenshot(path=FOLDER / f"{name}.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "tagbok", "demo", "--port", "0", "--data-dir", folder]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
            try:
                found = re.search(r"http\S+", demo.stdout.readline() if demo.stdout else "")
                if found is None:
                    sys.exit("The demo did not start")
                take(found[0])
            finally:
                demo.terminate()


if __name__ == "__main__":
    main()
