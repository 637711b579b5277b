"""Holds docs/quantities.md to the quantities that a rectifier has."""

import re

from spicebench.case.derived import derived_quantities
from spicebench.case.harmonics import spectrum_quantities
from spicebench.case.rectifier import SuppliedCase
from tests.docs.pages import ROOT


def test_the_page_lists_each_quantity_once_with_its_unit():
    page = (ROOT / "docs" / "quantities.md").read_text(encoding="utf-8")
    tables = re.findall(r"^\| Name \| Unit \|.*\n.*\n((?:\|.*\n)+)", page, re.MULTILINE)
    rows = [row.split("|") for table in tables for row in table.splitlines()]
    listed = [(name, row[2].strip()) for row in rows for name in re.findall(r"`(\w+)`", row[1])]
    own = SuppliedCase.QUANTITIES
    known = {**own, **derived_quantities(own), **spectrum_quantities(own)}
    assert sorted(listed) == sorted((name, quantity.unit) for name, quantity in known.items())
