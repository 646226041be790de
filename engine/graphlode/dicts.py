"""The plain dicts that answers hand out, and names for those whose keys depend on the data."""

from typing import Any, NotRequired, TypedDict

Cells = dict[str, Any]
"""One node's or one row's values, by their columns' names."""
JsonObject = dict[str, Any]
"""Plain values, as JSON is read into or written from."""
Keywords = dict[str, Any]
"""The options of a call, under their names in Python."""


class IndexCost(TypedDict):
    """What the index of one depth holds, and what it took to build."""

    d: int
    bytes: int
    seconds: float
    metapaths: int
    metapaths_left_out: int


class Stats(TypedDict, total=False):
    """The work that a search did. Each mode's page of the docs says what its keys count."""

    seconds: float
    # Match.
    approaches: list[str]
    steps: int
    partial_grown: int
    partial_kept: int
    partial_pruned: int
    matches_scored: int
    filter_seconds: float
    candidates: dict[str, dict[str, int]]
    candidates_before: int
    candidates_after: int
    edges_listed: int
    edges_visited: int
    edges_never_visited: int
    pruned_by_path_bound: int
    grown_by_size: list[int]
    tightenings: int
    cycle_passes: int
    siftings: int
    wagers: int
    wagers_lost: int
    lookahead_batches: int
    index: IndexCost
    """Added by the app."""
    # Match on a cluster.
    shares: int
    slices: int
    slices_searched: int
    # Near match.
    searches: int
    similarity: str
    similarity_seconds: float
    guided_seconds: float
    # Like this, beside `edges_listed` and `matches_scored`.
    boxes_scanned: int
    beams: int
    edges_kept: int


class RelationshipDict(TypedDict):
    feature: str
    text: str
    agrees: bool


class EdgeDict(TypedDict):
    source: str
    target: str
    label: str | None
    weight: float
    measure: NotRequired[float]
    rows: NotRequired[int]
    attributes: NotRequired[Cells]
    time: NotRequired[str | float]
    end_time: NotRequired[str | float]
    # Like this.
    similarity: NotRequired[float | None]
    agrees: NotRequired[list[str]]
    differs: NotRequired[list[str]]
    relationships: NotRequired[list[RelationshipDict]]
    # Connect.
    strength: NotRequired[float | None]
    backbone: NotRequired[bool]


class InnerNodeDict(TypedDict):
    id: str
    name: str
    edge: int
    """The position of its path among the pattern's edges."""


class MatchDict(TypedDict):
    rank: int
    score: float | None
    nodes: dict[str, str]
    names: dict[str, str]
    edges: list[EdgeDict]
    inner: NotRequired[list[InnerNodeDict]]
    # Near match.
    missing: NotRequired[list[list[str]]]
    bridges: NotRequired[list[list[str]]]
    summary: NotRequired[str]
    approximate: NotRequired[bool]
    # Like this.
    reasons: NotRequired[list[str]]
    members: NotRequired[dict[str, list[RelationshipDict]]]


class Notes(TypedDict, total=False):
    """What a result and a table say only where there is something to say."""

    events_column: str
    warnings: list[str]


class Returned(TypedDict, total=False):
    """What RETURN asked for."""

    columns: list[str]
    rows: list[list[Any]]


class ResultDict(Notes, Returned):
    complete: bool
    events: bool
    stats: Stats
    matches: list[MatchDict]
    # Near match.
    approximate: NotRequired[bool]
    note: NotRequired[str]
    # Like this.
    example: NotRequired[MatchDict]
    feature_weights: NotRequired[dict[str, float]]
    chi_square: NotRequired[dict[str, float]]
    notes: NotRequired[list[str]]


class TableDict(Notes):
    complete: bool
    count: int
    columns: list[str]
    rows: list[list[Any]]
    events: bool
    estimate: NotRequired[dict[str, float]]
    null: NotRequired[JsonObject]
    """The fields of an `Estimate`, and of a `Null`."""
