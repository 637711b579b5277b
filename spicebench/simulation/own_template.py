"""A user's template, as the text of its files."""

import re
from dataclasses import dataclass
from pathlib import Path

from spicebench.errors import InputError
from spicebench.runtime.text import printable


@dataclass(frozen=True)
class OwnTemplate:
    files: tuple[tuple[str, str], ...]
    """Each file's name and text: first the template, and then those that it includes."""
    folder: Path
    """Where the names count from. Only messages use it."""

    @property
    def name(self) -> str:
        return self.files[0][0]

    def fault(self, text: str, name: str | None = None, line: int | None = None) -> InputError:
        place = f"{self.folder / (name or self.name)}{f':{line}' if line else ''}"
        return InputError(printable(f"{place}: {text}"))

    def fault_at(self, word: str, text: str) -> InputError:
        """Placed at the first line that holds a word, since rendered text keeps no line numbers."""
        return self.fault(text, *self.place_of(word) or ())

    def place_of(self, word: str) -> tuple[str, int] | None:
        pattern = re.compile(rf"(?<![\w.]){re.escape(word)}(?!\w)", re.IGNORECASE)
        for name, text in self.files:
            for number, line in enumerate(text.split("\n"), start=1):
                if pattern.search(line) and not line.lstrip().startswith(("*", "{#")):
                    return name, number
        return None
