"""What `evaluate` tells."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any

from gosh import _html
from gosh.v1 import embedding_pb2

_METHODS = {
    "gosh": "Gosh",
    "popularity": "popularity",
    "three_step_walk": "three-step walk",
    "popular_lately": "popular lately",
    "own_history": "own history",
}


@dataclass(frozen=True)
class RankingQuality:
    """How well lists find the held-out edges, as means over the vertices, in percent."""

    recall: float
    ndcg: float
    recall_error: float = 0


@dataclass(frozen=True, repr=False)
class RankingEvaluation:
    """Gosh's first `k` recommendations for some vertices, beside those of baselines.

    `popular_lately` needs times, and `own_history` repeats. `recall_error` is a standard error.
    """

    k: int
    queries: int
    gosh: RankingQuality
    popularity: RankingQuality
    three_step_walk: RankingQuality
    popular_lately: RankingQuality | None = None
    own_history: RankingQuality | None = None

    def __repr__(self) -> str:
        rows = (
            f"{name:<16}{way.recall:7.2f}{way.ndcg:7.2f}{way.recall_error:7.2f}"
            for name, way in self._ways()
        )
        return "\n".join([f"{f'at {self.k}':<16} recall   ndcg     +-", *rows])

    def _repr_html_(self) -> str:
        rows = (
            (_METHODS[name], f"{way.recall:.2f} ± {way.recall_error:.2f}", f"{way.ndcg:.2f}")
            for name, way in self._ways()
        )
        return _html.table(f"{self.k} recommendations, in percent", rows, ["", "recall", "NDCG"])

    def _ways(self) -> list[tuple[str, RankingQuality]]:
        return [(name, way) for name in _METHODS if (way := getattr(self, name)) is not None]


@dataclass(frozen=True)
class FactQuality:
    """How high the held-out ends of facts are ranked when other true ends are skipped, in percent.

    `commonest` has the same figures for the commonest ends of each relation.
    """

    mrr: float
    mrr_error: float
    hits_at_1: float
    hits_at_10: float
    answers: int
    commonest: FactQuality | None = None


@dataclass(frozen=True, repr=False)
class Evaluation:
    """How well held-out edges are predicted, in percent. A figure that was not measured is None.

    `split` says which edges those were. `degree_auc` is what the degrees alone give, and
    `unknown_share` the held-out events that came from vertices without any before. In a graph with
    relations, `facts` is of all of them and `relations` of each.
    """

    auc: float | None
    two_hop_auc: float | None
    micro_f1: float | None
    macro_f1: float | None
    train_edges: int
    test_edges: int
    ranking: RankingEvaluation | None = None
    fitted_labels: int = 0
    tested_labels: int = 0
    split: str = ""
    auc_error: float | None = None
    degree_auc: float | None = None
    unknown_share: float | None = None
    facts: FactQuality | None = None
    relations: dict[str, FactQuality] = field(default_factory=dict, hash=False)

    def __repr__(self) -> str:
        values = ((each.name, getattr(self, each.name)) for each in fields(self))
        figures = [f"{name}={value:.2f}" for name, value in values if isinstance(value, float)]
        figures += [] if self.facts is None else [f"mrr={self.facts.mrr:.2f}"]
        table = "" if self.ranking is None else f"\n{self.ranking}"
        return f"<Evaluation: {', '.join(figures)}{self._protocol()}{table}>"

    def _protocol(self) -> str:
        counts = f" (F1 fitted to {self.fitted_labels:,} labels, tested on {self.tested_labels:,})"
        return (f", on {self.split}" if self.split else "") + (counts if self.fitted_labels else "")

    def _repr_html_(self) -> str:
        figures = {
            "AUC": self.auc,
            "its standard error": self.auc_error,
            "AUC of the degrees alone": self.degree_auc,
            "two-hop AUC": self.two_hop_auc,
            "events from unknown vertices": self.unknown_share,
            "micro-F1": self.micro_f1,
            "macro-F1": self.macro_f1,
        }
        rows = ((name, f"{value:.2f}") for name, value in figures.items() if value is not None)
        html = _html.table(f"Evaluation, in percent{self._protocol()}", rows)
        if self.facts is not None:
            ranks = (
                [name, *(f"{x:.2f}" for x in (of.mrr, of.hits_at_1, of.hits_at_10, plain.mrr))]
                for name, of in [("all", self.facts), *self.relations.items()]
                for plain in [of.commonest or of]
            )
            html += _html.table(
                "Facts", ranks, ["", "MRR", "at 1", "at 10", "MRR of the commonest"]
            )
        return html + ("" if self.ranking is None else self.ranking._repr_html_())


def evaluation(message: embedding_pb2.Evaluation) -> Evaluation:
    def figure(name: Any) -> float | None:
        return getattr(message, name) if message.HasField(name) else None

    facts = [_facts(of.gosh, of, _facts(of.commonest, of)) for of in message.facts]
    return Evaluation(
        auc=figure("auc"),
        two_hop_auc=figure("two_hop_auc"),
        micro_f1=figure("micro_f1"),
        macro_f1=figure("macro_f1"),
        train_edges=message.train_edge_count,
        test_edges=message.test_edge_count,
        fitted_labels=message.fitted_label_count,
        tested_labels=message.tested_label_count,
        ranking=_ranking(message.ranking) if message.HasField("ranking") else None,
        split=message.split,
        auc_error=figure("auc_error"),
        degree_auc=figure("degree_auc"),
        unknown_share=figure("unknown_share"),
        facts=facts[0] if facts else None,
        relations={of.relation: facts[at] for at, of in enumerate(message.facts) if at > 0},
    )


def _ranking(message: embedding_pb2.RankingEvaluation) -> RankingEvaluation:
    ways = {
        named.name: RankingQuality(way.recall, way.ndcg, way.recall_error)
        for named, way in message.ListFields()
        if named.name in _METHODS
    }
    return RankingEvaluation(message.k, message.query_count, **ways)


def _facts(
    ranks: embedding_pb2.Ranks,
    of: embedding_pb2.FactEvaluation,
    commonest: FactQuality | None = None,
) -> FactQuality:
    figures = (ranks.mrr, ranks.mrr_error, ranks.hits_at_one, ranks.hits_at_ten)
    return FactQuality(*figures, of.answer_count, commonest)
