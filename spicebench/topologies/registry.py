"""Finds a topology by its name, importing only the one that is asked for."""

import importlib
import pkgutil
from functools import cache
from typing import Any

from spicebench.topologies.topology import Topology

_CONVERTERS = "spicebench.topologies.converters"


@cache
def topology_names() -> tuple[str, ...]:
    modules = pkgutil.iter_modules(importlib.import_module(_CONVERTERS).__path__)
    return tuple(sorted(module.name for module in modules))


def find_topology(name: str) -> Topology[Any]:
    if name not in topology_names():
        raise KeyError(name)
    topology: Topology[Any] = importlib.import_module(f"{_CONVERTERS}.{name}").TOPOLOGY
    return topology
