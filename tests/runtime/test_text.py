import pytest

from spicebench.runtime.text import decode_text, printable

TEXT = "C: 100 µF\nalpha: 60°\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_with_or_without_a_mark(mark, encoding):
    assert decode_text((mark + TEXT).encode(encoding)) == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((TEXT, page) for page in ("cp1252", "cp1251", "cp850", "mac_roman")),
        ("Мост, 100 µF\n", "cp1251"),
        ("Übung für Anfänger\n", "cp1252"),
        *(("R: 10 \u03a9\nalpha: 60°\n", page) for page in ("cp437", "cp1253", "cp932", "gbk")),
    ],
)
def test_a_code_page_is_known_by_its_unit_symbols(text, encoding):
    assert decode_text(text.encode(encoding)) == text


TITLES = {
    "gbk": [
        "单相桥式整流电路",
        "整流器",
        "三相全控桥",
        "例题 2.2",
        "半波整流",
        "时间,电压,电流",
        "RL负载，10Ω",
    ],
    "cp932": ["単相ブリッジ整流回路", "整流器", "例題 2.2", "時間,電圧,電流", "サイリスタ 60°"],
    "cp949": ["단상 브리지 정류기", "정류기", "예제 2.2", "시간,전압,전류", "삼상 전파 정류 회로 60°"],
    "cp950": ["單相橋式整流電路", "整流器", "例題 2.2"],
    "cp1251": ["Мост", "Однофазный мост", "Пример 2"],
    "cp1252": ["Redresseur à diodes", "Größe", "RETIFICAÇÃO", "“a” – “b”", "25°C ±5°C", "«Été»"],
}


@pytest.mark.parametrize("page", TITLES)
def test_a_code_page_is_known_by_its_script(page):
    texts = [f"title: {title}\ntopology: bridge\n" for title in TITLES[page]]
    assert [decode_text(text.encode(page)) for text in texts] == texts


def test_a_legacy_line_does_not_spoil_the_utf8_around_it():
    assert decode_text("# café\n".encode("cp1252") + TEXT.encode()) == "# café\n" + TEXT
    assert decode_text("Übung für ".encode() + b"60\xb0") == "Übung für 60°"


@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_line_ends(end):
    assert decode_text(TEXT.replace("\n", end).encode()) == TEXT


def test_printable_text_is_one_line_with_no_escape_codes():
    assert printable("a\nb\u2028c\x1b[31mΩ") == "a b c?[31mΩ"
