"""Time per point and peak memory of a long sweep, against those of one a tenth as long.

    python benchmarks/sweep_scaling.py [--points 10000] [--jobs N]

Memory is the sum over the command and all its worker processes, read from /proc, so this needs Linux.
"""

import argparse
import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CASE = """\
topology: bridge
source: {voltage: 120 V, frequency: 60 Hz}
alpha: 60 deg
load: {R: 10 ohm, L: 20 mH}
"""
ALLOWED = 1.2


def resident_megabytes(pid: int) -> float:
    """Of a process and all its descendants."""
    total = 0.0
    with contextlib.suppress(OSError, IndexError):
        total += int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(resident_megabytes(int(child)) for child in children.read_text().split())
    return total


def measure(folder: Path, points: int, jobs: int | None, watch: bool = True) -> tuple[float, float]:
    """Milliseconds a point, and the peak memory (MB). Watching that takes time from busy cores."""
    table = folder / f"{points}.csv"
    command = [sys.executable, "-c", "from spicebench.cli.main import main; main()", "sweep"]
    command += [str(folder / "case.yaml"), "--vary", "alpha=60±50", "--vary", "load.L=20mH±50%"]
    command += ["--samples", str(points), "--csv", str(table), *(["-j", str(jobs)] if jobs else [])]
    start, peak = time.perf_counter(), 0.0
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        while watch and process.poll() is None:
            peak = max(peak, resident_megabytes(process.pid))
            time.sleep(0.1)
        summary, _ = process.communicate()
    seconds = time.perf_counter() - start
    if process.returncode or table.read_bytes().count(b"\n") != points + 1:
        sys.exit(f"The sweep of {points} points failed:\n{summary}")
    return 1000 * seconds / points, peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=10_000)
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.yaml").write_text(CASE)
        for points in (options.points // 10, options.points):
            figures.append(measure(Path(folder), points, options.jobs))
            print(f"{points:>7,} points: {figures[-1][0]:6.1f} ms a point, {figures[-1][1]:5.0f} MB")
    time_ratio, memory_ratio = (long / short for short, long in zip(*figures, strict=True))
    print(f"Long over short: time {time_ratio:.2f}, memory {memory_ratio:.2f} (allowed: {ALLOWED})")
    sys.exit(max(time_ratio, memory_ratio) > ALLOWED)


if __name__ == "__main__":
    main()
