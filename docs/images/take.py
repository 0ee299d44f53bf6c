"""Take the screenshots of the workbench again. It needs chromium on PATH.

python docs/images/take.py
"""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from kbmt.authoring.editing.starting import start

HERE = Path(__file__).parent


def take(page: Page) -> None:
    page.get_by_label("Sentence or UNL").fill("The old farmer didn't give Mary two apples.")
    page.keyboard.press("Enter")
    page.locator("#results [data-relation] text", has_text="gol").click()
    page.locator("#results [data-node]", has_text="farmer").hover()
    page.screenshot(path=HERE / "workbench.png")
    page.locator("#inspector .rule").first.click()
    page.locator("#source pre").wait_for()
    page.screenshot(path=HERE / "trace.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        start(folder := Path(scratch, "my-project"))
        command = [sys.executable, "-m", "kbmt", "serve", str(folder), "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1380, "height": 850}, device_scale_factor=1.5)
                page.goto(server.stdout.readline())
                take(page)
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
