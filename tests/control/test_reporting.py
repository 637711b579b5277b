"""What a closed-loop case tells its user, beside the numbers."""

import re

import pytest

import spicebench
from spicebench.checking.pipeline import check_case
from spicebench.control import replay
from spicebench.errors import InputError


def test_the_reports_deck_comes_from_the_one_run(controlled, simuser, tmp_path):
    log = tmp_path / "starts.txt"
    note = f'if (t == 0) {{ FILE *f = fopen("{log}", "a"); fputs("x", f); fclose(f); }}'
    case = controlled("#include <stdio.h>\n" + simuser(note + " out[0] = 60;"))
    result = check_case(case, allow_code=True, with_deck=True)
    assert log.read_text() == "x"
    assert "replays the gates" in result.deck


def test_a_run_too_long_to_replay_still_passes(controlled, simuser, monkeypatch):
    monkeypatch.setattr(replay, "MOST_EDGES", 10)
    case = controlled(simuser("out[0] = 60;"))
    result = check_case(case, allow_code=True, with_deck=True)
    assert (result.status, result.deck) == ("pass", None)
    assert "The report has no deck: a deck can replay at most 10 gate edges" in result.messages[-1]
    with pytest.raises(InputError, match="give a shorter duration"):
        spicebench.netlist(case, allow_code=True)


def test_a_limit_in_percent_is_explained_in_percent(controlled, simuser):
    # Fired at 90 degrees into R, the rms is 1/2 of the peak and the fundamental's is 0.4191: THD 65.05 %.
    case = controlled(simuser("out[0] = 90;"), claims={"thd": {"max": "5 %"}})
    explanation = check_case(case, allow_code=True).claims[0].explanation
    assert re.fullmatch(r"The circuit gives 65\.0\d* %, above the maximum of 5 %\.", explanation)
