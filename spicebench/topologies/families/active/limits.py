"""What an active rectifier cannot do, known before it is simulated."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from spicebench.case.problems import Problem
from spicebench.theory.sheet import Sheet
from spicebench.theory.textbook.pwm import Modulation, operating_point


@dataclass(frozen=True)
class Stage:
    """A converter between two events."""

    modulation: Modulation
    given: Mapping[str, float]

    @cached_property
    def sheet(self) -> Sheet:
        return operating_point(self.modulation, self.given)

    @property
    def carries_power(self) -> bool:
        return "V_min" in self.sheet.lines


def reach_problems(stage: Stage, when: str = "") -> Iterator[Problem]:
    s = stage.sheet
    power = s["p_load"]
    if not stage.carries_power:
        most = s["m"] * s["V_s"] ** 2 / (4 * s["R_s"])
        yield Problem(
            ("load",),
            f"takes {power:.5g} W{when}, and the supply can pass at most {most:.5g} W through "
            f"{s['R_s']:.4g} ohm. Lighten the load, or lower the resistance.",
        )
    elif s["V_ref"] < s["V_min"]:
        yield Problem(
            ("output", "voltage"),
            f"is {s['V_ref']:.5g} V{when}, but this converter can only boost: with this supply, inductor and "
            f"load, it controls its current only above {s['V_min']:.5g} V. Raise the reference, or lower "
            f"the {'inductance' if s['V_c'] > 1.05 * s['V_s'] else 'supply voltage'}.",
        )
    elif stage.modulation.one_way and power <= 0:
        yield Problem(
            ("load",),
            f"{'returns' if power else 'takes no'} power{when}, and diodes cannot pass any back to hold the "
            "link down. Give a load that takes power, or use pwm_bridge.",
        )
