import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from spicebench.checking.batch import check_files_then
from spicebench.report.side_files import waveform_csv
from tests.report.drawn import write_report

BRIDGE = """\
topology: bridge
source: {voltage: 120 V, frequency: 60 Hz}
alpha: 60 deg
load: {R: 10 ohm, L: 20 mH}
"""
CASES = {
    "bridge": BRIDGE + "title: Full converter\nclaims: {idc: 7.05 A, beta: 216 deg, irms: 8.35 A}",
    "slipped": BRIDGE + "title: A slipped point\nclaims: {irms: 83.5 A}",
    "six-pulse": """\
topology: six_pulse_bridge
source: {line_voltage: 400 V, frequency: 50 Hz}
alpha: 30 deg
load: {R: 10 ohm, L: 100 mH}
claims: {vdc: 467.8 V, irms: 46.8 A}
""",
    "misspelt": "topology: brige",
    "compared": BRIDGE + "reference: {file: run.csv}",
}
QUIET = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    """Real results by name. The reference is the bridge's exact solution, written as a report's data file."""
    folder, found = tmp_path_factory.mktemp("cases"), {}
    for name, text in CASES.items():
        (folder / f"{name}.yaml").write_text(text)
        if name == "compared":
            (folder / "run.csv").write_text(waveform_csv(found["bridge"].exact_waveforms))
        [found[name]] = check_files_then(lambda result: result, [folder / f"{name}.yaml"], 1)
    return found


@pytest.fixture(scope="session")
def report(results, tmp_path_factory):
    return write_report(results.values(), tmp_path_factory.mktemp("report")).parent


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    assert program, "These tests need Chromium on PATH, or its path in CHROMIUM."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET.split())


@pytest.fixture
def visit(browser):
    """Opens a file. A console message, a dialog, or a request for anything but a page fails the test."""
    page, trouble = browser.new_page(offline=True), []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    requests = []
    page.on("request", lambda request: requests.append((request.url[:5], request.resource_type)))

    def visit(path, width=1100):
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(path.as_uri())
        return page

    yield visit
    page.close()
    assert trouble == []
    assert set(requests) == {("file:", "document")}
