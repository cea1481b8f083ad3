"""Run mypy and import-linter on the source in its installed shape, with engine/, units/ and the rest inside guiju/."""

import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# With -c the staged copy comes first on the path, before the installed one.
LINT_IMPORTS = "from importlinter.cli import lint_imports_command; lint_imports_command()"


def main() -> int:
    settings = ROOT / "pyproject.toml"
    folders = tomllib.loads(settings.read_text(encoding="utf-8"))["tool"]["setuptools"]["package-dir"]
    tools = (
        ["-m", "mypy", "--config-file", str(settings), "--cache-dir", str(ROOT / ".mypy_cache"), "-p", "guiju"],
        ["-c", LINT_IMPORTS, str(settings), "--no-cache", "--no-logo"],
    )
    with tempfile.TemporaryDirectory() as stage:
        for package, folder in sorted(folders.items()):
            shutil.copytree(ROOT / folder, Path(stage, *package.split(".")))
        return max(subprocess.call([sys.executable, *tool], cwd=stage) for tool in tools)


if __name__ == "__main__":
    sys.exit(main())
