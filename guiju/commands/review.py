"""`guiju review`."""

from __future__ import annotations

from pathlib import Path

import click

from guiju.api.authoring import review, review_status
from guiju.api.opening import REVIEW_FILE, open_rulebook
from guiju.commands import options
from guiju.units.messages import GuijuError, Lang, Text


@click.command("review")
@click.argument("ids", metavar="[ID]...", nargs=-1)
@click.option("--by", help="Who compared the rule with the printed code.")
@click.option("--edition", help="The edition and printing that it was compared with.")
@click.option("--date", help="When, as 2026-03-31. By default, today.")
@click.option("--note", default="", help="A remark to keep with the review.")
@click.option("--reviews", type=options.PATH, default=REVIEW_FILE, show_default=True, help="The review file.")
@options.rules
@options.lang
def command(
    ids: tuple[str, ...],
    by: str | None,
    edition: str | None,
    date: str | None,
    note: str,
    reviews: Path,
    rules: tuple[Path, ...],
    lang: Lang,
) -> int:
    """Record that a person compared rules, and all that they use, with the printed code.

    Without --by and --edition, say which reviews still hold, and exit with 1 if one does not.
    """
    if by is None and edition is None and date is None and not note:
        states = review_status(ids, reviews=reviews, rules=rules)
        for state in states:
            click.echo(f"{state.rule}: {state.describe().say(lang)}")
        return int(any(state.status != "reviewed" for state in states))
    if not (ids and by and edition):
        raise GuijuError(
            Text("a review needs a rule id, --by and --edition", "记录校核须给出规则编号、--by 和 --edition")
        )
    rulebook = open_rulebook(rules)
    for added in review(ids, by=by, edition=edition, date=date, note=note, reviews=reviews, rules=rules):
        text = Text(f"{added.rule}: recorded in {reviews}", f"{added.rule}：已记入 {reviews}")
        if used := ", ".join(sorted({part.rule for part in rulebook.rule(added.rule).parts.values()})):
            text += Text(f"; the review covers its use of {used}", f"；本次校核包括其引用的 {used}")
        click.echo(text.say(lang))
    return 0
