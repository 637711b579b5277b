import dataclasses
import re

import pytest

from spicebench.checking.columns import textbook_methods
from tests.report.drawn import run_nightly, write_report

HOSTILE = """<script>alert(1)</script><img src=x onerror=alert(2)>"'</title>{{ 7*7 }}"""


def listed(page):
    return page.locator(".cases tbody tr:visible a").all_inner_texts()


@pytest.fixture(scope="module")
def nightly(results, tmp_path_factory):
    out, bridge = tmp_path_factory.mktemp("nightly"), results["bridge"]
    moved = {**bridge.quantities, "idc": dataclasses.replace(bridge.quantities["idc"], simulated=8.0)}
    run_nightly([bridge, results["six-pulse"]], out)
    run_nightly([dataclasses.replace(bridge, quantities=moved), results["slipped"]], out)
    return out


def test_the_first_screen_has_failures_then_changes_then_all_cases(nightly, visit):
    page = visit(nightly / "index.html")
    assert page.inner_text("h1") == "2 of 2 cases need attention"
    tops = [page.locator(part).bounding_box()["y"] for part in ("#failures", "#changes", "#cases")]
    assert tops == sorted(tops)
    assert tops[-1] < 800
    assert "irms = 83.5 A: wrong" in page.inner_text("#failures")
    assert page.locator("#changes .badge").all_inner_texts() == ["drift", "added", "removed"]
    page.click("text=Trends")
    row = page.locator("tr", has=page.locator("[aria-label=moved]"))
    assert re.search(r"bridge idc simulated\s+7\.04\d+\sA\s+8\sA", row.inner_text())


def test_the_table_filters_and_sorts(report, visit):
    page = visit(report / "index.html")
    assert listed(page) == ["bridge", "slipped", "six-pulse", "misspelt", "compared"]
    page.fill("[name=words]", "BRIDGE wrong")
    assert listed(page) == ["slipped"]
    page.fill("[name=words]", "")
    page.select_option("[name=status]", "pass")
    page.click("th >> text=Case")
    assert listed(page) == ["bridge", "compared", "six-pulse"]
    page.click("th >> text=Case")
    assert listed(page) == ["six-pulse", "compared", "bridge"]
    assert page.inner_text("output") == "3 of 5"


def test_a_case_page_has_all_its_parts(report, visit):
    page = visit(report / "index.html")
    page.click(".cases a >> text=bridge")
    assert page.inner_text("h1") == "Full converter"
    assert page.locator(".message").count() == 0
    assert page.locator(".schematic use[href='#part-thyristor']").count() == 4
    assert page.locator(".claims thead th").all_inner_texts()[1:] == [
        "Claimed",
        "Textbook",
        "Exact",
        "Simulated",
    ]
    assert page.locator(".claims .badge").all_inner_texts() == ["agrees"] * 3
    impedance = page.locator(".formula", has_text="12.524 Ω")  # √(10² + (2π · 60 · 0.02)²)
    assert impedance.locator("msqrt").all_text_contents() == ["R2+X2", "102+7.53982"]
    assert page.locator("#spectrum .bar").count() > 5
    files = [link.get_attribute("href") for link in page.locator("a[download]").all()]
    assert files == ["bridge.cir", "bridge.csv"]


def test_the_three_waveforms_lie_on_each_other(report, visit):
    page = visit(report / "pages/compared.html")
    panel = page.locator("figure", has_text="Load current")
    boxes = [
        panel.locator(f".{style}").evaluate(
            "path => { const b = path.getBBox(); return [b.x, b.y, b.width, b.height] }"
        )
        for style in ("simulated", "exact", "reference")
    ]
    assert boxes[0][::2] == [0, 4000]
    assert boxes[1] == pytest.approx(boxes[0], abs=10)
    assert boxes[2] == pytest.approx(boxes[0], abs=10)


def test_no_page_scrolls_sideways_on_a_phone(report, nightly, visit):
    for path in [*report.rglob("*.html"), *nightly.glob("*.html")]:
        assert visit(path, 340).evaluate("document.documentElement.scrollWidth") <= 340, path.name


def test_on_paper_the_longest_formulas_are_not_cut_off(results, visit, tmp_path):
    result = results["six-pulse"]
    sheets = [
        method.sheet for method in textbook_methods(result.case.with_values({"source.inductance": 1e-3}))
    ]
    write_report([dataclasses.replace(result, sheets=sheets)], tmp_path)
    page = visit(tmp_path / "pages/six-pulse.html", width=672)  # A4, less its margins
    assert page.locator(".long").count() > 0
    page.emulate_media(media="print")
    cut = (
        "[...document.querySelectorAll('.formula, .circuit')].filter(e => e.scrollWidth > e.clientWidth + 1)"
    )
    assert page.evaluate(f"{cut}.map(e => e.textContent)") == []
    assert not page.locator("nav").first.is_visible()


def test_hostile_text_stays_text(results, visit, tmp_path):
    result = results["slipped"]
    case = result.case.model_copy(update={"title": HOSTILE, "credit": HOSTILE, "assumed": {HOSTILE: HOSTILE}})
    [judgement] = result.claims
    claim = judgement.claim.model_copy(update={"text": HOSTILE, "note": HOSTILE, "expect": "approximation"})
    claims = (dataclasses.replace(judgement, claim=claim, explanation=HOSTILE),)
    hostile = dataclasses.replace(result, name=HOSTILE, case=case, claims=claims, messages=(HOSTILE,))
    page = visit(write_report([hostile], tmp_path))
    assert listed(page) == [HOSTILE]
    page.click(".cases a")
    assert page.inner_text("h1") == HOSTILE
    assert page.title().startswith(HOSTILE)
    assert page.inner_text("main").count(HOSTILE) == 8
    assert page.locator("img, script").count() == 0
