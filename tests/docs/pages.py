"""Reads the code blocks of a page. The convention is in docs/architecture.md."""

import re
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]

_BLOCK = re.compile(r"^((?: *<!--.*-->\n)*) *```(\w*)\n((?:.*\n)*?) *```$", re.MULTILINE)
_MARK = re.compile(r"<!-- (file|status|prints|not run)(?:: (.+?))? -->")


@dataclass(frozen=True)
class Block:
    place: str
    language: str
    text: str
    marks: dict[str, str]

    @property
    def status(self):
        return int(self.marks.get("status", 0))

    @property
    def commands(self):
        lines = (line.strip().removeprefix("$ ") for line in self.text.replace("\\\n", " ").splitlines())
        return [line for line in lines if line and not line.startswith("#")]

    def save(self, folder):
        path = folder / self.marks["file"]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(self.text, encoding="utf-8")
        return path

    def missing_from(self, output):
        """Its lines that were not printed. Spacing and line breaks do not count."""
        printed = " ".join(output.split())
        patterns = {
            line: map(re.escape, " ".join(line.split()).split("…")) for line in self.text.splitlines()
        }
        return [line for line, parts in patterns.items() if not re.search(".*".join(parts), printed)]


def blocks_of(page):
    text = page.read_text(encoding="utf-8")
    return [
        Block(
            f"{page.relative_to(ROOT)}:{text.count(chr(10), 0, match.start(3))}",
            match[2] or "sh",
            dedent(match[3]),
            dict(_MARK.findall(match[1])),
        )
        for match in _BLOCK.finditer(text)
    ]
