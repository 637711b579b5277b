"""Users' text: decoded however its file was saved, and made safe to show."""

import codecs
import re
import unicodedata

_MARKS = (  # UTF-32's little-endian mark starts with UTF-16's, so it comes first.
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CODE_PAGES = ("cp437", "mac_roman", "cp1253", "cp932", "gbk", "cp949", "cp950")
_UNIT_SYMBOL = re.compile(r"[0-9(\[] ?(?:[kmM]?[\u03a9\u2126](?!\w)|°|[\u00b5\u03bc][FHsAV])")
_CYRILLIC_WORD = re.compile(rb"(?<![A-Za-z])[\xc0-\xff][\xe0-\xff]{3,}(?![A-Za-z])")
_EVERYDAY = {
    page: re.compile(rb"(?:[\0-\x7f]|%b)*" % pair)
    for page, pair in {
        "cp949": rb"[\xa1-\xa7\xb0-\xc8][\xa1-\xfe]",
        "gbk": rb"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]",
        "cp932": rb"[\x81-\x83\x87-\x98][\x40-\xfc]",
        "cp950": rb"[\xa1-\xc6][\x40-\xfe]",
    }.items()
}
"""Text in the symbols and the commonly used characters of each East Asian standard."""
_EAST_ASIAN_WORD = re.compile("(?<![A-Za-z])[\u3041-\u30ff\u4e00-\u9fff\uac00-\ud7a3]{2}")
_PLAIN_SYLLABLE = re.compile("[ᄀᄂᄃᄅᄆᄇᄉᄋᄌᄎ-ᄒ][ᅡ-ᅵ][ᆨᆫᆯᆷᆸᆼ]?")
"""Of decomposed Hangul: no doubled first consonant, and a common last one or none."""
_STRAY = re.compile("[\udc80-\udcff]")
_SAMPLE = 4096


def decode_text(data: bytes) -> str:
    """The text, with `\\n` line ends and no byte-order mark. It never fails.

    A legacy code page is not marked in the file. It is taken to be the one in which the most unit
    symbols (µF, Ω, °) appear; else an East Asian one that gives everyday characters; else Windows-1251
    or 1252. Digits read the same in all of them.
    """
    if encoding := wide_encoding(data):
        text = data.decode(encoding, errors="replace")
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text = _decode_legacy(data)
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def printable(text: str) -> str:
    """Text on one line, with nothing in it that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by where the zero bytes of ASCII characters fall."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:_SAMPLE]
    zeros = tuple(2 * head[i::4].count(0) > len(head[i::4]) for i in range(4))
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3]))


def _decode_legacy(data: bytes) -> str:
    """Line by line, since a UTF-8 file may have had a line pasted into it from an older one."""
    lines = data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
    sample = b"".join(line for line in lines if not line.isascii())[: 16 * _SAMPLE]
    east_asian = _east_asian_page(sample)
    page = _code_page(sample, east_asian)
    if page == east_asian:  # Many of its characters are UTF-8 by chance.
        return b"".join(lines).decode(page, errors="replace")
    return "".join(line.decode() if line.isascii() else _decode_line(line, page) for line in lines)


def _east_asian_page(sample: bytes) -> str | None:
    for page, everyday in _EVERYDAY.items():
        text = sample.decode(page, "replace") if everyday.fullmatch(sample) else ""
        if "\ufffd" not in text and _EAST_ASIAN_WORD.search(text) and _has_plain_hangul(text):
            return page
    return None


def _has_plain_hangul(text: str) -> bool:
    """True too of text without any. Chinese that is read as Korean gives mostly rare syllables."""
    syllables = [unicodedata.normalize("NFD", c) for c in text if "\uac00" <= c <= "\ud7a3"]
    return sum(bool(_PLAIN_SYLLABLE.fullmatch(each)) for each in syllables) >= 0.8 * len(syllables)


def _code_page(sample: bytes, east_asian: str | None) -> str:
    # Whole words of high bytes are no Western text, whose accents stand among ASCII letters.
    first = east_asian or ("cp1251" if _CYRILLIC_WORD.search(sample) else "cp1252")
    return max(
        (first, *_CODE_PAGES), key=lambda name: len(_UNIT_SYMBOL.findall(sample.decode(name, "replace")))
    )


def _decode_line(line: bytes, page: str) -> str:
    """As UTF-8 if no more than half of its special characters are stray bytes."""
    text = line.decode("utf-8", errors="surrogateescape")
    if 2 * len(_STRAY.findall(text)) > sum(not character.isascii() for character in text):
        return line.decode(page, errors="replace")
    return _STRAY.sub(lambda stray: stray[0].encode(errors="surrogateescape").decode(page, "replace"), text)
