"""Studies and section forces as CSV that Excel opens."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from guiju.analysis.export import result_data
from guiju.analysis.results import FrameResult
from guiju.analysis.studies import Study, study_rows, with_unit

_PLACE = ("along", "x", "y")


def studies_csv(studies: Mapping[str, Study]) -> bytes:
    """A row for each run. A value that a study does not vary is left blank."""
    rows = []
    for name, study in studies.items():
        head = [with_unit(path, series.unit.text) for path, series in study.columns.items()]
        rows += [{"study": name, **dict(zip(head, row, strict=True))} for row in study_rows(study)]
    results = {with_unit(path, each.unit.text) for study in studies.values() for path, each in study.results.items()}
    return _csv(sorted(_keys(rows), key=lambda key: key in results), rows)


def stations_csv(result: FrameResult) -> bytes:
    """A row for each station under each load, and under each extreme of a moving one."""
    rows = list(_station_rows(result))
    return _csv(_keys(rows), rows)


def _station_rows(result: FrameResult) -> Iterator[dict[str, Any]]:
    data, named = result_data(result), {index: name for name, index in reversed(list(result.sections.items()))}
    place = {key: data["stations"][key] for key in _PLACE}
    for load, state in data["at_stations"].items():
        for extreme, values in ({"": state} if "M" in state else state).items():
            columns = {
                with_unit(key, each["unit"]) if isinstance(each, dict) else key: (
                    each["value"] if isinstance(each, dict) else each
                )
                for key, each in (place | values).items()
            }
            for index, member in enumerate(result.stations.member):
                head = {"load": load, "extreme": extreme, "member": member, "section": named.get(index)}
                yield head | {key: column[index] for key, column in columns.items()}


def _keys(rows: Iterable[Mapping[str, Any]]) -> list[str]:
    return list(dict.fromkeys(key for row in rows for key in row))


def _csv(head: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_inert, head))
    writer.writerows([_inert(row.get(key)) for key in head] for row in rows)
    # Without the mark, Excel on a Chinese Windows reads UTF-8 as GBK.
    return text.getvalue().encode("utf-8-sig")


def _inert(cell: Any) -> Any:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
