"""A two-dimensional picture of an embedding."""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import numpy as np

from gosh._errors import InvalidArgumentError, NotFoundError
from gosh._objects import is_missing
from gosh._wire import Floats, Id, id_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CLASSES = 18
_GREY = "#c4c4c4"


def scatter(
    ids: Sequence[Id],
    places: Callable[[Any], Any],
    labels: Any,
    annotate: Iterable[Id] | bool,
    max_points: int,
    seed: int,
    axes: Axes | None,
) -> Axes:
    """See `Embedding.plot`."""
    if find_spec("matplotlib") is None:
        raise ImportError("plot needs matplotlib: pip install matplotlib scikit-learn")
    import matplotlib.pyplot as plt
    from matplotlib.patheffects import withStroke

    if max_points < 1:
        raise InvalidArgumentError(f"max_points must be at least 1, not {max_points}.")
    rows = np.random.default_rng(seed).choice(len(ids), min(len(ids), max_points), replace=False)
    named = (rows if annotate else rows[:0]) if isinstance(annotate, bool) else _rows(ids, annotate)
    given = [] if labels is None else _labels_of(ids, labels)
    labelled = np.flatnonzero([not is_missing(label) for label in given])
    # A few labels are all shown, as a sample would miss most of them.
    rows = np.union1d(np.union1d(rows, named), labelled if len(labelled) <= max_points else named)
    classes = None if labels is None else [given[row] for row in rows]
    points = places(rows)

    if axes is None:
        axes = plt.subplots(figsize=(8, 6), layout="constrained")[1]
    style = {"s": _size(len(rows)), "linewidths": 0, "alpha": 0.85}
    if classes is None:
        axes.scatter(points[:, 0], points[:, 1], **style)  # type: ignore[arg-type]
    else:
        _draw_classes(axes, points, classes, style)
    for row, point in zip(named, points[np.searchsorted(rows, named)], strict=True):
        text = axes.annotate(
            _literal(ids[row]), tuple(point), xytext=(5, 4), textcoords="offset points", fontsize=10
        )
        text.set_path_effects([withStroke(linewidth=2.5, foreground="white")])
    axes.set(xticks=[], yticks=[], frame_on=False)
    axes.margins(0.08)
    return axes


def _size(points: int) -> float:
    return float(np.clip(24_000 / max(points, 1), 8, 70))


def _rows(ids: Sequence[Id], wanted: Iterable[Id]) -> Any:
    row_of = {str(vertex): row for row, vertex in enumerate(ids)}
    try:
        return np.array([row_of[id_text(vertex)] for vertex in wanted], dtype=int)
    except KeyError as error:
        raise NotFoundError(f"There is no vertex {error} to annotate.") from None


def _labels_of(ids: Sequence[Id], labels: Any) -> list[Any]:
    if not hasattr(labels, "items"):
        labels = np.asarray(labels).tolist() if hasattr(labels, "__array__") else list(labels)
        if len(labels) != len(ids):
            raise InvalidArgumentError(f"There are {len(labels)} labels for {len(ids)} vertices.")
        return list(labels)
    by_text = {id_text(vertex): label for vertex, label in labels.items()}
    if not any(str(vertex) in by_text for vertex in ids):
        raise InvalidArgumentError("No key of the labels is a vertex. Index them by id.")
    return [by_text.get(str(vertex)) for vertex in ids]


def project(vectors: Floats, method: str | None, seed: int) -> Any:
    """Returns two coordinates for each vector."""
    if method not in (None, "tsne", "pca"):
        raise InvalidArgumentError(f"method must be tsne or pca, not {method!r}.")
    # A vector's length mostly tells its degree, which would hide the communities.
    unit = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12)
    tsne = method == "tsne" or (method is None and find_spec("sklearn") is not None)
    if tsne and len(unit) > 4 and unit.shape[1] > 2:
        from sklearn.manifold import TSNE

        perplexity = min(30, (len(unit) - 1) / 3)
        return TSNE(perplexity=perplexity, random_state=seed).fit_transform(unit)
    centred = (unit if unit.shape[1] > 2 else vectors).astype(float)
    centred -= centred.mean(axis=0)
    points = centred @ np.linalg.svd(centred, full_matrices=False)[2][:2].T
    return np.pad(points, [(0, 0), (0, 2 - points.shape[1])])


def _draw_classes(axes: Axes, points: Any, labels: list[Any], style: dict[str, Any]) -> None:
    import matplotlib as mpl

    known = [label for label in labels if not is_missing(label)]
    if _are_quantities(known):
        values = [np.nan if is_missing(label) else float(label) for label in labels]
        ramp = mpl.colormaps["viridis"].with_extremes(bad=_GREY)
        drawn = axes.scatter(
            points[:, 0], points[:, 1], c=values, cmap=ramp, plotnonfinite=True, **style
        )
        axes.figure.colorbar(drawn, ax=axes)
        return
    names = np.array([None if is_missing(label) else str(label) for label in labels])
    largest = [name for name, _ in Counter(map(str, known)).most_common(_MOST_CLASSES)]
    missing = np.array([name is None for name in names])
    rest = np.array([name not in largest for name in names]) & ~missing
    # The strong shades first, and without the greys, which mark the rest.
    palette = mpl.colormaps["tab20"]([*range(0, 14, 2), 16, 18, *range(1, 14, 2), 17, 19])
    ordered = sorted(largest, key=lambda name: (len(name) if name.isdigit() else 99, name))
    groups = [
        (name, names == name, colour, 2) for name, colour in zip(ordered, palette, strict=False)
    ]
    greys = [("other", rest, "#8c8c8c", 1), ("no label", missing, _GREY, 0)]
    groups += [group for group in greys if group[1].any()]
    # Labelled points get the room that they would have on their own.
    large = style | {"s": _size(len(known))}
    handles = [
        axes.scatter(*points[chosen].T, color=colour, zorder=layer, **(large if layer else style))
        for _, chosen, colour, layer in groups
    ]
    axes.legend(
        handles,
        [_literal(name) for name, *_ in groups],
        loc="upper left",
        bbox_to_anchor=(1, 1),
        frameon=False,
        markerscale=(50 / large["s"]) ** 0.5,
    )


def _are_quantities(labels: list[Any]) -> bool:
    """Whole numbers are classes, unless they are too many to tell apart by colour."""
    return all(isinstance(label, numbers.Real) for label in labels) and (
        any(label % 1 for label in labels) or len(set(labels)) > _MOST_CLASSES
    )


def _literal(text: object) -> str:
    """Keeps matplotlib from reading dollar signs as mathematics."""
    return str(text).replace("$", r"\$")
