"""Runs the models of a case file, and hands their forces to the engine, which knows no mechanics."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, cast

import numpy as np

from guiju.analysis.fields import ModelError
from guiju.analysis.results import Envelope, Forces, FrameResult, SpringsResult, Static
from guiju.analysis.run import run_analysis
from guiju.engine.cases.links import Model
from guiju.engine.language.statements import BasisKind
from guiju.engine.linking.analysed import EFFECTS, Floats, Load, State, Structure
from guiju.inputs.models import resolve_model
from guiju.units.messages import GuijuError, Text
from guiju.units.registry import Quantity

_NO_LINING = Text(
    "a springs model gives forces only for its `lining`, and this one has none",
    "弹簧模型只能给出 `lining`（内衬）的内力，而该模型没有内衬",
)


def analyse_model(model: Model) -> Structure:
    try:
        if "studies" in model.data:
            raise ModelError(Text("studies are run by guiju analyse", "参数分析请使用 guiju analyse"), ("studies",))
        resolved = resolve_model(model.data)
        return as_structure(run_analysis(resolved, for_checks=True), resolved)
    except ModelError as error:
        place = model.place(error.path)
        raise GuijuError(Text(f"{place}: ", f"{place}：") + error.text if place else error.text) from None


def as_structure(result: FrameResult | SpringsResult, model: Mapping[str, Any]) -> Structure:
    frame = result if isinstance(result, FrameResult) else result.lining
    if frame is None:
        raise ModelError(_NO_LINING)
    soil = result if isinstance(result, SpringsResult) else None
    at = frame.stations
    return Structure(
        title=result.title,
        model=model,
        assumptions=tuple(dict.fromkeys((*result.assumptions, *frame.assumptions))),
        member=at.member,
        along=_bare(at.along),
        x=_bare(at.x),
        y=_bare(at.y),
        angle=_bare(at.angle),
        outer=_bare(at.outer),
        inner=_bare(at.inner),
        sections=frame.sections,
        hinges=frame.hinges,
        supports=tuple((float(s.x.magnitude), float(s.y.magnitude), s.kinds) for s in frame.supports.values()),
        loads={name: _load(load) for name, load in frame.loads.items()},
        superposable=frame.superposable,
        springs={face: float(spring.mean.magnitude) for face, spring in soil.springs.items()} if soil else {},
    )


def _bare(value: Quantity) -> Floats:
    """An analysis gives its quantities in base units."""
    return np.asarray(value.magnitude, np.float64)


def _given(forces: Forces) -> dict[str, Floats]:
    return {name: _bare(getattr(forces, name)) for name in EFFECTS if name != "e"}


def _load(load: Static | Envelope) -> Load:
    if isinstance(load, Static):
        return Load({"": State(_given(load.forces))})
    states = {
        name: State(_given(each.forces), _bare(each.position), each.heading, is_between=name in load.between)
        for name, each in {**load.extremes, **load.between}.items()
    }
    return Load(states, cast(BasisKind, load.source.basis) if load.source else "text")
