"""The one module that talks to PySpice. It is only ever used inside a worker process."""

import os
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from spicebench.errors import SetupError, SimulationError
from spicebench.simulation.engine.library import find_library
from spicebench.waveforms.record import Array


class Aborted(SimulationError):
    """ngspice gave up before the end of the run."""


class Ngspice:
    """ngspice's shared library, loaded by PySpice.

    `library` and `ffi` are open to the controller link, which installs native callbacks.
    """

    def __init__(self, send_data: bool) -> None:
        path = str(find_library())
        Path(".spiceinit").touch()  # hides the user's own, which could change any result
        if os.name == "nt":
            os.environ.setdefault("SPICE_LIB_DIR", str(Path(path).parent.parent / "share" / "ngspice"))
        from PySpice.Spice.NgSpice import Shared

        self.complaints: deque[str] = deque(maxlen=12)
        hear = self._hear

        class Library(Shared.NgSpiceShared):  # type: ignore[misc]
            library_path = path

            @staticmethod
            def _send_char(message: Any, _id: int, user_data: Any) -> int:
                # PySpice's own handler takes any line on standard error for a failure, even "Using SPARSE".
                stream, _, text = Shared.ffi.string(message).decode(errors="replace").partition(" ")
                Shared.ffi.from_handle(user_data)._stdout.append(text)
                hear(stream, text)
                return 0

        try:
            self.pyspice = Library(send_data=send_data)
        except OSError as error:
            raise SetupError(f"ngspice's library at {path} does not load: {error}") from None
        self.ffi = Shared.ffi
        self.library = self.pyspice._ngspice_shared
        self.command("set no_mem_check")

    def _hear(self, stream: str, text: str) -> None:
        if stream == "stderr" and text.strip():
            self.complaints.append(text.strip())

    def command(self, text: str) -> None:
        try:
            self.pyspice.exec_command(text)
        except NameError as error:
            raise self.aborted(str(error)) from None

    @contextmanager
    def loaded(self, deck: str) -> Iterator[None]:
        """Hold a deck as the current circuit, and free its memory afterwards."""
        self.complaints.clear()
        try:
            self.pyspice.load_circuit(deck)
        except NameError:
            raise self.aborted("ngspice could not read the deck") from None
        try:
            yield
        finally:
            for command in (b"delete all", b"destroy all", b"remcirc", self.ffi.NULL):
                self.library.ngSpice_Command(command)

    def vector(self, name: str) -> Array:
        info = self.library.ngGet_Vec_Info(name.encode())
        if info == self.ffi.NULL or info.v_length == 0:
            raise self.aborted(f"ngspice gave no values for {name}")
        return np.frombuffer(self.ffi.buffer(info.v_realdata, 8 * info.v_length)).copy()

    def aborted(self, what: str) -> Aborted:
        said = "; ".join(list(dict.fromkeys(self.complaints))[:4])
        return Aborted(f"{what} (ngspice: {said})" if said else what)


@cache
def ngspice(send_data: bool = False) -> Ngspice:
    """This process's instance. A process can load only one, so it keeps to one value of `send_data`."""
    return Ngspice(send_data)


def version() -> str:
    return str(ngspice().pyspice.ngspice_version)


def transient(deck: str, vectors: Sequence[str], stop: float, most_points: int | None) -> tuple[Array, float]:
    """Run a deck to `stop`. Gives a row for time and for each vector, and the seconds that it took."""
    spice = ngspice()
    began = time.perf_counter()
    with spice.loaded(deck):
        if most_points:
            spice.command(f"stop after {most_points}")
        spice.command("run")
        # "Timestep too small" is reported as success, with the waveform cut short.
        times = spice.vector("time")
        if times[-1] < stop * (1 - 1e-9):
            stopped = f"the run stopped at {times[-1]:.6g} s of {stop:.6g} s"
            if most_points and len(times) >= most_points:
                raise Aborted(f"{stopped}, in steps too small to finish")
            raise spice.aborted(stopped)
        rows = np.array([spice.vector(name) for name in ("time", *vectors)])
    if not np.isfinite(rows).all():
        raise spice.aborted("the run gave values that are not finite")
    return rows, time.perf_counter() - began
