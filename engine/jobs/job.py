"""A job: what to check, and how. Every command, the Python interface and the workbench start from one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from guiju.engine.cases.project import Project
from guiju.engine.options import Options
from guiju.engine.rulebook import Rulebook

if TYPE_CHECKING:
    from guiju.engine.cases.rows import Table
    from guiju.engine.linking.analysed import Analyser

Progress = Callable[[int, float], None]  # from the rows done so far, and their share of all


@dataclass(frozen=True, eq=False)
class Job:
    project: Project
    rulebook: Rulebook = field(repr=False)
    options: Options = field(default_factory=Options)
    tables: tuple[Table, ...] = ()  # the project's, opened
    analyser: Analyser | None = None
    files: tuple[Path, ...] = ()  # all that it reads, which no output may replace
    progress: Progress | None = None
