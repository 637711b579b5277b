"""The quantities of any signal: `v_c_mean`, `i_x_rms`, `v_c_h3` and the like."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from spicebench.case.quantities import Quantity, harmonic_order
from spicebench.waveforms.measures import mean, phasors, rms
from spicebench.waveforms.record import Waveforms

STATISTICS = {"mean": "Mean", "rms": "Rms", "min": "Lowest", "max": "Highest", "pp": "Peak-to-peak"}

_NAME = re.compile(rf"([vi]_[a-z0-9_]+)_({'|'.join(STATISTICS)}|h[0-9]+)")


def split_statistic(name: str) -> tuple[str, str] | None:
    """`("v_c", "rms")` for `v_c_rms`."""
    match = _NAME.fullmatch(name)
    return (match[1], match[2]) if match and (match[2] in STATISTICS or harmonic_order(name)) else None


def statistic_quantity(name: str) -> Quantity | None:
    if not (parts := split_statistic(name)):
        return None
    signal, statistic = parts
    kind = STATISTICS.get(statistic)
    meaning = f"{kind} value" if kind else f"Peak amplitude of harmonic {statistic[1:]}"
    return Quantity("V" if signal[0] == "v" else "A", f"{meaning} of {signal}")


def signal_statistics(
    waves: Waveforms, frequency: float, orders: Sequence[int], with_spectra: Collection[str]
) -> dict[str, float]:
    """Of every voltage and current in a record."""
    found: dict[str, float] = {}
    for name, x in waves.signals.items():
        if (name := name.lower()).startswith(("v_", "i_")):
            values = mean(waves, x), rms(waves, x), x.min(), x.max(), np.ptp(x)
            found |= {f"{name}_{kind}": float(value) for kind, value in zip(STATISTICS, values, strict=True)}
            if name in with_spectra:
                amplitudes = np.abs(phasors(waves, [x], frequency, orders)[0])
                found |= {f"{name}_h{n}": float(value) for n, value in zip(orders, amplitudes, strict=True)}
    return found
