"""What a report adds to a check: Han's bridge to PDF, HTML and Word, beside the same check with no report.

    python benchmarks/bridge_report.py [--repeats 5]

Each run is a fresh process, with nothing cached but Python's own bytecode. The runs are interleaved; the least wall and
CPU times count, and the greatest memory. Typst uses every core, so CPU time is about what a single core would take.
The last row is 100 piers, each with its full sheet. It needs Linux or macOS.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BRIDGE = Path(__file__).parents[1] / "examples" / "arch_bridge" / "analysis.yaml"
PIER = "b: 490 mm, h: 370 mm, masonry: fired_brick, unit_grade: MU10, mortar: M5"
MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10  # in the unit of ru_maxrss


def measured(args):
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, "-m", "guiju", "check", *args], stdout=subprocess.DEVNULL)
    _, status, used = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode in (0, 1, 3), args
    return time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / MEGABYTE


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--repeats", type=int, default=5)
    repeats = parser.parse_args().repeats
    with tempfile.TemporaryDirectory() as folder:
        # An installed copy has its bytecode, whatever this shell or checkout allows.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        piers = Path(folder, "piers.yaml")
        cases = (f"- inputs: {{N: {100 + n} kN, e: {n % 30} mm, H_0: {3000 + 9 * n} mm, {PIER}}}\n" for n in range(100))
        piers.write_text("defaults: {rule: gb50003.compression}\ncases:\n" + "".join(cases), encoding="utf-8")
        jobs = {"no report": [BRIDGE]}
        jobs |= {ending: [BRIDGE, "-o", Path(folder, f"a.{ending}")] for ending in ("pdf", "html", "docx")}
        runs = [list(map(measured, jobs.values())) for _ in range(repeats + 1)][1:]
        sheets = measured([piers, "--case", "all", "-o", Path(folder, "b.pdf")])
    print(f"{'':20}{'wall s':>8}{'ratio':>7}{'CPU s':>8}{'ratio':>7}{'MB':>6}  target")
    least = [min(run[0][kind] for run in runs) for kind in (0, 1)]
    for name, own in zip(jobs, zip(*runs, strict=True), strict=True):
        walls, cpus, memory = zip(*own, strict=True)
        times = "".join(
            f"{min(each):8.2f}{min(each) / base:7.2f}" for each, base in zip((walls, cpus), least, strict=True)
        )
        print(f"{name:20}{times}{max(memory):6.0f}  {'at most 2, and 400 MB' * (name == 'pdf')}")
    print(f"{'100 sheets to pdf':20}{sheets[0]:8.2f}{sheets[1]:15.2f}{sheets[2]:13.0f}")


if __name__ == "__main__":
    main()
