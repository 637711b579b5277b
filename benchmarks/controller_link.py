"""Measures the controller link on the four-wire inverter.

    python benchmarks/controller_link.py speed    native callbacks against PySpice's Python callbacks
    python benchmarks/controller_link.py long     500,000 samples: none missed or repeated, and the memory

With no argument it does both. The exit status is 1 if a target is missed.
"""

import math
import resource
import sys
import tempfile
import time
from pathlib import Path

from cffi import FFI

from spicebench import bundled
from spicebench.casefile.loading import make_case
from spicebench.control.compiler.sources import INCLUDE
from spicebench.control.compiler.toolchain import SHARED, find_compiler
from spicebench.control.link import supervisor
from spicebench.control.link.plan import Plan
from spicebench.control.planning import plan_run
from spicebench.control.run import timed_run
from spicebench.runtime.worker import Worker
from spicebench.simulation.engine.ngspice import ngspice
from spicebench.topologies.converters.four_wire_inverter import TOPOLOGY
from spicebench.waveforms.measures import rms
from spicebench.waveforms.record import Waveforms

SAMPLES = 500_000
REPEATS = 3

# The reference of phase a moves by up to 2 V in a sample, so it shows when the circuit was really read.
COUNTING = """
#define controller_step control
#include "%s"
#undef controller_step
static long samples;
void controller_step(sb_link *link)
{
    double t = samples++ * link->dt;
    if (link->t != t || fabs(link->in[0] - 220 * sqrt(2) * sin(100 * M_PI * t)) > 0.11)
        sb_fail(link, "a sample was missed, repeated or late");
    control(link);
}
"""


def through_python(plan: Plan, defaults: bytes) -> tuple[float, float]:
    """The same deck, breakpoints and compiled controller, driven from PySpice's callbacks."""
    ffi = FFI()
    header = (INCLUDE / "spicebench.h").read_text()
    ffi.cdef(header[header.index("typedef struct") : header.index("/* Optional")])
    Path("controller.so").write_bytes(plan.controller or b"")
    controller = ffi.dlopen(str(Path("controller.so").absolute()))
    inputs, outputs = ffi.new("double[]", len(plan.inputs)), ffi.new("double[]", len(plan.outputs))
    # The controller's own defaults are the case's parameters, so these need no call into Python.
    Path("defaults.so").write_bytes(defaults)
    fallback = ffi.dlopen(str(Path("defaults.so").absolute()))
    ffi.cdef("double parameter(const char *, double);")
    link = ffi.new("sb_link *", {"dt": plan.sample_time, "in": inputs, "out": outputs})
    link.parameter = fallback.parameter
    spice = ngspice(send_data=True)
    levels = dict.fromkeys((drive.source for drive in plan.drives), 0.0)
    samples = 0

    def send_data(values: dict[str, complex], count: int, identifier: int) -> int:
        nonlocal samples
        if values["time"].real >= (samples - 1e-4) * plan.sample_time:
            for index, each in enumerate(plan.inputs):
                value = sum(values[name].real * weight for name, weight in plan.signals[each.name].items())
                code = min(max(math.floor((value - each.lowest) / each.step + 0.5), 0), each.top_code)
                inputs[index] = each.lowest + code * each.step
            controller.controller_step(link)
            for drive in plan.drives:
                levels[drive.source] = float((outputs[drive.output] > 0.5) != drive.inverted)
            samples += 1
            spice.library.ngSpice_SetBkpt(samples * plan.sample_time)
        return 0

    def gate(level: list[float], now: float, source: str, identifier: int) -> int:
        level[0] = levels[source]
        return 0

    spice.pyspice.send_data = send_data
    spice.pyspice.get_vsrc_data = spice.pyspice.get_isrc_data = gate
    began = time.perf_counter()
    with spice.loaded(plan.deck):
        spice.command(f"tran {plan.max_step * 1e-3!r} {plan.duration!r} 0 {plan.max_step!r} uic")
        waves = Waveforms(spice.vector("time"), {"v": spice.vector("a")}).last(plan.period)
    return time.perf_counter() - began, rms(waves, waves["v"])


def speed() -> bool:
    from controller_link import through_python  # by its module's name, so that the worker can import it

    case = make_case({"topology": "four_wire_inverter", "duration": 0.2})
    plan, _ = plan_run(case, TOPOLOGY.circuit, allow_code=False)
    with tempfile.TemporaryDirectory() as folder:
        source, product = Path(folder, "defaults.c"), Path(folder, "defaults.so")
        source.write_text("double parameter(const char *name, double fallback) { return fallback; }")
        find_compiler().run([*SHARED, source], product)
        defaults = product.read_bytes()
    native, python = [], []
    for _ in range(REPEATS):
        simulation = timed_run(case, TOPOLOGY.circuit)
        native.append((simulation.seconds, rms(simulation.waves, simulation.waves["v_out_a"])))
        python.append(Worker({"LC_ALL": "C"}, private_folder=True).call(through_python, plan, defaults))
    (fast, ours), (slow, theirs) = min(native), min(python)
    print(f"10,000 samples, best of {REPEATS}")
    print(f"  native callbacks  {fast:6.2f} s  {ours:.2f} V")
    print(f"  Python callbacks  {slow:6.2f} s  {theirs:.2f} V")
    if not math.isclose(ours, theirs, rel_tol=1e-3):
        print("  The results differ, so the times cannot be compared.")
        return False
    print(f"  {slow / fast:.1f} times faster (target: 4)")
    return slow / fast >= 4


def long() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        code = COUNTING % (bundled.CASES / "closed_loop" / "four_wire.c")
        code += (
            '#include <stdio.h>\nvoid controller_end(sb_link *link) { printf("%ld samples\\n", samples); }\n'
        )
        Path(folder, "counting.c").write_text(code)
        keys = {
            "topology": "four_wire_inverter",
            "duration": SAMPLES * 20e-6,
            "controller": {"source": "counting.c"},
        }
        simulation = timed_run(make_case(keys, Path(folder, "long.yaml")), TOPOLOGY.circuit, allow_code=True)
    usages = (
        resource.getrusage(resource.RUSAGE_SELF),
        supervisor.worker.call(resource.getrusage, resource.RUSAGE_SELF),
    )
    parent, worker = (usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024) for usage in usages)
    print(f"{simulation.messages[-1]}, in {simulation.seconds:.0f} s")
    print(f"  peak memory: {parent:.0f} MB here and {worker:.0f} MB in the worker (target: 300 MB together)")
    return simulation.messages[-1].endswith(f" {SAMPLES} samples") and parent + worker < 300


if __name__ == "__main__":
    parts = {"speed": speed, "long": long}
    met = [parts[name]() for name in sys.argv[1:] or parts]
    sys.exit(0 if all(met) else 1)
