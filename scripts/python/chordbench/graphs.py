"""Graphs between Python and the library."""

import contextlib
import ctypes
import operator
import struct
import sys
import warnings
from array import array
from collections.abc import Callable, Collection, Iterable, Mapping, MappingView, Sequence, Set
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_HALF_UP, Context, Decimal
from itertools import chain, repeat
from typing import Any, TypeVar

from .errors import CheckError, InputError, NotChordalError, require
from .library import CGraph, call, library

T = TypeVar("T")
MAX_WEIGHT_DECIMALS = 18  # as in the library's readers
MAX_WEIGHT = 1 << 63
# The caller's decimal context may round. With no traps, what is no number becomes NaN.
EXACT = Context(MAX_PREC, ROUND_HALF_UP, MIN_EMIN, MAX_EMAX, traps=[])


class Graph(dict[Any, set[Any]]):
    """A graph without networkx: each node's set of neighbours, and `weights` by node."""

    def __init__(self, edges: Iterable[Sequence[Any]] = (),
                 weights: Mapping[Any, Any] | None = None) -> None:
        self.weights = {} if weights is None else dict(weights)
        super().__init__((node, set()) for node in self.weights)
        for u, v in edges:
            self.setdefault(u, set()).add(v)
            self.setdefault(v, set()).add(u)
            self.weights.setdefault(u, 1)
            self.weights.setdefault(v, 1)

    # dict's own versions of these would return a dict, and so lose the weights.

    def copy(self) -> "Graph":
        twin = Graph()
        twin.update(self)
        return twin

    def __or__(self, other: Any) -> Any:
        return self.copy().__ior__(other)

    def __ror__(self, other: Any) -> Any:
        return Graph().__ior__(other).__ior__(self)

    def __ior__(self, other: Any) -> Any:
        self.update(other)
        return self

    def update(self, *others: Any, **more: Any) -> None:
        for node, neighbors in dict(*others, **more).items():
            self[node] = set(neighbors)
        for other in others:
            self.weights.update(getattr(other, "weights", {}))


def networkx_graph(edges: Iterable[Sequence[Any]], weights: Mapping[Any, Any]) -> Any:
    graph = sys.modules["networkx"].Graph()
    graph.add_nodes_from((node, {"weight": weight}) for node, weight in weights.items())
    graph.add_edges_from(edges)
    return graph


GraphMaker = Callable[[Iterable[Sequence[Any]], Mapping[Any, Any]], Any]


def graph_maker(networkx: bool) -> GraphMaker:
    if not networkx:
        return Graph
    require("networkx", "pass networkx=False for a chordbench.Graph")
    return networkx_graph


def from_units(units: int, decimals: int) -> int | float:
    scale: int = 10**decimals
    return units / scale if decimals else units


def to_python(graph: CGraph, nodes: Sequence[Any], make: GraphMaker) -> Any:
    first, neighbors = graph.first[:graph.n + 1], graph.neighbors[:2 * graph.m]
    edges = ((nodes[u], nodes[v]) for u in range(graph.n)
             for v in neighbors[first[u]:first[u + 1]] if u < v)
    weights = map(from_units, graph.weights[:graph.n], repeat(graph.weight_decimals))
    return make(edges, dict(zip(nodes, weights)))


def exact_weight(node: Any, weight: Any) -> Decimal:
    """A float counts as the decimal that Python prints for it."""
    exact = Decimal(str(weight), EXACT)
    if exact.is_finite() and 0 <= exact < MAX_WEIGHT:
        return exact
    raise InputError(f"node {node!r} has the weight {weight!r}; expected a non-negative number "
                     "below 2^63")


def to_units(nodes: Sequence[Any], weights: Sequence[Any], most: int | None) -> tuple[bytes, int]:
    """The weights as int64 multiples of 10^-decimals, and those decimals."""
    layout = f"{len(weights)}q"
    try:
        if min(weights, default=0) >= 0:
            return struct.pack(layout, *weights), 0
    except (struct.error, TypeError):
        pass  # not all are small whole numbers
    exact = list(map(exact_weight, nodes, weights))
    decimals = max(0, *(-int(weight.normalize(EXACT).as_tuple().exponent) for weight in exact))
    decimals = decimals if most is None else min(decimals, most)
    if decimals <= MAX_WEIGHT_DECIMALS:
        units = [int(EXACT.to_integral_value(EXACT.scaleb(weight, decimals))) for weight in exact]
        if sum(units) < MAX_WEIGHT:
            return struct.pack(layout, *units), decimals
    raise InputError(f"with {decimals} decimals, the sum of the weights does not fit 63 bits; "
                     "pass weight_decimals=N to round them")


def has_edge_weights(neighbors: Sequence[Any], multigraph: bool) -> bool:
    """No Python code runs for an edge."""
    values = operator.methodcaller("values")
    attributes = chain.from_iterable(map(values, neighbors))
    if multigraph:
        attributes = chain.from_iterable(map(values, attributes))
    return any(map(operator.contains, filter(None, attributes), repeat("weight")))


def networkx_weights(graph: Any, neighbors: Sequence[Any], weight: str) -> list[Any]:
    """Unit weights are taken in silence only where the graph shows no sign of others."""
    attributes = [data for _, data in graph.nodes.data()]
    if attributes and not any(map(operator.contains, attributes, repeat(weight))):
        names = sorted({str(name) for data in attributes for name in data})
        if weight != "weight" or any(name.lower().startswith("weight") for name in names):
            raise InputError(f"no node has the attribute {weight!r}; they have {names or 'none'}. "
                             "Name one with weight=, or pass weight=None for unit weights")
        if has_edge_weights(neighbors, graph.is_multigraph()):
            warnings.warn("chordbench weighs nodes, and ignores the weights of this graph's edges; "
                          "every node weighs 1. Pass weight=None if that is meant", stacklevel=5)
    return [data.get(weight, 1) for data in attributes]


