"""The one search for rule files, which the commands, the workbench and the language server share."""

from __future__ import annotations

import os
from pathlib import Path

from guiju.units.messages import GuijuError, Text

RULES, COMPANION = ".rule", ".examples"
MAX_FOLDERS = 5000
_NOT_SEARCHED = ("node_modules", "site-packages", "__pycache__")


def is_searched(name: str) -> bool:
    """Hidden entries hold history and half-written files, and package folders hold copies of the built-in rules."""
    return not name.startswith(".") and name not in _NOT_SEARCHED


def is_companion(name: str | Path) -> bool:
    return str(name).lower().endswith(COMPANION)


def is_rule_file(name: str) -> bool:
    return name.lower().endswith((RULES, COMPANION))


def partner(file: Path) -> Path:
    """Where a rule file's companion would be, and the other way about."""
    return file.with_suffix(RULES if is_companion(file) else COMPANION)


def find_rule_files(root: Path, *, below: bool = True) -> list[Path]:
    """With their companions."""
    found = []
    for count, (folder, folders, files) in enumerate(os.walk(root)):
        if count == MAX_FOLDERS:
            raise GuijuError(
                Text(
                    f"{root} holds more than {MAX_FOLDERS} folders; name the folder of one project",
                    f"{root} 下的文件夹超过 {MAX_FOLDERS} 个，请改用某个项目的文件夹",
                )
            )
        folders[:] = filter(is_searched, folders) if below else ()
        found += [Path(folder, name) for name in files if is_rule_file(name) and is_searched(name)]
    return sorted(found)
