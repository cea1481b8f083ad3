"""`guiju sweep`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from guiju.api.sizing import SWEEP_ENDINGS, sweep
from guiju.commands import options
from guiju.commands.json_output import print_json
from guiju.engine.saving import check_outputs
from guiju.reports.delivery import endings_of
from guiju.units.messages import Lang


@click.command("sweep")
@click.argument("cases", type=options.PATH)
@click.option("--vary", multiple=True, metavar="VALUES", help="An input and its values; give it once or twice.")
@click.option("--show", multiple=True, metavar="STEP", help="A step to list and plot. By default the utilisation.")
@click.option("--case", multiple=True, metavar="ID", help="Sweep this case. By default all that have the inputs.")
@options.job
@options.output_format
@options.lang
@options.outputs
def command(cases: Path, output_format: str, lang: Lang, outputs: tuple[Path, ...], **given: Any) -> int:
    """Vary one or two inputs, for a table (.csv, .xlsx, .json) and a plot (.png, .svg, .pdf).

    \b
      guiju sweep cases.yaml --vary "h_2 = 80 to 200 mm step 10" --show N_u -o plot.png
      guiju sweep cases.yaml --vary "h_2 = 80 to 200 mm" --vary "concrete = C30, C40" -o table.xlsx

    Exit status: 0, whether or not points fail; 3 if every point is undetermined.
    """
    check_outputs(endings_of(outputs, SWEEP_ENDINGS), [cases])
    swept = sweep(cases, **given)
    swept.write(outputs, lang=lang)
    if output_format == "json":
        print_json(swept._bytes(".json", lang))
    else:
        click.echo(swept.text(lang))
    return swept.exit_status
