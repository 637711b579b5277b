"""Runs a plan: hands it to the native half, and starts ngspice. Only ever used inside a worker.

A worker starts while its case waits, so this imports neither the case's model nor the templates.
"""

import mmap
import os
import re
import time
from collections.abc import Iterator
from contextlib import ExitStack, chdir, contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

from spicebench.control.compiler.interfaces import ENTRY_POINTS, NO_ENTRY_POINT, PROBE_READER
from spicebench.control.link.plan import NATIVE, Plan, Recording
from spicebench.control.link.structs import NativePlan
from spicebench.errors import InputError, SetupError
from spicebench.simulation.engine.ngspice import Ngspice, ngspice

PROGRESS, PRINTED = "progress", "printed"
"""Files in the run's folder, which outlive a crash."""

_CONTROLLER = "controller.so"
_OPTIONAL = {"read_probes": PROBE_READER, "dll_main": "DllMain"}
_LOADER = """
void *dlopen(const char *, int); void *dlsym(void *, const char *); int dlclose(void *); char *dlerror(void);
"""


def run_plan(plan: Plan, folder: Path) -> tuple[Recording, bool]:
    """Also says whether this process is fit for another run.

    It is not if the controller stays loaded. C++ does, once it has a static in a template or an inline
    function, and the next controller would then be given that very variable.
    """
    spice, ffi, link = _linked(plan.link)
    recording = _record(plan, folder, spice, ffi, link)
    return recording, not ffi.dlopen(None).dlopen(bytes(folder / _CONTROLLER), os.RTLD_NOW | os.RTLD_NOLOAD)


def _record(plan: Plan, folder: Path, spice: Ngspice, ffi: Any, link: Any) -> Recording:
    native = NativePlan(plan, ffi, link)
    native.plan.set_breakpoint = spice.ffi.cast("void *", spice.library.ngSpice_SetBkpt)
    with ExitStack() as stack:
        with (folder / PROGRESS).open("r+b") as file:
            progress = native.hold(ffi.from_buffer(mmap.mmap(file.fileno(), 0)))
        native.plan.progress = ffi.cast("struct progress *", progress)
        stack.enter_context(chdir(folder))  # so that no run finds the files of an earlier one
        stack.enter_context(_printing_to(folder / PRINTED))
        if plan.controller is not None:
            native.plan.progress.inside = 1  # C++ constructors run on loading
            stack.enter_context(_controller(plan.controller, folder, native.plan, ffi, link))
        began = time.perf_counter()
        link.link_open(native.plan)
        stack.callback(link.link_close)
        # `.save none` still sends every point, but stores none. It lasts for the life of the process.
        with spice.loaded(re.sub(r"(?m)(^\.save .*\n)+", ".save none\n", plan.deck)):
            # The first number only sets the first step, whose end stands for t = 0.
            spice.command(f"tran {plan.max_step * 1e-3!r} {plan.duration!r} 0 {plan.max_step!r} uic")
            if (reached := native.plan.progress.time) < plan.duration - 2 * native.plan.tolerance:
                raise spice.aborted(f"the run stopped at {reached:.6g} s of {plan.duration:.6g} s")
        link.link_finish()
        return native.recording(time.perf_counter() - began)


@lru_cache(maxsize=1)  # only the latest has ngspice's callbacks
def _linked(library: bytes) -> tuple[Ngspice, Any, Any]:
    """ngspice, with the link's functions in place of PySpice's callbacks."""
    from cffi import FFI

    spice, ffi = ngspice(send_data=True), FFI()
    ffi.cdef((NATIVE / "plan.h").read_text() + _LOADER)
    path = Path(f"link-{time.time_ns()}.so").absolute()
    path.write_bytes(library)
    try:
        link = ffi.dlopen(str(path))
    except OSError as error:
        raise SetupError(f"The compiled link does not load. Check CC and TMPDIR. {error}") from None

    def callback(kind: str, function: Any) -> Any:
        return spice.ffi.cast(f"{kind} *", int(ffi.cast("uintptr_t", function)))

    own, nothing = spice.pyspice, spice.ffi.NULL
    points, vectors = callback("SendData", link.link_point), callback("SendInitData", link.link_vectors)
    spice.library.ngSpice_Init(own._send_char_c, nothing, own._exit_c, points, vectors, nothing, own._self_c)
    sources = (callback(kind, link.link_source) for kind in ("GetVSRCData", "GetISRCData"))
    steps = callback("GetSyncData", link.link_step)
    spice.library.ngSpice_Init_Sync(*sources, steps, own._ngspice_id, own._self_c)
    spice.command("set no_mem_check")  # ngSpice_Init has cleared it
    return spice, ffi, link


@contextmanager
def _printing_to(path: Path) -> Iterator[None]:
    saved = os.dup(1), os.dup(2)
    with path.open("ab") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    try:
        yield
    finally:
        for stream, copy in enumerate(saved, start=1):
            os.dup2(copy, stream)
            os.close(copy)


@contextmanager
def _controller(library: bytes, folder: Path, plan: Any, ffi: Any, link: Any) -> Iterator[None]:
    """Loads it for one run, and points the plan at its functions."""
    path = folder / _CONTROLLER
    path.write_bytes(library)
    system = ffi.dlopen(None)
    handle = system.dlopen(bytes(path), os.RTLD_NOW | os.RTLD_LOCAL)
    if not handle:
        raise InputError(f"the controller does not load: {ffi.string(system.dlerror()).decode()}")

    def find(name: str) -> Any:
        """A function by its C name, or as C++ names it without `extern "C"`."""
        mangled = re.findall(rb"_Z%d%s\w+" % (len(name), name.encode()), library)
        return next(
            filter(None, (system.dlsym(handle, each) for each in (name.encode(), *mangled))), ffi.NULL
        )

    try:
        interface = next((kind for kind, names in ENTRY_POINTS.items() if find(names["step"])), None)
        if interface is None or (interface == "PLECS" and not find("plecsSetSizes")):
            raise InputError(NO_ENTRY_POINT)
        plan.interface = getattr(link, interface)
        for role, name in {**ENTRY_POINTS[interface], **_OPTIONAL}.items():
            setattr(plan, role, find(name))
        yield
    finally:
        system.dlclose(handle)
