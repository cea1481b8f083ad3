"""Run the tests on the lowest versions that pyproject.toml declares, in .venv-lowest. Arguments go to pytest.

With the argument `install`, only set that environment up.
"""

import os
import re
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv-lowest"
PYTHON = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin") / "python"
# Linters and stubs run no test, and some of them ask for a newer NumPy.
NOT_FOR_TESTS = re.compile(r"guiju|mypy|ruff|types-|.*-stubs")


def install() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    tools = [each for each in extras.pop("dev") if not NOT_FOR_TESTS.match(each)]
    declared = {each for group in (project["dependencies"], *extras.values()) for each in group}
    declared = {each for each in declared if not each.startswith("guiju")}
    if unbounded := [each for each in declared if ">=" not in each]:
        sys.exit(f"pyproject.toml gives no lower bound for {', '.join(unbounded)}")
    pins = sorted(each.replace(">=", "==") for each in declared)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    options = ("--quiet", "--disable-pip-version-check", "--no-compile")
    if subprocess.call([PYTHON, "-m", "pip", "install", *options, "--editable", ".", *pins, *tools], cwd=ROOT):
        sys.exit("The lowest declared versions could not be installed together; pip's message is above.")


if __name__ == "__main__":
    install()
    if sys.argv[1:] == ["install"]:
        sys.exit()
    # Only what is imported gets compiled, which is quicker than having pip compile it all.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    sys.exit(subprocess.call([PYTHON, "-m", "pytest", "-q", "--numprocesses=auto", *sys.argv[1:]], cwd=ROOT))
