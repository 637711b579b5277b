"""Builds the link's native half, on first use."""

import tempfile
from functools import cache
from pathlib import Path

from spicebench.control.compiler.sources import COMPAT, INCLUDE
from spicebench.control.compiler.toolchain import LINKING, SHARED, find_compiler
from spicebench.control.link.plan import NATIVE
from spicebench.errors import SetupError
from spicebench.runtime.cache import cached, store

_FLAGS = (*SHARED, *LINKING, "-O2")


def link_library() -> bytes:
    compiler = find_compiler()
    key = compiler.key([*_FLAGS, _source_text()])
    if library := cached(key):
        return library
    with tempfile.TemporaryDirectory(prefix="spicebench-") as folder:
        product = Path(folder, "link.so")
        if said := compiler.run([*_FLAGS, "-x", "c", *sorted(NATIVE.glob("*.c")), "-lm"], product):
            raise SetupError(f"The C compiler {compiler.command[0]} cannot build the link:\n{said[-1500:]}")
        store(key, library := product.read_bytes())
    return library


@cache
def _source_text() -> bytes:
    files = [*sorted(NATIVE.glob("*.[ch]")), COMPAT / "plecs.h", INCLUDE / "spicebench.h"]
    return b"".join(path.read_bytes() for path in files)
