"""Reports and nightly runs of results that have not been drawn yet."""

from spicebench.history import nightly
from spicebench.report import write
from spicebench.report.drawing import draw


def write_report(results, *arguments, **options):
    return write.write_report(map(draw, results), *arguments, **options)


def run_nightly(results, *arguments, **options):
    return nightly.run_nightly(map(draw, results), *arguments, **options)
