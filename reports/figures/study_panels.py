"""Parameter studies laid out as panels, with their labels in the reader's language."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from guiju.analysis.studies import Series, Study, cell_text, path_words, with_unit
from guiju.reports.figures.plots import render_figure
from guiju.reports.figures.study_plots import Panel, study_figure
from guiju.units.messages import Lang, Text


def plot_studies(studies: Collection[Study], title: Text, kind: str, lang: Lang) -> bytes:
    panels = [panel for study in studies for panel in _panels(study, lang)]
    notes = dict.fromkeys(study.note.say(lang) for study in studies if study.note)
    return render_figure(study_figure(panels, title.say(lang), "\n".join(notes)), kind)


def _panels(study: Study, lang: Lang) -> Iterator[Panel]:
    """With curves, a panel for each result; otherwise results of one unit share a panel."""
    name, across = next(iter(study.vary.items()))
    title, x_label, x = study.title.say(lang), _label(path_words(name, lang), across), across.plain()
    if study.curves:
        name, family = next(iter(study.curves.items()))
        labels = [cell_text(value) for value in family.plain()]
        for path, result in study.results.items():
            lines = tuple(zip(labels, result.plain(), strict=True))
            legend = _label(path_words(name, lang), family)
            yield Panel(title, x_label, _label(path_words(path, lang), result), x, lines, legend)
        return
    for unit in dict.fromkeys(result.unit for result in study.results.values()):
        group = [(path_words(path, lang), result) for path, result in study.results.items() if result.unit == unit]
        shared = [word for word in group[0][0] if all(word in words for words, _ in group)]
        lines = tuple((" · ".join(w for w in words if w not in shared), each.plain()[0]) for words, each in group)
        yield Panel(title, x_label, _label(shared, group[0][1]), x, lines)


def _label(words: list[str], series: Series) -> str:
    return with_unit(" · ".join(words), series.unit.pretty).strip()
