"""What a report of 1,000 cases costs to write and to open, against one of 100.

uv run python -m benchmarks.large_report

Each bundled rectifier is simulated once, and its result is reported many times under different names.
"""

import dataclasses
import itertools
import multiprocessing
import pickle
import resource
import shutil
import statistics
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from playwright.sync_api import sync_playwright

from spicebench.bundled import CASES
from spicebench.casefile import find_case_files
from spicebench.checking.batch import check_files_then
from spicebench.report.drawing import DrawnCase, draw
from spicebench.report.write import write_report

SIZES = (100, 1000)
QUIET = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update"
PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))"


def write(samples: list[bytes], count: int, out: Path) -> tuple[float, float]:
    """Processor seconds, and this process's peak memory (MB)."""

    def arriving() -> Iterator[DrawnCase]:
        for number, sample in zip(range(count), itertools.cycle(samples)):
            yield draw(dataclasses.replace(pickle.loads(sample), name=f"case-{number}"))

    start = time.process_time()
    write_report(arriving(), out)
    return time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def seconds_to_open(index: Path) -> float:
    """From asking for the page to its first paint after loading: the median of five."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET.split())
        times = []
        for _ in range(5):
            page = browser.new_page()
            page.goto(index.as_uri())
            times.append(float(page.evaluate(PAINTED)) / 1000)
            page.close()
    return statistics.median(times)


def main() -> None:
    files = find_case_files([CASES / "rectifiers"])[:20]
    samples = list(check_files_then(pickle.dumps, files))
    print("cases  ms a case  peak MB  kB a case  index kB  opens in (s)")
    for count in SIZES:
        fresh = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
        with tempfile.TemporaryDirectory() as folder, fresh:
            out = Path(folder)
            seconds, memory = fresh.submit(write, samples, count, out).result()
            size = sum(path.stat().st_size for path in out.rglob("*")) / 1000
            index = out / "index.html"
            print(
                f"{count:5} {1000 * seconds / count:10.1f} {memory:8.0f} {size / count:10.0f} "
                f"{index.stat().st_size / 1000:9.0f} {seconds_to_open(index):13.2f}"
            )


if __name__ == "__main__":
    main()
