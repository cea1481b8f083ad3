"""A long CSV to CSV, whole process, beside a plain Polars and NumPy script.

    python benchmarks/spreadsheets.py [--rows 1000000] [--repeats 5] [--no-scaling]

Method. Seeded random brick piers are checked by `guiju check --rule gb50003.compression -o results.csv` and by the
script in `plain`, which has the same clauses typed in for fired brick alone. The script trusts its input, holds the
whole table in memory, and writes the same columns. Its results are compared with Guiju's before any time counts.
A second script writes only the inputs and four results; it does less, and is shown for scale. Each is a fresh
process, the runs are interleaved, and the least wall time counts. Ten times the rows are then checked once, for time
per row and peak resident memory (not measured on Windows).
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MORTARS = ["M10", "M7.5", "M5"]
STRENGTHS = {"MU10": [1.89, 1.69, 1.50], "MU15": [2.31, 2.07, 1.83], "MU20": [2.67, 2.39, 2.12]}


def make(path, rows):
    import numpy as np
    import polars as pl

    random = np.random.default_rng(1)
    with Path(path).open("wb") as file:
        for start in range(0, int(rows), 500_000):
            n = min(500_000, int(rows) - start)
            columns = {
                "id": "P" + pl.int_range(start, start + n, eager=True).cast(pl.String),
                "N [kN]": random.uniform(50, 600, n).round(1),
                "e [mm]": random.uniform(0, 80, n).round(1),
                "b [mm]": random.choice([370, 490, 620, 900, 1200], n),
                "h [mm]": random.choice([240, 370, 490], n),
                "H_0 [m]": random.uniform(2.4, 5.4, n).round(2),
                "masonry": pl.repeat("fired_brick", n, eager=True),
                "unit_grade": pl.Series(list(STRENGTHS)).gather(random.integers(0, 3, n)),
                "mortar": pl.Series(MORTARS).gather(random.integers(0, 3, n)),
            }
            pl.DataFrame(columns).write_csv(file, include_header=not start)


def plain(source, target, columns):
    import numpy as np
    import polars as pl

    table = pl.read_csv(source)
    N, e, b, h, H_0 = (
        table[n].cast(pl.Float64).to_numpy() for n in ("N [kN]", "e [mm]", "b [mm]", "h [mm]", "H_0 [m]")
    )
    H_0 = H_0 * 1000
    grade = table["unit_grade"].cast(pl.Enum(list(STRENGTHS))).to_physical().to_numpy()
    mortar = table["mortar"].cast(pl.Enum(MORTARS)).to_physical().to_numpy()
    f = np.array(list(STRENGTHS.values()))[grade, mortar]
    A = b * h
    gamma_a = np.where(A < 0.3e6, 0.7 + A / 1e6, 1.0)
    beta, beta_b = H_0 / h, H_0 / b

    def factor(beta, ratio):
        return 1 / (1 + 12 * (ratio + np.where(beta <= 3, 0, np.sqrt(0.0015 / 12) * beta)) ** 2)

    along, two_way = factor(beta, e / h), beta_b > beta
    lower = np.where(two_way, np.minimum(along, factor(beta_b, 0)), np.nan)
    phi = np.where(two_way, lower, along)
    N_u = phi * gamma_a * f * A / 1000
    strength, eccentricity = N / N_u, e / (0.3 * h)
    utilisation = np.maximum(strength, eccentricity)

    def either(test, yes, no):
        return pl.Series([no, yes]).gather(test.astype(np.int32))

    def verdict(ratio):
        return either(ratio > 1 + 1e-9, "fail", "pass")

    found = {"verdict": verdict(utilisation), "utilisation": utilisation, "phi": phi, "N_u [kN]": N_u}
    if columns == "same":
        table = table.drop("H_0 [m]")
        found |= {
            "message": pl.lit(None, pl.String),
            "governing": either(eccentricity > strength, "eccentricity", "strength"),
            "basis": either(two_way | (beta <= 3), "unconfirmed", "secondary"),
            "H_0 [mm]": H_0,
            "H_0_b [mm]": H_0,
            "f [MPa]": f,
            "f_c_grout [MPa]": pl.lit(None, pl.Float64),
            "during_construction": pl.lit("no"),
            "workmanship": pl.lit("B"),
            "strip": pl.lit("no"),
            "A [mm^2]": A,
            "beta": beta,
            "beta_b": beta_b,
            "gamma_a": gamma_a,
            "f_a [MPa]": gamma_a * f,
            "two_way": either(two_way, "yes", "no"),
            "phi_lower": pl.Series(lower, nan_to_null=True),
            "y [mm]": h / 2,
            "strength verdict": verdict(strength),
            "strength utilisation": strength,
            "eccentricity verdict": verdict(eccentricity),
            "eccentricity utilisation": eccentricity,
        }
    table.with_columns(**found).write_csv(target)


def compare(ours, theirs):
    import numpy as np
    import polars as pl

    ours, theirs = pl.read_csv(ours), pl.read_csv(theirs)
    assert set(ours.columns) == set(theirs.columns), set(ours.columns) ^ set(theirs.columns)
    assert ours["id"].equals(theirs["id"]) and ours["verdict"].equals(theirs["verdict"])
    for name in ("utilisation", "phi", "N_u [kN]"):
        np.testing.assert_allclose(ours[name], theirs[name], rtol=1e-10)


def timed(*args, statuses=(0,)):
    """Wall seconds, and peak memory in the system's own unit."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, args)], stdout=subprocess.DEVNULL)
    peak = float("nan")
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode, peak = os.waitstatus_to_exitcode(status), usage.ru_maxrss
    if process.wait() not in statuses:
        sys.exit(f"failed: {args}")
    return time.perf_counter() - start, peak


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--no-scaling", action="store_true")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        # An installed copy has its bytecode, whatever this shell or checkout allows.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        source, ours, theirs = (Path(folder) / f"{name}.csv" for name in ("piers", "ours", "theirs"))

        def guiju():
            return timed("-m", "guiju", "check", source, "--rule", "gb50003.compression", "-o", ours, statuses=(1,))

        def script(columns):
            return timed(__file__, "plain", source, theirs, columns)

        # This process imports nothing large, since a child's peak memory starts from its parent's.
        timed(__file__, "make", source, asked.rows)
        runs = [(guiju(), script("few"), script("same")) for _ in range(asked.repeats + 1)]
        timed(__file__, "compare", ours, theirs)
        (seconds, peak), (few, _), (same, _) = map(min, zip(*runs, strict=True))
        print(f"{asked.rows:,} rows: Guiju {seconds:.2f} s, script {same:.2f} s, script with few columns {few:.2f} s")
        rows = [("time / script's, same columns", seconds / same, "at most 2")]
        rows.append(("time / script's, few columns", seconds / few, ""))
        if not asked.no_scaling:
            theirs.unlink()
            ours.unlink()
            timed(__file__, "make", source, 10 * asked.rows)
            long_seconds, long_peak = guiju()
            print(f"{10 * asked.rows:,} rows: Guiju {long_seconds:.2f} s")
            rows.append(("ten times the rows: time per row", long_seconds / seconds / 10, "about 1, or less"))
            rows.append(("ten times the rows: peak memory", long_peak / peak, "at most 1.5"))
    print(f"\n{'ratio':36}{'reached':>8}  target")
    for name, ratio, target in rows:
        print(f"{name:36}{ratio:8.2f}  {target}")


if __name__ == "__main__":
    jobs = {"make": make, "plain": plain, "compare": compare}
    if sys.argv[1:2] and sys.argv[1] in jobs:
        jobs[sys.argv[1]](*sys.argv[2:])
    else:
        main()
