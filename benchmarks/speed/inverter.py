"""The four-wire inverter in pulsim, under the same C controller behind the same ADC.

A C block can only drive sources, so each bridge is a voltage source and the lamps are referred to the
primary. That leaves pulsim a smaller circuit than spicebench's, with no switches.
"""

import math
from typing import Any

import numpy as np
import pulsim

from benchmarks.speed.tuning import Setting
from spicebench import bundled
from spicebench.control.compiler.sources import INCLUDE
from spicebench.control.planning import plan_run
from spicebench.topologies.converters.four_wire_inverter import TOPOLOGY
from spicebench.topologies.converters.four_wire_inverter.parameters import PHASES, InverterCase
from spicebench.waveforms.record import Waveforms

_BLOCK = """
static double samples[9], legs[6];
static const double lowest[] = {%(lowest)s}, step[] = {%(step)s}, top[] = {%(top)s};
sb_link link = {t, dt, samples, legs, 9, 6, keep_default, 0};
if (t < dt / 2)
    for (int k = 0; k < 6; k++)
        legs[k] = integral[k / 2] = 0;
for (int x = 0; x < 3; x++) {
    samples[3 * x] = %(peak)r * sin(%(omega)r * t - x * 2 * M_PI / 3);
    samples[3 * x + 1] = %(ratio)r * in[2 * x];
    samples[3 * x + 2] = -in[2 * x + 1]; /* A block sees an inductor's current reversed. */
}
for (int k = 0; k < 9; k++)
    samples[k] = lowest[k] + step[k] * fmin(fmax(floor((samples[k] - lowest[k]) / step[k] + 0.5), 0), top[k]);
controller_step(&link);
for (int x = 0; x < 3; x++)
    out[x] = %(vdc)r * (legs[2 * x] - legs[2 * x + 1]);
"""
_PRELUDE = ["-include", str(bundled.CASES / "closed_loop" / "four_wire.c")]
_DEFAULTS = "double keep_default(const char *name, double fallback) { return fallback; }"


def pulsim_inverter(case: InverterCase, steps_per_sample: int) -> Setting:
    plan, _ = plan_run(case, TOPOLOGY.circuit, allow_code=False)
    ratio, frequency = case.transformer.ratio, case.output.frequency
    code = _DEFAULTS + _BLOCK % {
        "lowest": ", ".join(repr(each.lowest) for each in plan.inputs),
        "step": ", ".join(repr(each.step) for each in plan.inputs),
        "top": ", ".join(repr(each.top_code) for each in plan.inputs),
        "peak": math.sqrt(2) * case.output.voltage,
        "omega": 2 * math.pi * frequency,
        "ratio": ratio,
        "vdc": case.source.voltage,
    }

    def run(periods: int) -> Any:
        """A block remembers its last sample, so each run needs a new one. pulsim keeps the compiled code."""
        builder = pulsim.CircuitBuilder()
        for x in PHASES:
            builder.add_resistor(f"R_{x}", f"bridge_{x}", f"choke_{x}", case.filter.R)
            builder.add_inductor(f"L_{x}", f"choke_{x}", x, case.filter.L)
            builder.add_capacitor(f"C_{x}", x, "gnd", case.filter.C)
            builder.add_resistor(f"lamp_{x}", x, "gnd", 1 / (case.conductance(x) * ratio**2))
        pulsim.add_c_block(
            builder,
            inputs=[wire for x in PHASES for wire in (("v", x), ("i", f"L_{x}"))],
            outputs=[("v", f"bridge_{x}", "gnd") for x in PHASES],
            dt=plan.sample_time,
            code=code,
            include_dirs=[str(INCLUDE)],
            extra_compile_args=_PRELUDE,
            extra_link_args=["-lm"],
        )
        return pulsim.simulate(builder, periods / frequency, plan.sample_time / steps_per_sample)

    def read(result: Any) -> Waveforms:
        signals = {f"i_load_{x}": np.asarray(result.i(f"lamp_{x}")) / ratio for x in PHASES}
        return Waveforms(np.asarray(result.times), signals)

    return Setting(f"C block, {steps_per_sample} steps a sample", run, read)
