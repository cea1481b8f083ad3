"""A review, and whether it still holds for a rule."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from guiju.engine.checking.meaning import meaning_fingerprint
from guiju.engine.checking.model import Rule
from guiju.engine.evaluation.results import Message
from guiju.units.messages import Text


@dataclass(frozen=True)
class Review:
    rule: str
    meaning: str  # the fingerprint of the rule, with all that it uses, when it was compared
    by: str
    edition: str
    date: str
    note: str = ""


@dataclass(frozen=True)
class ReviewState:
    rule: str
    status: Literal["reviewed", "lapsed", "none"]
    reviews: tuple[Review, ...] = ()  # those that hold, or else the last that lapsed

    def describe(self) -> Text:
        who = Text(
            "; ".join(f"{r.by}, against {r.edition}, on {r.date}" for r in self.reviews),
            "；".join(f"{r.by}，对照 {r.edition}，{r.date}" for r in self.reviews),
        )
        if self.status == "reviewed":
            return Text("reviewed by ", "已校核：") + who
        if self.status == "lapsed":
            return (
                Text("review lapsed: the rule has changed since the review by ", "校核已失效，规则在此之后有改动：")
                + who
            )
        return Text("not reviewed", "未经校核")

    @property
    def bars(self) -> tuple[Message, ...]:
        """Why there can be no verdict where a review is demanded; empty if there can."""
        text = Text(f"a review is required; {self.rule}: ", f"要求规则经过校核；{self.rule}：") + self.describe()
        return () if self.status == "reviewed" else (Message("unreviewed", text),)


def review_state(rule: Rule, reviews: Iterable[Review]) -> ReviewState:
    own = [review for review in reviews if review.rule == rule.id]
    meaning = meaning_fingerprint(rule) if own else ""
    if holding := tuple(review for review in own if review.meaning == meaning):
        return ReviewState(rule.id, "reviewed", holding)
    return ReviewState(rule.id, "lapsed" if own else "none", tuple(own[-1:]))
