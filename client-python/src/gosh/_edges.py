"""Python's many ways to hold edges, brought into one: columns."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from gosh._downloads import Edges
from gosh._errors import InvalidArgumentError
from gosh._objects import is_instance, is_sparse
from gosh._options import ReadOptions
from gosh._tables import Table, as_table, of_records, of_rows
from gosh._wire import IdArray, float_array, id_array

_EDGES_AT_ONCE = 1 << 16


def sided_ids(vertices: Mapping[str, Iterable[Any]]) -> IdArray:
    """Returns the stored ids of a bipartite graph's vertices, given as own ids for each side."""
    return id_array(
        f"{side}:{vertex}" for side, ids in vertices.items() for vertex in id_array(ids).tolist()
    )


def own_vertices(graph: Any, options: ReadOptions) -> IdArray | None:
    """Returns the vertices, in order, of a graph that lists them apart from its edges."""
    bipartite = options.get("bipartite")
    if is_sparse(graph):
        if bipartite:
            return sided_ids({"left": range(graph.shape[0]), "right": range(graph.shape[-1])})
        return id_array(np.arange(graph.shape[0]))
    if hasattr(graph, "edge_index") and not bipartite:
        return id_array(np.arange(graph.num_nodes))
    if not _is_graph(graph):
        return None
    ids = id_array(_nodes(graph))
    if len(set(ids.tolist())) < len(ids):
        raise InvalidArgumentError("Two nodes have the same text, as 1 and '1' do. Relabel them.")
    if bipartite:
        sides = _sides(graph).values()
        return id_array(f"{side}:{node}" for side, node in zip(sides, ids.tolist(), strict=True))
    return ids


def is_directed(graph: Any) -> bool | None:
    """Returns the direction that a graph of NetworkX or igraph has of itself."""
    return bool(graph.is_directed()) if _is_graph(graph) else None


def has_sides(graph: Any) -> bool | None:
    """Returns False for a graph whose edges name their ends in no order that says a side."""
    if not _is_graph(graph) or graph.is_directed():
        return None
    if is_instance(graph, "networkx", "Graph"):
        marks = {side for _, side in graph.nodes(data="bipartite")}
    else:
        marks = set(graph.vs["type"]) if "type" in graph.vs.attributes() else set()
    return None if marks == {0, 1} else False


def edge_columns(graph: Any, options: ReadOptions) -> Table | Iterator[Edges]:
    """Returns anything but a file as a table if it names its columns, or else as edges."""
    marks = {role: options.get(f"{role}_column") for role in ("time", "relation")}
    marked = [name for name in marks.values() if name is not None and name is not False]
    if isinstance(graph, Edges) and (table := graph._table()) is not None:
        return table
    if _is_graph(graph) and marked:
        return _with_attributes(graph, marked, options)
    if is_instance(graph, "networkx", "Graph"):
        return _from_networkx(graph, options)
    if is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph, options)
    if is_sparse(graph):
        return iter([_from_sparse(graph, options)])
    if (table := as_table(graph, options.get("matrix"))) is not None:
        return table
    if hasattr(graph, "edge_index"):  # PyTorch Geometric's Data
        weights = getattr(graph, "edge_weight", None)
        sources, targets = _array(graph.edge_index)
        return iter(
            [_columns(sources, targets, None if weights is None else _array(weights), options)]
        )
    if hasattr(graph, "__array__") and not marked:
        return _from_array(_array(graph), options, is_instance(graph, "torch", "Tensor"))
    if not isinstance(graph, Iterable) or isinstance(graph, bytes | dict):
        raise TypeError(
            f"Cannot take edges from a {type(graph).__name__}. Give a path, an array, a data "
            "frame, a sparse matrix, a graph of NetworkX or igraph, or an iterable of pairs, "
            "such as a dict's items()."
        )
    rows = iter(_without_keys(graph))
    first = list(itertools.islice(rows, 1))
    table = of_records(first[0], rows, graph) if first else None
    if table is None and marked and first:
        return _numbered(first[0], rows)
    return _from_rows(itertools.chain(first, rows), options) if table is None else table


def _numbered(first: Any, others: Iterator[Any]) -> Table:
    """Returns plain rows as a table whose columns are numbered from 0."""
    labels: list[Any] = list(range(max(_width(first), 0)))
    table = of_rows(labels, itertools.chain([first], others))
    table.of_records = False
    return table