def unpack(graph: Any, weight: str | None) -> tuple[list[Any], list[Collection[Any]], list[Any]]:
    """The nodes, with the neighbours and the weight of each."""
    if not hasattr(graph, "adjacency") and not isinstance(graph, Mapping):
        raise TypeError("expected a networkx graph, or a dict of each node's neighbours, not "
                        f"{type(graph).__name__}; chordbench.read reads a file")
    nodes, lists = list(graph), graph if isinstance(graph, Mapping) else dict(graph.adjacency())
    neighbors = list(map(lists.__getitem__, nodes))
    if weight is None:
        return nodes, neighbors, [1] * len(nodes)
    if not isinstance(graph, Mapping):
        return nodes, neighbors, networkx_weights(graph, neighbors, weight)
    if weight != "weight":
        raise InputError(f"a dict has no attribute {weight!r}; chordbench.Graph(edges, weights) "
                         "is a dict with weights")
    return nodes, neighbors, list(map(getattr(graph, "weights", {}).get, nodes, repeat(1)))


def pack_numbers(nodes: list[Any], ends: tuple[Any, ...]) -> bytes:
    """The vertex number of each end, as int32. Nodes that are their own numbers need no lookup."""
    pack, numbers = struct.Struct(f"{len(ends)}i").pack, range(len(nodes))
    if nodes == list(numbers):
        with contextlib.suppress(struct.error):  # 1.0 equals 1, but does not pack
            return pack(*ends)
    number_of = dict(zip(nodes, numbers))
    try:
        # itemgetter is the quickest lookup, but returns a tuple only for several keys.
        return pack(*(operator.itemgetter(*ends)(number_of) if len(ends) > 1
                      else map(number_of.__getitem__, ends)))
    except KeyError as missing:
        raise InputError(f"the neighbour {missing} is not a node of the graph") from None


def edge_array(nodes: list[Any], neighbors: Sequence[Collection[Any]]) -> "array[int]":
    """cb_edge pairs, one for each entry of the lists. No Python code runs for an edge."""
    ends = tuple(chain.from_iterable(neighbors))
    starts = map(operator.mul, map(struct.Struct("i").pack, range(len(nodes))), map(len, neighbors))
    edges = array("i", [0]) * (2 * len(ends))
    edges[0::2] = array("i", b"".join(starts))
    edges[1::2] = array("i", pack_numbers(nodes, ends))
    return edges


class OwnedGraph:
    """A cb_graph, freed with this object."""

    def __init__(self) -> None:
        self.c = CGraph()
        self._free = library().cb_graph_free

    def __del__(self) -> None:
        if hasattr(self, "_free"):
            self._free(self.c)


class ConvertedGraph(OwnedGraph):
    """The caller's graph in the library, where vertex v is nodes[v]."""

    def __init__(self, graph: Any, weight: str | None, weight_decimals: int | None) -> None:
        super().__init__()
        if weight_decimals is not None and weight_decimals < 0:
            raise InputError(f"weight_decimals must be 0 or more, not {weight_decimals}")
        self.nodes, neighbors, weights = unpack(graph, weight)
        edges = edge_array(self.nodes, neighbors)
        units, decimals = to_units(self.nodes, weights, weight_decimals)
        call("cb_graph_from_edges", len(self.nodes), edges.buffer_info()[0], len(edges) // 2,
             self.c)
        ctypes.memmove(self.c.weights, units, len(units))
        self.c.weight_decimals = decimals
        if any(map(operator.contains, neighbors, self.nodes)):
            warnings.warn("chordbench ignores the graph's loops", stacklevel=3)

    def naming_nodes(self, action: Callable[[], T], failure: type[NotChordalError | CheckError]
                     ) -> T:
        """Labels cost more than the graph, so they are added only to repeat a failure that names
        vertices, and that takes linear time."""
        try:
            return action()
        except failure:
            labels = (str(node).encode(errors="replace") for node in self.nodes)
            call("cb_graph_set_labels", self.c, (ctypes.c_char_p * len(self.nodes))(*labels))
        return action()


def color_list(colors: Any, nodes: Sequence[Any]) -> list[int]:
    """Colours by node, or in the nodes' order, as a list with 0 for each node left out."""
    if hasattr(colors, "items"):  # a dict, or a pandas Series
        by_node = dict(colors.items())
        for stranger in by_node.keys() - nodes:
            raise InputError(f"{stranger!r} has a colour, but is not a node of the graph")
        if len(by_node) != len(colors):
            raise InputError("a node has two colours")
        colors = [by_node.get(node, 0) for node in nodes]
    elif isinstance(colors, (Set, MappingView)):
        raise InputError(f"a {type(colors).__name__} does not say which node has which colour; "
                         "give a dict of each node's colour")
    elif list(nodes) != (numbers := list(range(len(nodes)))) and set(nodes) == set(numbers):
        raise InputError("the nodes are numbers out of order, so a list of colours could be by "
                         "number or by position; give a dict of each node's colour")
    try:
        listed = array("i", list(colors)).tolist()
    except (TypeError, OverflowError) as cause:
        raise InputError(f"expected a whole number as each node's colour: {cause}") from None
    if len(listed) != len(nodes):
        raise InputError(f"there are {len(listed)} colours for {len(nodes)} nodes")
    return listed
