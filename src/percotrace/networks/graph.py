"""A contact network that is given, not drawn."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A simple undirected graph on the vertices 0 to `vertices` − 1.

    `edges` has one row (u, v) with u < v for each edge, and its rows are sorted. Vertices are
    numbered by their sorted labels, so the order of a file's rows changes no result.
    `notes` say how the source was read, and what was merged or dropped. `weights` has a
    positive number for each edge, if the source has any. `ids` has the source's own label of each
    vertex; without it, a vertex's id is its number. `home` says of each edge whether it joins
    housemates, if the source marks any. With `shuffle`, the graph stands for its null model: each
    replicate draws a configuration model with exactly these degrees. Household edges stay as they
    are, and weights are dropped, since they belong to pairs that the shuffle parts.
    """

    vertices: int
    edges: NDArray[np.uint32]
    name: str = "graph"
    notes: tuple[str, ...] = ()
    weights: NDArray[np.float64] | None = None
    ids: NDArray[Any] | None = None
    home: NDArray[np.bool_] | None = None
    shuffle: bool = False

    def __post_init__(self) -> None:
        if self.shuffle:
            object.__setattr__(self, "weights", None)

    def __repr__(self) -> str:
        size = f"{self.vertices:,} vertices, {len(self.edges):,} edges"
        return f"<Graph {self.name!r}: {size}{', shuffled' * self.shuffle}>"

    def degrees(self) -> NDArray[np.int64]:
        """The number of neighbours of each vertex."""
        return np.bincount(self.edges.ravel(), minlength=self.vertices)

    def people(self) -> NDArray[np.object_]:
        """The id of each vertex, as text."""
        ids = np.arange(self.vertices) if self.ids is None else self.ids
        return np.array([str(each) for each in ids.tolist()], dtype=object)
