"""Sets Guiju up in .venv beside this file, then checks the Changsha culvert or, with `test`, runs the tests."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
CULVERT = Path("examples", "culvert", "project.yaml")
SOMETHING_FAILED = 1
LOAD_RULES = """import sys
from guiju.engine.rulebook import Rulebook
sys.dont_write_bytecode = False
book = Rulebook()
for rule in book.ids():
    book.rule(rule)"""


def python(*args: str) -> int:
    return subprocess.call([str(SCRIPTS / "python"), *args], cwd=ROOT)


def prepare() -> None:
    """pip compiles what it installs, but not an editable copy. With the rules loaded too, no first run is slow."""
    python("-m", "compileall", "-q", "analysis", "engine", "guiju", "inputs", "reports", "units")
    python("-c", LOAD_RULES)


def install(extra: str) -> None:
    """Skipped when this extra is already installed from the same settings."""
    settings = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    stamp, wanted = ENVIRONMENT / f"installed-{extra}", hashlib.sha256(settings + bytes(ROOT)).hexdigest()
    if stamp.is_file() and stamp.read_text(encoding="ascii") == wanted:
        return
    print(f"Installing into {ENVIRONMENT} ...", flush=True)
    if not any(SCRIPTS.glob("pip*")):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    options = ("--quiet", "--disable-pip-version-check", "--constraint", "constraints.txt")
    if python("-m", "pip", "install", *options, "--editable", f".[{extra}]"):
        sys.exit("The installation failed; pip's message is above.")
    prepare()
    stamp.write_text(wanted, encoding="ascii")


def main(args: list[str]) -> int:
    if args[:1] in (["test"], ["develop"]):
        install("dev")
        return python("-m", "pytest", "-q", "--numprocesses=auto", *args[1:]) if args[0] == "test" else 0
    install("all")
    status = python("-m", "guiju", "check", str(CULVERT), *args)
    if status != SOMETHING_FAILED:
        return status
    whole = f"{(SCRIPTS / 'guiju').relative_to(ROOT)} check {CULVERT} --full"
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    if "zh" in args:
        print(f"\n与论文的结论一致，该拱涵加固前不满足要求。\n查看完整的计算过程：{whole} --lang zh")
    else:
        print(f"\nThe culvert fails before it is strengthened, as the paper finds.\nFor the whole calculation: {whole}")
    return 0


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Guiju needs Python 3.11 or later.")
    sys.exit(main(sys.argv[1:]))
