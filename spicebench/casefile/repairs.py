"""Mends what editors and typists do to YAML. Every line stays where it was, and no value changes."""

import json
import re

_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_FENCE = re.compile(r"^```\w* *$", re.M)
_TIGHT_KEY = re.compile(r"^( *(?:- +)?[A-Za-z_][\w.]*:)(?=[^\s/\\])")
_TIGHT_FLOW_KEY = re.compile(r"""("[^"]*"|'[^']*'| #.*)|([{,] *[A-Za-z_][\w.]*:)(?=[^\s/\\])""")
_OPENING = r"(?<=[:\[{,] )[“„‘”«]"
_SMART_QUOTED = re.compile(rf"{_OPENING}((?:(?!{_OPENING})[^“„\n])*?)[”“’»](?= *(?:$|[,}}\]#]))", re.M)
_PROSE = re.compile(r"""^( *(?:title|credit|note): +)([^\s"'|>{\[].*)$""", re.M | re.I)


def with_plain_spacing(text: str) -> str:
    """Tabs and special spaces become spaces, `key:value` gets its space, and Markdown fences go."""
    lines = _INVISIBLE.sub("", _SPACES.sub(" ", _FENCE.sub("", text))).split("\n")
    return "\n".join(map(_spaced, lines))


def with_quoted_prose(text: str) -> str:
    """For a file that YAML rejects: a word processor's quotes, and `title: Example 2: a bridge`."""

    def quoted(words: str) -> str:
        return json.dumps(words, ensure_ascii=False)

    text = _SMART_QUOTED.sub(lambda match: quoted(match[1]), text)
    return _PROSE.sub(lambda match: match[1] + quoted(match[2]) if _upsets(match[2]) else match[0], text)


def without_smart_quotes(scalar: str) -> str:
    wrapped = re.fullmatch(r"[“„‘”«]([^“„”]*)[”“’»]", scalar)
    return wrapped[1] if wrapped else scalar


def _upsets(words: str) -> bool:
    return (": " in f"{words} " or words[0] in "*@`%") and not words.rstrip().endswith(("}", ","))


def _spaced(line: str) -> str:
    content = line.lstrip(" \t")
    line = line[: len(line) - len(content)].expandtabs(4) + content.replace("\t", " ")
    line = _TIGHT_KEY.sub(r"\1 ", line)
    if "{" in line or "}" in line or line.endswith(","):
        line = _TIGHT_FLOW_KEY.sub(lambda match: match[1] or f"{match[2]} ", line)
    return line
