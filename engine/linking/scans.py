"""One case checked at every station under every arrangement, in a batch; any of these can then be traced."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from guiju.engine.cases.links import COMBINATION, Link
from guiju.engine.cases.project import Case
from guiju.engine.checking.model import Rule
from guiju.engine.evaluation.batch import Batch, Column, evaluate_batch
from guiju.engine.evaluation.inputs import read_inputs
from guiju.engine.evaluation.results import VERDICTS, Entry
from guiju.engine.linking.analysed import EFFECTS, Floats, Structure
from guiju.engine.linking.plans import Arrangement, Place
from guiju.units.reading import Unit

_FAIL, _UNDETERMINED = VERDICTS.index("fail"), VERDICTS.index("undetermined")


@dataclass(frozen=True)
class Wiring:
    """A rule's inputs: those that are the same everywhere, and those that vary along the structure."""

    rule: Rule
    fixed: Mapping[str, object]
    varying: Mapping[str, Link]


@dataclass(frozen=True, eq=False)
class Scan:
    """Arrays are indexed [arrangement, station], and cover the whole structure; only `places` are judged.

    `M` and `N` are the design forces if `factored`, and NaN where the check takes none from its combination; otherwise
    they are the sum of the loads as they were analysed.
    """

    case: Case  # as written
    analysis: str
    structure: Structure = field(repr=False)
    places: Sequence[Place] = field(repr=False)
    arrangements: Sequence[Arrangement] = field(repr=False)
    combination: Rule | None
    verdict: NDArray[np.int8] = field(repr=False)  # a place in VERDICTS
    utilisation: Floats = field(repr=False)
    basis: NDArray[np.int8] = field(repr=False)  # a place in BASES
    M: Floats = field(repr=False)
    N: Floats = field(repr=False)
    factored: bool

    def ranked(self, stations: NDArray[np.intp]) -> list[tuple[int, int]]:
        """Each arrangement with the worst of these stations, the worst first. Equals keep their order."""
        verdict, used = self.verdict[:, stations], self.utilisation[:, stations]
        # As `verdicts.severity`. Rounding lets the first of two mirror images govern on every machine.
        measure = np.where(np.isnan(used), np.where(verdict == _FAIL, np.inf, -np.inf), used.round(9))
        rows, columns = np.arange(len(used)), np.lexsort((-measure, -verdict))[:, 0]
        order = np.lexsort((-measure[rows, columns], -verdict[rows, columns]))
        return [(int(row), int(stations[columns[row]])) for row in order]

    def worst(self, stations: NDArray[np.intp]) -> tuple[int, int]:
        return self.ranked(stations)[0]

    @property
    def judged(self) -> NDArray[np.intp]:
        return np.unique(np.concatenate([place.stations for place in self.places]))


@dataclass(frozen=True)
class _Values:
    numbers: Floats  # in base units
    unit: Unit


def scan_arrays(
    check: Wiring, combination: Wiring | None, arrangements: Sequence[Arrangement]
) -> tuple[NDArray[np.int8], Floats, NDArray[np.int8], Floats, Floats, bool]:
    """The last six fields of a `Scan`."""
    groups = [list(group) for _, group in groupby(arrangements, lambda each: each.choices)]
    design = _design_forces(check, combination)
    parts = zip(*(_scan_group(check, combination, group, design) for group in groups), strict=True)
    verdict, used, basis, M, N = (np.concatenate(part).reshape(len(arrangements), -1) for part in parts)
    return verdict, used, basis, M, N, design is not None


def _design_forces(check: Wiring, combination: Wiring | None) -> tuple[str, str] | None:
    """The moment and the axial force that the check takes from its combination, if it is that simple; "" for none."""
    if combination is None:
        return None
    paths = dict.fromkeys(link.path for link in check.varying.values() if link.path.startswith(f"{COMBINATION}."))
    steps = [combination.rule.steps[path.partition(".")[2]] for path in paths]
    M, N = (
        [step for step in steps if step.name.startswith(name) and step.unit.dimension == EFFECTS[name][0].dimension]
        for name in "MN"
    )
    if max(len(M), len(N)) != 1:
        return None
    return f"{COMBINATION}.{M[0].name}" if M else "", f"{COMBINATION}.{N[0].name}" if N else ""


def _scan_group(
    check: Wiring, combination: Wiring | None, group: Sequence[Arrangement], design: tuple[str, str] | None
) -> tuple[NDArray[np.generic], ...]:
    values = {
        f"{role}.{effect}": _Values(np.concatenate([each.loads[role].state.effects[effect] for each in group]), unit)
        for role in group[0].loads
        for effect, (unit, _) in EFFECTS.items()
    }
    M, N = (np.sum([values[f"{role}.{name}"].numbers for role in group[0].loads], axis=0) for name in "MN")
    lacking, basis = np.zeros(len(M), np.bool_), np.zeros(len(M), np.int8)
    if combination:
        wanted = {path.partition(".")[2] for path in _paths(check) if path.startswith(f"{COMBINATION}.")}
        combined = _evaluate(combination, group[0].choices, values, len(M), sorted(wanted))
        lacking, basis = (combined.verdict == _UNDETERMINED) | _any_lacking(combination, values, len(M)), combined.basis
        for name, numbers in combined.values.items():
            unit = combination.rule.steps[name].unit
            values[f"{COMBINATION}.{name}"] = _Values(numbers * unit.scale, unit)
    checked = _evaluate(check, {}, values, len(M), ())
    lacking = lacking | _any_lacking(check, values, len(M))
    return (
        np.where(lacking, np.int8(_UNDETERMINED), checked.verdict),
        np.where(lacking, np.nan, checked.utilisation),
        np.maximum(basis, checked.basis),
        *((values[path].numbers if path else np.full(len(M), np.nan) for path in design) if design else (M, N)),
    )


def _paths(wiring: Wiring) -> Iterator[str]:
    return (link.path for link in wiring.varying.values())


def _any_lacking(wiring: Wiring, values: Mapping[str, _Values], rows: int) -> NDArray[np.bool_]:
    gaps = [np.zeros(rows, np.bool_), *(~np.isfinite(values[path].numbers) for path in _paths(wiring))]
    return np.asarray(np.any(gaps, axis=0))


def _evaluate(
    wiring: Wiring, chosen: Mapping[str, object], values: Mapping[str, _Values], rows: int, wanted: Sequence[str]
) -> Batch:
    columns: dict[str, Column | Entry] = {**read_inputs(wiring.rule, {**wiring.fixed, **chosen})}
    for name, link in wiring.varying.items():
        source = values[link.path]
        lengths = np.ones(rows, np.intp) if wiring.rule.inputs[name].type.kind == "list" else None
        columns[name] = Column(link.applied(source.numbers) / source.unit.scale, source.unit, lengths=lengths)
    return evaluate_batch(wiring.rule, columns, rows, values=wanted)
