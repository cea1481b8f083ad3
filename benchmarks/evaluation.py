"""Evaluation alone: `gb50003.compression` with grades, on an inventory in memory, beside hand-written NumPy.

    python benchmarks/evaluation.py [--rows N]...

The rows are seeded piers of fired, concrete and autoclaved brick and of rubble, in no order. The kind of masonry, the
grade of its units and its mortar differ from row to row, in 57 sets. About half of the piers fail. Both contenders
get the same columns, with each choice as integer codes, and give each row's verdict, utilisation and capacity. These
must be equal (numbers to 1e-12) before any time counts. They take turns, and the best wall time of each is kept.

- NumPy: the same clauses typed in for these four kinds, on whole arrays, with one table of strengths for them all.
  It trusts its inputs, and gives no basis or cause.
- Guiju: `guiju.evaluate_many`, the choices as pandas Categoricals. It also checks bounds and ranges of validity, and
  gives each row a basis, a message and the result of each check. It is timed with its threads and with one, and with
  all the rule's own steps asked for, as a spreadsheet's results have them; NumPy is still asked for the capacity alone.
"""

import argparse
import time

import numpy as np
import pandas as pd

import guiju

TARGET_ROWS, TARGET = 1_000_000, 0.5
REPEATS = 15
MASONRY = ("fired_brick", "concrete_brick", "autoclaved_brick", "rubble")
GRADES = ("MU60", "MU50", "MU40", "MU30", "MU25", "MU20", "MU15", "MU10")
MORTARS = ("M15", "M10", "M7.5", "M5", "Mb15", "Mb10", "Mb7.5", "Mb5")
GAMMA_BETA = np.array([1.0, 1.1, 1.2, 1.5])
STRENGTH = np.full((len(MASONRY), len(GRADES), len(MORTARS)), np.nan)  # in MPa
STRENGTH[0, 3:, :4] = [
    [3.94, 3.27, 2.93, 2.59],
    [3.60, 2.98, 2.68, 2.37],
    [3.22, 2.67, 2.39, 2.12],
    [2.79, 2.31, 2.07, 1.83],
    [np.nan, 1.89, 1.69, 1.50],
]
STRENGTH[1, 3:7, 4:] = STRENGTH[0, 3:7, :4]
STRENGTH[2, 4:7, :4] = STRENGTH[0, 4:7, :4]
STRENGTH[3, [0, 1, 2, 3, 5], 2:4] = [[0.98, 0.87], [0.90, 0.80], [0.80, 0.71], [0.69, 0.61], [0.56, 0.51]]


def piers(rows):
    """In kN and mm."""
    chance = np.random.default_rng(1)
    b, h = chance.choice([370.0, 490.0, 620.0, 900.0, 1200.0], rows), chance.choice([240.0, 370.0, 490.0], rows)
    numbers = chance.uniform(50, 600, rows), chance.uniform(0, 80, rows), b, h, chance.uniform(2400, 5400, rows)
    sets = chance.choice(np.argwhere(np.isfinite(STRENGTH)).astype(np.int8), rows)
    return (*numbers, *np.ascontiguousarray(sets.T))


def with_numpy(N, e, b, h, H_0, masonry, grade, mortar):
    def influence(beta, ratio):
        slenderness = np.where(beta <= 3, 0, np.sqrt(0.0015 / 12) * beta)
        return 1 / (1 + 12 * (ratio + slenderness) ** 2)

    A = b * h
    f_a = np.minimum(1, 0.7 + A / 1e6) * STRENGTH[masonry, grade, mortar]
    height, ratio = GAMMA_BETA[masonry] * H_0, abs(e) / h
    phi = np.minimum(influence(height / h, ratio), influence(height / b, 0))
    N_u = phi * f_a * A / 1e3
    utilisation = np.maximum(N / N_u, ratio / 0.3)
    return utilisation <= 1, utilisation, N_u


def contenders(N, e, b, h, H_0, *codes):
    columns = {"N [kN]": N, "e [mm]": e, "b [mm]": b, "h [mm]": h, "H_0 [mm]": H_0}
    for name, places, words in zip(("masonry", "unit_grade", "mortar"), codes, (MASONRY, GRADES, MORTARS), strict=True):
        columns[name] = pd.Categorical.from_codes(places, words)

    def with_guiju(values, threads):
        results = guiju.evaluate_many("gb50003.compression", columns, values=values, threads=threads)
        return results.passed, results.utilisation, results.values["N_u"].magnitude

    return {
        "NumPy": lambda: with_numpy(N, e, b, h, H_0, *codes),
        "Guiju": lambda: with_guiju(["N_u"], None),
        "Guiju, one thread": lambda: with_guiju(["N_u"], 1),
        "Guiju, all steps": lambda: with_guiju(None, None),
    }


def measure(rows):
    runs = contenders(*piers(rows))
    passed, *numbers = runs["NumPy"]()
    for run in runs.values():
        found = run()
        np.testing.assert_array_equal(found[0], passed)
        np.testing.assert_allclose(found[1:], numbers, rtol=1e-12, equal_nan=False)
    best = dict.fromkeys(runs, np.inf)
    for _ in range(REPEATS):
        for name, run in runs.items():
            start = time.perf_counter()
            run()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rows", type=int, action="append")
    print(f"{'rows':>10}  {'contender':<18} {'ms':>8} {'ratio':>6}  target")
    for rows in parser.parse_args().rows or (TARGET_ROWS, 65_536, 100):
        best = measure(rows)
        for name, seconds in best.items():
            ratio, aimed = best["NumPy"] / seconds, name == "Guiju" and rows == TARGET_ROWS
            met = f"at least {TARGET}: {'met' if ratio >= TARGET else 'MISSED'}" if aimed else ""
            print(f"{rows:>10,}  {name:<18} {seconds * 1e3:>8.2f} {ratio:>6.2f}  {met}")


if __name__ == "__main__":
    main()
