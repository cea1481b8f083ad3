"""Structural code checks from auditable, unit-checked rule files.

The names in `__all__` are the public interface (docs/python.md). Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from guiju.api.analysing import study as study
    from guiju.api.arrays import evaluate_many as evaluate_many
    from guiju.api.authoring import diff as diff
    from guiju.api.authoring import format_rules as format_rules
    from guiju.api.authoring import prove as prove
    from guiju.api.authoring import review as review
    from guiju.api.authoring import review_status as review_status
    from guiju.api.checks import audit as audit
    from guiju.api.checks import check as check
    from guiju.api.checks import evaluate as evaluate
    from guiju.api.long_tables import check_table as check_table
    from guiju.api.reporting import record as record
    from guiju.api.reporting import verify as verify
    from guiju.api.reporting import write_report as write_report
    from guiju.api.reporting import write_template as write_template
    from guiju.api.rule_listing import lint as lint
    from guiju.api.rule_listing import list_rules as list_rules
    from guiju.api.rule_listing import write_rules as write_rules
    from guiju.api.sizing import design as design
    from guiju.api.sizing import sweep as sweep
    from guiju.engine import __version__ as __version__
    from guiju.engine.evaluation.results import Result as Result
    from guiju.engine.jobs.run import Run as Run
    from guiju.inputs.models import analyse as analyse
    from guiju.units.messages import GuijuError as GuijuError

# Each is imported on first use, so that the command starts fast and an optional part costs nothing.
_HOMES = {
    "GuijuError": "guiju.units.messages",
    "Result": "guiju.engine.evaluation.results",
    "Run": "guiju.engine.jobs.run",
    "__version__": "guiju.engine",
    "audit": "guiju.api.checks",
    "check": "guiju.api.checks",
    "evaluate": "guiju.api.checks",
    "lint": "guiju.api.rule_listing",
    "prove": "guiju.api.authoring",
    "format_rules": "guiju.api.authoring",
    "diff": "guiju.api.authoring",
    "review": "guiju.api.authoring",
    "review_status": "guiju.api.authoring",
    "record": "guiju.api.reporting",
    "write_report": "guiju.api.reporting",
    "verify": "guiju.api.reporting",
    "list_rules": "guiju.api.rule_listing",
    "evaluate_many": "guiju.api.arrays",
    "design": "guiju.api.sizing",
    "sweep": "guiju.api.sizing",
    "analyse": "guiju.inputs.models",
    "study": "guiju.api.analysing",
    "check_table": "guiju.api.long_tables",
    "write_template": "guiju.api.reporting",
    "write_rules": "guiju.api.rule_listing",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'guiju' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