def _with_attributes(graph: Any, names: list[Any], options: ReadOptions) -> Table:
    """Returns a graph's edges with the attributes that hold their times and relations."""
    if is_instance(graph, "networkx", "Graph"):
        edges = list(graph.edges(data=True))
    else:
        nodes = _nodes(graph)
        edges = [(nodes[edge.source], nodes[edge.target], edge.attributes()) for edge in graph.es]
    weight = options.get("weight_column") or "weight"
    names = names + [weight] * any(weight in values for _, _, values in edges)
    for name in names:
        if edges and not any(name in values for _, _, values in edges):
            raise InvalidArgumentError(f"No edge has the attribute {name!r}.")
    rows = ((source, target, *map(values.get, names)) for source, target, values in edges)
    table = of_rows(["source", "target", *names], iter(_oriented(graph, rows, options)))
    table.of_records = False
    return table


def _is_graph(graph: Any) -> bool:
    return is_instance(graph, "networkx", "Graph") or is_instance(graph, "igraph", "Graph")


def _nodes(graph: Any) -> list[Any]:
    if is_instance(graph, "networkx", "Graph"):
        return list(graph)
    return list(graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount()))


def _array(values: Any) -> Any:
    return np.asarray(values.detach().cpu() if is_instance(values, "torch", "Tensor") else values)


def _without_keys(edges: Iterable[Any]) -> Iterable[Any]:
    """A multigraph's views number parallel edges in the place where a weight would stand."""
    views = "networkx.classes.reportviews"
    if is_instance(edges, views, "OutMultiEdgeView") or (
        is_instance(edges, views, "OutMultiEdgeDataView") and getattr(edges, "keys", False)
    ):
        return ((source, target, *rest) for source, target, _, *rest in edges)
    return edges


def _columns(sources: Any, targets: Any, weights: Any, options: ReadOptions) -> Edges:
    if weights is None and options.get("weighted"):
        raise InvalidArgumentError("weighted=True, but these edges have no weights.")
    weighted = weights is not None and options.get("weighted") is not False
    return Edges(
        id_array(sources), id_array(targets), float_array(weights, "weights") if weighted else None
    )


def _from_networkx(graph: Any, options: ReadOptions) -> Iterator[Edges]:
    chosen = options.get("weight_column")
    attribute = "weight" if chosen is None else chosen
    if any(weight is not None for _, _, weight in graph.edges(data=attribute)):
        rows = graph.edges(data=attribute, default=np.nan)
    elif chosen is None:
        rows = graph.edges()
    else:
        raise InvalidArgumentError(f"No edge has the attribute {chosen!r}.")
    return _from_rows(_oriented(graph, rows, options), options)


def _from_igraph(graph: Any, options: ReadOptions) -> Iterator[Edges]:
    chosen, nodes = options.get("weight_column"), _nodes(graph)
    attribute = "weight" if chosen is None else chosen
    rows: Iterable[tuple[Any, ...]] = ((nodes[u], nodes[v]) for u, v in graph.get_edgelist())
    if attribute in graph.es.attributes():
        weights = (np.nan if weight is None else weight for weight in graph.es[attribute])
        rows = ((*ends, weight) for ends, weight in zip(rows, weights, strict=True))
    elif chosen is not None:
        raise InvalidArgumentError(f"No edge has the attribute {chosen!r}.")
    return _from_rows(_oriented(graph, rows, options), options)


def _sides(graph: Any) -> dict[Any, str]:
    """Reads the attribute that each library's own functions for bipartite graphs set."""
    if is_instance(graph, "networkx", "Graph"):
        name, sides = "bipartite", dict(graph.nodes(data="bipartite"))
    else:
        types = (vertex.attributes().get("type") for vertex in graph.vs)
        name, sides = "type", dict(zip(_nodes(graph), types, strict=True))
    for node, side in sides.items():
        if side not in (0, 1):
            raise InvalidArgumentError(
                f"With bipartite=True each node needs the attribute {name!r}, 0 for the left "
                f"side or 1 for the right, but node {node!r} has {side!r}."
            )
    return {node: "right" if side else "left" for node, side in sides.items()}


