"""The system's C compiler."""

import contextlib
import hashlib
import os
import shlex
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from spicebench.errors import InputError, SetupError

TIME_LIMIT = 120.0

# No fused multiply-add, so that results are the same on every processor.
SHARED = ("-shared", "-fPIC", "-ffp-contract=off")
# A library's own `step` or `time` must mean its own, and a missing function must show when it is linked.
LINKING = () if sys.platform == "darwin" else ("-Wl,-Bsymbolic", "-Wl,-z,defs")

_INSTALL = "xcode-select --install" if sys.platform == "darwin" else "sudo apt-get install gcc g++"
_SEARCH_PATHS = ("CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH")


@dataclass(frozen=True)
class Compiler:
    command: tuple[str, ...]

    def key(self, parts: Iterable[bytes | str]) -> str:
        """Names what this compiler, as it is now installed, makes of these inputs."""
        program = Path(self.command[0]).stat()
        setting = [*self.command, f"{program.st_size} {program.st_mtime_ns}"]
        digest = hashlib.sha256()
        for part in (*setting, *(os.environ.get(name, "") for name in _SEARCH_PATHS), *parts):
            digest.update(hashlib.sha256(os.fsencode(part)).digest())
        return digest.hexdigest()[:40]

    def run(self, arguments: Sequence[str | Path], product: Path) -> str | None:
        """Build `product`. Gives None, or else what the compiler said."""
        try:
            process = subprocess.Popen(
                [*self.command, *arguments, "-o", product],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        except OSError as error:
            raise SetupError(f"The C compiler {self.command[0]} does not start: {error.strerror}.") from None
        try:
            said = process.communicate(timeout=TIME_LIMIT)[0].decode(errors="replace")
        except subprocess.TimeoutExpired:
            raise InputError(f"the compiler did not finish in {TIME_LIMIT:g} s.") from None
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
        if process.returncode == 0 and product.is_file():
            return None
        return said or f"{self.command[0]} built nothing, and ended with status {process.returncode}"


def find_compiler() -> Compiler:
    """The one that `CC` names, with any arguments; else the system's."""
    if os.name == "nt":
        raise SetupError("Controllers and timed runs need Linux or macOS. On Windows, use WSL.")
    chosen = os.environ.get("CC", "").strip()
    if not chosen:
        if program := next(filter(None, map(shutil.which, ("cc", "gcc", "clang"))), None):
            return Compiler((program,))
        raise SetupError(f"No C compiler was found. Set CC, or install one with:\n  {_INSTALL}")
    with contextlib.suppress(ValueError):
        name, *arguments = [chosen] if shutil.which(chosen) else shlex.split(chosen)
        if program := shutil.which(name):
            return Compiler((str(Path(program).absolute()), *arguments))
    raise SetupError(
        f"CC is {chosen}, but there is no such C compiler. Correct or unset the variable. "
        f"To install one:\n  {_INSTALL}"
    )
