"""Writes a report, one case at a time."""

import json
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from spicebench.checking.serialise import FORMAT
from spicebench.report import pages, side_files
from spicebench.report.drawing import DrawnCase
from spicebench.report.entry import Entry, entry_of, told_apart
from spicebench.report.folder import INDEX, PAGES, ReportFolder, report_folder
from spicebench.report.news import News


def write_report(cases: Iterable[DrawnCase], out: Path, on_wait: Callable[[], object] | None = None) -> Path:
    """Write the report into the folder `out`, and return its index.html.

    Each case is written as it arrives, and then let go. A folder that cannot be used is refused before the
    first is asked for. `on_wait` is called if another run holds the folder.
    """
    with report_folder(out, on_wait) as folder:
        report = Report(folder)
        for case in cases:
            report.add(case)
        return report.publish()


class Report:
    def __init__(self, folder: ReportFolder) -> None:
        self.time = datetime.now(UTC).replace(microsecond=0)
        self._stamp = f"spicebench {version('spicebench')}, {self.time:%Y-%m-%d %H:%M} UTC"
        self._folder = folder
        self._entries: list[Entry] = []
        folder.write("report.json", f'{{"format": {FORMAT}, "cases": [')
        folder.write("report.csv", side_files.CSV_HEADER)

    def add(self, case: DrawnCase) -> None:
        folder, stem = self._folder, self._folder.new_stem(case.result.name)
        links = {}
        for download in case.downloads:
            name = (folder.new_stem(stem + download.tag) if download.tag else stem) + download.suffix
            folder.write(f"{PAGES}/{name}", download.content)
            links[name] = download.label
        page = f"{PAGES}/{stem}.html"
        folder.write(page, pages.case_page(case.result, case.page_body, links, self._stamp))
        folder.write("report.json", (",\n" if self._entries else "\n") + case.json, append=True)
        folder.write("report.csv", case.csv_rows, append=True)
        self._entries.append(entry_of(case.result, page))

    def publish(self, news: News | None = None) -> Path:
        folder, entries = self._folder, told_apart(self._entries)
        nightly = f', "nightly": {json.dumps(news.to_json())}' if news else ""
        folder.write("report.json", f"\n]{nightly}}}\n", append=True)
        folder.write("junit.xml", side_files.junit_xml(entries, news))
        folder.write("summary.md", side_files.markdown_summary(entries, news))
        if news:
            folder.write("trends.html", pages.trends_page(entries, news, self._stamp))
        folder.write(INDEX, pages.index_page(entries, news, self._stamp))
        return folder.publish()
