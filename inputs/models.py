"""Analysis models: read from a file or taken as data, with named vehicles resolved, and run."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from numbers import Real
from typing import Any

import pint

from guiju.analysis.fields import KeyPath, ModelError
from guiju.analysis.results import FrameResult, SpringsResult
from guiju.analysis.run import model_schema, run_analysis
from guiju.engine.rulebook import builtin_folder
from guiju.inputs.documents.loading import Fault, parse_document, read_document
from guiju.inputs.documents.schema_errors import schema_faults
from guiju.units.display import display_unit
from guiju.units.messages import Text, did_you_mean
from guiju.units.reading import UnitError, read_quantity
from guiju.units.registry import measure_unit
from guiju.units.unit import quoted

_DEEPEST = 12


def analyse(model: str | os.PathLike[str] | Mapping[str, Any]) -> FrameResult | SpringsResult:
    """Analyse the model in a YAML or JSON file, or one given as data, in which Pint quantities may stand for text."""
    with opened(model) as data:
        return run_analysis(with_vehicles(data))


@contextmanager
def opened(model: str | os.PathLike[str] | Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """A model's data, checked against the schema. A ModelError in the block is given its place in the file."""
    if isinstance(model, Mapping):
        yield _checked(model)
        return
    document = read_document(model)
    document.validate(model_schema())
    try:
        yield document.data
    except ModelError as error:
        document.refuse([Fault(error.path, error.text)])
        raise


def resolve_model(model: Mapping[str, Any]) -> dict[str, Any]:
    """A checked copy that needs nothing else to be run again: JSON data, with each named vehicle written out."""
    return {"format": "1", **with_vehicles(_checked(model))}


def _checked(model: Mapping[str, Any]) -> dict[str, Any]:
    data: dict[str, Any] = _as_text(model, ())
    for fault in schema_faults(data, model_schema()):
        raise ModelError(fault.text, fault.path[:-1])
    return data


@cache
def vehicles() -> dict[str, Any]:
    """The built-in vehicles, by id and by each of their other names."""
    found: dict[str, Any] = {}
    for file in sorted((builtin_folder() / "vehicles").iterdir(), key=lambda each: each.name):
        if file.name.endswith(".yaml"):
            for vehicle in parse_document(file.read_text(encoding="utf-8"), file.name).data["vehicles"]:
                found |= dict.fromkeys([vehicle["id"], *vehicle["names"]], vehicle)
    return found


def with_vehicles(data: Any, path: KeyPath = ()) -> Any:
    if isinstance(data, dict):
        return {key: with_vehicles(value, (*path, key)) for key, value in data.items()}
    if path[:-2] not in (("loads",), ("lining", "loads")) or path[-1] != "vehicle" or not isinstance(data, str):
        return data
    if data not in vehicles():
        known = ", ".join(name for name, vehicle in vehicles().items() if name == vehicle["id"])
        text = Text(f"unknown vehicle {quoted(data)} (there are {known})", f"未知车辆 {quoted(data)}（现有 {known}）")
        raise ModelError(text + did_you_mean(data, vehicles()), path)
    return _as_text(vehicles()[data], ())


def _as_text(data: Any, path: KeyPath) -> Any:
    """The data as a file would give it, with every scalar as text."""
    if len(path) > _DEEPEST:
        raise ModelError(Text("this is nested too deeply", "嵌套层次过深"), path)
    if isinstance(data, Mapping):
        return {str(key): _as_text(value, (*path, str(key))) for key, value in data.items()}
    if isinstance(data, list | tuple) or getattr(data, "ndim", 0) > 0:
        return [_as_text(item, (*path, index)) for index, item in enumerate(data)]
    if isinstance(data, pint.Quantity):
        try:
            unit = display_unit(measure_unit(data)[1])
            return f"{read_quantity(data, unit).si / unit.scale!r} {unit.text}".rstrip()
        except UnitError as error:
            raise ModelError(error.text, path) from None
        except (KeyError, pint.PintError):
            raise ModelError(Text(f"the unit {data.units} cannot be used", f"不支持单位 {data.units}"), path) from None
    if data is None or isinstance(data, str):
        return data
    if isinstance(data, Real):
        return str(data).lower()
    kind = type(data).__name__
    raise ModelError(Text(f"a model cannot hold a {kind}", f"模型中不能含有 {kind}"), path)
