"""Keeps compiled Jinja templates between runs: compiling them takes longer than a whole check."""

import hashlib
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket, BytecodeCache

from spicebench.runtime.cache import cached, store


class KeptTemplates(BytecodeCache):
    """Jinja itself notices an edited template, but not a change of its options or filters."""

    def __init__(self, dialect: Path) -> None:
        """`dialect` is the source file that sets those."""
        self._dialect = dialect.read_bytes()

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        return hashlib.sha256(repr((name, filename, jinja2.__version__, self._dialect)).encode()).hexdigest()

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(cached(bucket.key) or b"")

    def dump_bytecode(self, bucket: Bucket) -> None:
        store(bucket.key, bucket.bytecode_to_string())
