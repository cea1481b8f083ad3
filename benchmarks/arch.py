"""What a moving-load envelope costs beside a static solve, and how a static solve grows with the mesh.

The arch is Han's bridge. A static solve is one uniform load, from the model's data to M, N, V, stresses and
displacements at every station. An envelope goes from the same data to the influence lines, and to the extremes of
M, N and V at every station with the forces that act with them. Neither includes reading the file or checking it against
the schema. Each time is the least CPU time of 30 runs, taken in turn, on one thread.

    python benchmarks/arch.py
"""

import os
import time

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

from guiju.analysis.run import run_analysis
from guiju.inputs.models import resolve_model

RUNS = 30
BRIDGE = {
    "analysis": "arch",
    "span": "20 m",
    "rise": "3.33333 m",
    "axis": {"shape": "catenary", "m": 2.814},
    "supports": "fixed",
    "section": {"EI": "2.749e6 kN*m^2", "EA": "5.498e7 kN"},
}
VEHICLES = ("jtj021.gua-100", "jtj021.qi-20", "jtg_d60.lane-I")


def model(elements, load):
    return resolve_model(BRIDGE | {"elements": elements, "loads": {"load": load}})


def least_times(models):
    times = dict.fromkeys(models, float("inf"))
    for _ in range(RUNS):
        for name, data in models.items():
            start = time.process_time()
            run_analysis(data)
            times[name] = min(times[name], time.process_time() - start)
    return times


def main():
    static = {count: model(count, {"uniform": "100 kN/m"}) for count in (200, 400, 2000, 4000)}
    times = least_times(static | {name: model(200, {"vehicle": name}) for name in VEHICLES})
    rows = [(f"envelope of {name} / static, 200 elements", name, 200, "at most 10") for name in VEHICLES]
    rows += [
        (f"static, {10 * count} / {count} elements", 10 * count, count, "about 10, or less") for count in (200, 400)
    ]
    print(f"{'':52}{'ms':>7}{'ms':>7}{'ratio':>7}  target")
    for label, above, below, target in rows:
        print(
            f"{label:52}{1e3 * times[above]:7.1f}{1e3 * times[below]:7.1f}{times[above] / times[below]:7.1f}  {target}"
        )
    # Reading a model's values costs the same on any mesh, which flatters the ratios above; this one leaves it out.
    coarse, fine = ((times[b] - times[a]) / (b - a) for a, b in ((200, 2000), (2000, 4000)))
    print(f"{'one more element, above / below 2000':66}{fine / coarse:7.1f}  about 1")


if __name__ == "__main__":
    main()
