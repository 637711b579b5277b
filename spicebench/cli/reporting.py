"""What the commands that write a report have in common."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from spicebench.checking.batch import check_files_then
from spicebench.checking.result import Result
from spicebench.cli.terminal import err, out, progress
from spicebench.report.drawing import DrawnCase, draw


@contextmanager
def drawn_cases(
    files: Sequence[Path], jobs: int | None, allow_code: bool, results: list[Result]
) -> Iterator[Iterator[DrawnCase]]:
    """Each case is checked when it is asked for, and its result is added to `results`."""

    def noted(case: DrawnCase) -> DrawnCase:
        results.append(case.result)
        return case

    with closing(progress(check_files_then(draw, files, jobs, allow_code), len(files), "Checking")) as cases:
        yield map(noted, cases)


def announce(index: Path, as_json: bool) -> None:
    (err() if as_json else out()).print(f"Report: {index.absolute()}", soft_wrap=True)
