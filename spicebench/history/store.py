"""The `history` folder: one JSON file a run, written whole and never changed."""

import json
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from spicebench.errors import InputError
from spicebench.history.run import FORMAT, Run
from spicebench.runtime.atomic import remove_partial_files, write_atomically, writing_to

_RUN_FILE = re.compile(r"run-([0-9]{6,})\.json")


class History:
    """Whoever changes it must hold the lock of the report folder `out`."""

    def __init__(self, out: Path) -> None:
        self.path = out / "history"
        self.warnings: list[str] = []
        """One for each damaged file that was met, and passed over."""
        self._pin = self.path / "pinned.json"

    def numbers(self) -> list[int]:
        """Of all runs, oldest first, damaged ones included."""
        with writing_to(self.path):
            names = [file.name for file in self.path.iterdir()] if self.path.exists() else []
        return sorted(int(match[1]) for match in map(_RUN_FILE.fullmatch, names) if match)

    def next_number(self) -> int:
        return max(self.numbers(), default=0) + 1

    def load(self, number: int) -> Run | None:
        """None if the run is missing or damaged."""
        try:
            return Run.model_validate({**_read(self._file(number)), "number": number})
        except InputError:
            raise
        except (OSError, ValueError, RecursionError):
            self._warn(f"history/{self._file(number).name} is missing or damaged, and was left out.")
            return None

    def newest_first(self, before: float = math.inf) -> Iterator[Run]:
        return filter(None, (self.load(number) for number in reversed(self.numbers()) if number < before))

    def pinned(self) -> int | None:
        """The number of the run that is the baseline."""
        try:
            return int(_read(self._pin)["run"])
        except InputError:
            raise
        except (FileNotFoundError, NotADirectoryError):
            return None
        except (OSError, ValueError, TypeError, KeyError):
            self._warn("history/pinned.json is damaged, so there is no baseline. Pin a run again.")
            return None

    def add(self, run: Run) -> None:
        with writing_to(self.path):
            self.path.mkdir(exist_ok=True)
            remove_partial_files(self.path)
            write_atomically(self._file(run.number), run.model_dump_json() + "\n")

    def pin(self, number: int) -> None:
        if self.load(number) is None:
            raise InputError(
                f"{self.path} has no readable run {number}. "
                f"`spicebench history {self.path.parent}` lists them."
            )
        with writing_to(self.path):
            write_atomically(self._pin, json.dumps({"format": FORMAT, "run": number}) + "\n")

    def unpin(self) -> None:
        with writing_to(self.path):
            self._pin.unlink(missing_ok=True)

    def prune(self, keep: int) -> None:
        """Remove all but the newest `keep` runs, the newest readable one and the pinned one."""
        newest = next(self.newest_first(), None)
        spared = {self.pinned(), newest.number if newest else None}
        removed = [number for number in self.numbers()[:-keep] if number not in spared]
        with writing_to(self.path):
            for number in removed:
                self._file(number).unlink(missing_ok=True)

    def _file(self, number: int) -> Path:
        return self.path / f"run-{number:06}.json"

    def _warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)


def _read(path: Path) -> dict[str, Any]:
    content = json.loads(path.read_bytes())
    if not isinstance(content, dict) or not isinstance(content.get("format"), int):
        raise ValueError("no format version")
    if content["format"] > FORMAT:
        raise InputError(
            f"{path} is in history format {content['format']}, "
            f"and this spicebench reads up to format {FORMAT}. "
            "Upgrade spicebench, or use another folder. The history has not been changed."
        )
    return content
