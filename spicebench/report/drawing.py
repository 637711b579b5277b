"""The costly part of reporting a case, which is done in the process that checked it."""

import json
from dataclasses import dataclass

from markupsafe import Markup

from spicebench.checking.batch import without_bulk
from spicebench.checking.result import Result
from spicebench.checking.serialise import case_json
from spicebench.report import pages, plots, side_files


@dataclass(frozen=True)
class Download:
    label: str
    suffix: str
    content: str
    tag: str = ""
    """Follows the case's name in that of the file."""


@dataclass(frozen=True)
class DrawnCase:
    """All that a report holds of a case, but for the names of its files, which depend on the other cases."""

    result: Result
    """Without its bulk."""
    page_body: Markup
    downloads: tuple[Download, ...]
    json: str
    csv_rows: str


def draw(result: Result) -> DrawnCase:
    downloads = []
    if result.deck:
        downloads.append(Download("ngspice deck", ".cir", result.deck))
    if waves := result.waveforms:
        downloads.append(Download("Simulated waveforms (CSV)", ".csv", side_files.waveform_csv(waves)))
    if course := plots.course_data(result):
        downloads.append(Download("The whole run (CSV)", ".csv", side_files.waveform_csv(course), "-course"))
    return DrawnCase(
        without_bulk(result),
        pages.case_body(result),
        tuple(downloads),
        json.dumps(case_json(result)),
        side_files.csv_rows(result),
    )
