"""Parameter studies: a model run again and again, with some of its values changed."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from guiju.analysis.export import result_data
from guiju.analysis.fields import Field, KeyPath, ModelError
from guiju.analysis.run import run_analysis
from guiju.analysis.studies import LINEAR_SOIL, Series, Study
from guiju.inputs.models import opened, resolve_model
from guiju.units.glossary import spell_path
from guiju.units.messages import Text, did_you_mean
from guiju.units.reading import MAX_LENGTH, Unit, UnitError, read_quantity, read_unit
from guiju.units.registry import quantity
from guiju.units.unit import quoted

MAX_RUNS, MAX_POINTS, MAX_CURVES = 500, 100, 8
_SPRINGS = ["springs.ring.mean", "springs.walls.mean", "springs.floor.mean"]

# The values that change together at one step, as they are typed into the model.
_Step = dict[KeyPath, str]


def study(model: str | os.PathLike[str] | Mapping[str, Any]) -> dict[str, Study]:
    """Run each of a model's `studies`. The model is a file or data, as for `analyse`."""
    with opened(model) as data:
        return run_studies(data)


def run_studies(data: Mapping[str, Any]) -> dict[str, Study]:
    base = {key: value for key, value in data.items() if key != "studies"}
    places = {spell_path(path): path for path, _ in _parts(base, ()) if path[0] not in ("analysis", "format")}
    studies = Field(data)["studies"]
    plans = {name: _plan(field, places) for name, field in studies.entries().items()}
    if sum(len(points) * len(curves) for (_, points), (_, curves) in plans.values()) > MAX_RUNS:
        raise studies.error(f"these need over {MAX_RUNS} runs of the model", f"模型的计算次数将超过 {MAX_RUNS}")
    found = {}
    for name, ((varied, points), (families, curves)) in plans.items():
        field, springs = studies[name], base["analysis"] == "springs"
        shown = (field["show"] if field["show"] or not springs else Field(_SPRINGS, field.path)).needed().each()
        runs = [_run(base, curve | point, field, shown) for curve in curves for point in points]
        results = {}
        for index, item in enumerate(shown):
            unit = read_unit(runs[0][index]["unit"])
            values = np.array([run[index]["value"] for run in runs], dtype=np.float64).reshape(len(curves), -1)
            results[item.data] = Series(quantity(values * unit.scale, unit.dimension), unit)
        title = field["title"].text() if field["title"] else Text(name)
        found[name] = Study(title, varied, families, results, LINEAR_SOIL if springs else None)
    return found


def _parts(data: Any, path: KeyPath) -> Iterator[tuple[KeyPath, Any]]:
    """Everything within the data, at any depth."""
    for key, value in data.items() if isinstance(data, Mapping) else enumerate(data):
        yield (*path, key), value
        if isinstance(value, Mapping | list):
            yield from _parts(value, (*path, key))


def _plan(field: Field, places: Mapping[str, KeyPath]) -> list[tuple[dict[str, Series], list[_Step]]]:
    """The points and the curves of a study. Every fault that needs no run is found here."""
    for name, again in field["curves"].entries().items():
        if field["vary"][name]:
            raise again.error("this is under `vary` already", "此项已列于 `vary`")
    return [_steps(field["vary"], places, MAX_POINTS), _steps(field["curves"], places, MAX_CURVES)]


def _steps(given: Field, places: Mapping[str, KeyPath], most: int) -> tuple[dict[str, Series], list[_Step]]:
    series: dict[str, Series] = {}
    columns: dict[KeyPath, list[str]] = {}
    for name, field in given.entries().items():
        if name not in places:
            text = Text(f"the model gives no {quoted(name)} to vary", f"模型中没有可改变的 {quoted(name)}")
            raise ModelError(text + did_you_mean(name, places), field.path)
        series[name], typed = _values(field)
        if len(typed) > most:
            raise field.error(f"at most {most} values are allowed", f"最多可取 {most} 个值")
        if any(len(typed) != len(other) for other in columns.values()):
            raise field.error("values that vary together need lists of one length", "同时改变的各项须取相同个数的值")
        columns[places[name]] = typed
    return series, [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)] or [{}]


def _values(field: Field) -> tuple[Series, list[str]]:
    """A list or a range, in the unit of its first value; or a list of words."""
    items = field.each() if isinstance(field.data, list) else [field["from"], field["to"]]
    unit, typed = _unit_of(str(items[0].data)), [str(item.data) for item in items]
    if unit is None:
        if field["from"]:
            raise items[0].error("a range must run between two numbers", "范围的两端须为数值")
        return Series(tuple(typed), read_unit("")), typed
    values = np.array([item.value(unit.text) for item in items])
    if field["from"]:
        values = np.linspace(values[0], values[1], field["points"].count(2, MAX_POINTS, 2))
        typed = [f"{value / unit.scale:.12g} {unit.text}".rstrip() for value in values]
    return Series(quantity(values, unit.dimension), unit), typed


def _unit_of(text: str) -> Unit | None:
    """The unit in which a value is typed, or None if it is a word."""
    for start in range(min(len(text), MAX_LENGTH), 0, -1):
        with suppress(UnitError):
            return read_quantity(text, read_unit(text[start:])).unit
    return None


def _run(base: Mapping[str, Any], step: _Step, field: Field, shown: list[Field]) -> list[Mapping[str, Any]]:
    data = dict(base)
    try:
        for path, value in step.items():
            data = _changed(data, path, value)
        if data["analysis"] == "springs":
            # Other depths, the finer mesh and a lining that is not shown would only cost time.
            data |= {"depths": [], "check_mesh": "false"}
            if not any(item.data.startswith("lining.") for item in shown):
                data.pop("lining", None)
        result = result_data(run_analysis(resolve_model(data)), along=False)
    except ModelError as error:
        changes = ", ".join(f"{spell_path(path)} = {value}" for path, value in step.items())
        raise ModelError(Text(f"with {changes}: ", f"当 {changes} 时：") + error.text, field.path) from None
    figures = {
        spell_path(path): part
        for path, part in _parts(result, ())
        if isinstance(part, Mapping) and isinstance(part.get("unit"), str)
    }
    for item in shown:
        if item.data not in figures:
            text = Text(f"the result has no figure {quoted(item.data)}", f"结果中没有 {quoted(item.data)} 这一数值")
            raise ModelError(text + did_you_mean(item.data, figures), item.path)
    return [figures[item.data] for item in shown]


def _changed(data: Any, path: KeyPath, value: str) -> Any:
    """A copy along the path only, so a part that a YAML alias shares is changed in one place."""
    if not path:
        return value
    if isinstance(data, str):
        raise ModelError(Text("one varied value lies within another", "所改变的一项位于另一项之内"))
    copy = data.copy()
    copy[path[0]] = _changed(data[path[0]], path[1:], value)
    return copy
