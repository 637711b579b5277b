"""The functions by which a controller is called, in each interface that the link knows."""

ENTRY_POINTS = {
    "OWN": {"step": "controller_step", "start": "controller_start", "end": "controller_end"},
    "C_BLOCK": {"step": "SimulationStep", "start": "SimulationBegin", "end": "SimulationEnd"},
    "OLD_C_BLOCK": {"step": "RunSimUser", "start": "OpenSimUser", "end": "CloseSimUser"},
    "PLECS": {
        "step": "plecsOutput",
        "sizes": "plecsSetSizes",
        "start": "plecsStart",
        "end": "plecsTerminate",
    },
    "SIMUSER": {"step": "simuser"},
}
"""By the names of `enum interface` and the fields of `struct plan`, in link/native/plan.h."""

STEP_FUNCTIONS = tuple(names["step"] for names in ENTRY_POINTS.values())

PROBE_READER = "spicebench_read_probes"
"""Added to a controller as it is compiled."""

NO_ENTRY_POINT = (
    "the controller has no entry point. Define, without `static`, one of: controller_step (spicebench.h); "
    "simuser, SimulationStep or RunSimUser (PSIM; not the general DLL block's RUNSIMUSER); "
    "or plecsSetSizes with plecsOutput (PLECS)."
)
