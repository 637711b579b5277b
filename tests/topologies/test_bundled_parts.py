"""The bundled motor and filter cases, and the ripple figures that filters are sized by."""

import math

import pytest
from pytest import approx

import spicebench
from spicebench import bundled
from spicebench.casefile import make_case
from spicebench.checking.columns import exact_column, textbook_methods

FILES = sorted(
    [*(bundled.CASES / "drives").glob("motor-*.yaml"), *(bundled.CASES / "filters").glob("*.yaml")]
)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_claim_earns_its_expected_verdict(path):
    result = spicebench.check(spicebench.load_case(path))
    assert result.claims
    assert result.status == "pass", (result.messages, [j.explanation for j in result.claims if not j.holds])


def test_the_current_ripple_behind_a_choke_is_the_sum_of_its_harmonics():
    source = {"voltage": 230, "frequency": 50}
    case = make_case({"topology": "bridge", "source": source, "load": {"R": 50, "L": 0.5}})
    shares = (2 / (n * n - 1) / math.hypot(1, n * math.pi) for n in range(2, 400, 2))
    ripple_factor = math.sqrt(sum(share**2 for share in shares) / 2)
    assert exact_column(case).values["i_rf"] == approx(ripple_factor, rel=1e-5)
    assert textbook_methods(case)[0].values["i_rf"] == approx(ripple_factor, rel=1e-3)