def _oriented(graph: Any, rows: Iterable[Any], options: ReadOptions) -> Iterable[Any]:
    declared = options.get("bipartite")
    marked = declared is None and not graph.is_directed() and has_sides(graph) is None
    return _left_first(graph, rows, bool(declared)) if declared or marked else rows


def _left_first(graph: Any, rows: Iterable[Any], strict: bool) -> Iterator[tuple[Any, ...]]:
    sides = _sides(graph)
    for source, target, *rest in rows:
        if strict and sides[source] == sides[target]:
            raise InvalidArgumentError(
                f"The edge from {source!r} to {target!r} lies within the {sides[source]} side."
            )
        yield (source, target, *rest) if sides[source] == "left" else (target, source, *rest)


def _from_sparse(adjacency: Any, options: ReadOptions) -> Edges:
    bipartite = options.get("bipartite")
    if not bipartite and adjacency.shape != (adjacency.shape[0],) * 2:
        raise InvalidArgumentError(
            f"An adjacency matrix must be square, not {adjacency.shape}. If its rows and columns "
            "are two sides, such as users and items, pass bipartite=True."
        )
    rows = adjacency.tocsr()
    if (
        rows.dtype.kind == "f" and np.isnan(rows.data).any()
    ):  # As a pivot has where it has no value.
        rows = rows.copy()
        rows.data[np.isnan(rows.data)] = 0
    entries = rows.tocoo()
    kept = entries.data != 0
    if not bipartite and not options.get("directed") and (rows != rows.T).nnz == 0:
        # Both halves would make every edge a duplicate, and double its weight.
        kept &= entries.row <= entries.col
    weights = entries.data[kept]
    if np.all(weights == 1) and not options.get("weighted"):
        weights = None
    return _columns(entries.row[kept], entries.col[kept], weights, options)


def _from_array(array: Any, options: ReadOptions, is_tensor: bool) -> Iterator[Edges]:
    two_rows = array.ndim == 2 and len(array) == 2 and array.dtype.kind in "iu"
    if array.size == 0 or (array.ndim == 1 and array.dtype == object):
        yield from _from_rows(array, options)
    elif two_rows and (is_tensor or (array.shape[1] > 3 and array.max() > 1)):
        yield _columns(array[0], array[1], None, options)  # An edge_index
    elif array.ndim == 2 and array.shape[1] in (2, 3):
        weights = array[:, 2] if array.shape[1] == 3 else None
        yield _columns(array[:, 0], array[:, 1], weights, options)
    else:
        raise InvalidArgumentError(
            f"An array of edges has 2 columns, or 3 with weights, not shape {array.shape}. Give "
            "an edge index as array.T, and an adjacency matrix as scipy.sparse.csr_array(array)."
        )


def _from_rows(edges: Iterable[Any], options: ReadOptions) -> Iterator[Edges]:
    remaining, done, width = iter(edges), 0, 0
    weighted: bool | None = None
    while rows := list(itertools.islice(remaining, _EDGES_AT_ONCE)):
        width = width or _width(rows[0])
        for number, row in enumerate(rows, done + 1):
            if _width(row) != width or width not in (2, 3):
                raise InvalidArgumentError(
                    f"Edge {number} is {row!r:.80}. The edges must all be (source, target), or "
                    "all be (source, target, weight)."
                )
        sources, targets, *rest = zip(*rows, strict=True)
        weights = _weights(rest[0], bool(weighted)) if rest else None
        if weighted is False and weights is not None and options.get("weighted") is not False:
            raise InvalidArgumentError(f"Only edges after the first {done} have a weight.")
        weighted = weights is not None
        done += len(rows)
        yield _columns(sources, targets, weights, options)


def _width(row: Any) -> int:
    if type(row) is tuple:
        return len(row)
    return -1 if isinstance(row, str | bytes | Mapping) or not hasattr(row, "__len__") else len(row)


def _weights(values: Sequence[Any], expected: bool) -> Sequence[Any] | None:
    """Takes numbers as they are, and the weights out of NetworkX's attribute dictionaries."""
    if not isinstance(values[0], Mapping):
        return values
    if expected or any("weight" in attributes for attributes in values):
        return [attributes.get("weight", np.nan) for attributes in values]
    return None
