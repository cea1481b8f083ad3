"""One column from the command line, beside importing the five core libraries.

    python benchmarks/cold_start.py [--repeats 15]

Method. `guiju check` reads a case file of one `gb50003.compression` case with grades, loads that rule and all that it
uses, and prints the summary. The baseline is `import lark, pint, yaml, numpy, jsonschema`. Each run is a fresh process,
with the whole built-in rulebook installed. A first run, which is not counted, leaves the bytecode and the parser's
tables, as any user's first run does. The runs are interleaved, and the least wall time counts.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET = 1.3
CASE = """cases:
  - id: Z1
    rule: gb50003.compression
    inputs: {N: 300kN, e: 0mm, b: 490mm, h: 620mm, H_0: 4.2m, masonry: 烧结普通砖, unit_grade: MU10, mortar: M5}
"""


def timed(args):
    start = time.perf_counter()
    subprocess.run([sys.executable, *args], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--repeats", type=int, default=15)
    repeats = parser.parse_args().repeats
    with tempfile.TemporaryDirectory() as folder:
        # An installed copy has its bytecode, whatever this shell or checkout allows.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        path = Path(folder, "pier.yaml")
        path.write_text(CASE, encoding="utf-8")
        commands = [["-c", "import lark, pint, yaml, numpy, jsonschema"], ["-m", "guiju", "check", str(path)]]
        runs = [list(map(timed, commands)) for _ in range(repeats + 1)]
    imports, check = map(min, zip(*runs[1:], strict=True))
    print(f"importing the libraries: {imports:.3f} s\nguiju check: {check:.3f} s")
    print(f"ratio {check / imports:.2f}, at most {TARGET}: {'met' if check <= TARGET * imports else 'MISSED'}")


if __name__ == "__main__":
    main()
