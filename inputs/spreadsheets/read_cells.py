"""A column of texts as the engine's `Cells`, for an input or for a claim."""

from __future__ import annotations

from functools import cache, partial

import numpy as np
import polars as pl

from guiju.engine.cases.rows import Cells
from guiju.engine.checking.model import Rule, Step
from guiju.engine.evaluation.batch import Column
from guiju.engine.jobs.result_columns import is_number
from guiju.inputs.spreadsheets.cells import Style, as_typed, read_column, read_numbers
from guiju.units.reading import NO_UNIT


def input_cells(texts: pl.Series, style: Style, step: Step) -> Cells:
    column = read_column(texts, style, step)
    typed = partial(_typed, texts, style, column, numeric=step.type.numeric, is_list=step.type.kind == "list")
    return Cells(cache(typed), column)


def claim_cells(texts: pl.Series, style: Style, rule: Rule, name: str) -> Cells:
    column, halves = Column(np.empty(0)), None
    if name == "verdict":
        # A workbook of results in Chinese shows "pass 满足".
        texts = texts.str.replace(r"^([a-z_]+) \p{Han}+$", "${1}")
    if numeric := is_number(rule, name):
        read = read_numbers(texts, style, rule.steps[name].unit if name in rule.steps else NO_UNIT, digits=True)
        column, halves = Column(read.values, read.unit, read.absent, read.invalid, read.problems), read.half_digits
    return Cells(cache(partial(_typed, texts, style, column, numeric=numeric, is_list=False)), column, halves)


def _typed(texts: pl.Series, style: Style, column: Column, *, numeric: bool, is_list: bool) -> pl.Series:
    """Plain numbers are done in bulk, since a long record has millions."""
    texts, text = texts.fill_null("").str.strip_chars().alias("text"), pl.col("text")
    bad = pl.Series(np.zeros(len(texts), np.bool_) if column.invalid is None else column.invalid != 0)
    in_bulk = numeric and not (is_list or style.doubts_points)
    plain = texts.str.contains(r"^-?[0-9]+(?:\.[0-9]+)?$") & in_bulk
    others = {each: as_typed(each, style, numeric=numeric, is_list=is_list) for each in texts.filter(~plain).unique()}
    number, as_it_stands = text, text
    if style.negated:
        number = pl.when(text.str.starts_with("-")).then(text.str.slice(1)).otherwise("-" + text)
        # A bad cell may be a link, whose sign is turned with the rest.
        as_it_stands = text.str.replace(r"^([=＝])\s*", "${1}-").str.replace(r"^([=＝])--", "${1}")
    unit = f" {style.unit.text}".rstrip() if style.unit else ""
    rest = text.replace_strict(list(others), pl.Series(list(others.values()), dtype=pl.String), default=None)
    typed = pl.when(bad).then(as_it_stands).when(plain).then(number + unit).otherwise(rest if others else None)
    return texts.to_frame().select(typed).to_series()
