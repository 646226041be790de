"""What `like` returns."""

from dataclasses import dataclass, field
from typing import Any

import polars as pl

from graphlode.dicts import MatchDict, RelationshipDict, ResultDict
from graphlode.modes.tables import with_columns
from graphlode.results import Match, Result


@dataclass(slots=True)
class Relationship:
    """How the two ends of one edge are related in one feature, or one member's own value of it.

    Attributes
    ----------
    feature : str
    words : str
        The kind of relationship, such as "same installed".
    agrees : bool
        Whether it is much the same in the example.
    similarity : float
        To the example, from 0 to 1.
    share : float
        The feature's part in this edge's score, or in this member's likeness.
    values : tuple
        The values at the edge's source and target, or else the edge's weight or the member's value alone.
    text : str
        The relationship with its values, such as "both installed in 2019".

    Examples
    --------
    >>> import graphlode
    >>> result = graphlode.load("baseball").like(["Alan Trammell", "Lou Whitaker"], disjoint=True)
    >>> result[0].relationships[0][0].text
    'same teams: New York Yankees'
    """

    feature: str
    words: str
    agrees: bool
    similarity: float
    share: float
    values: tuple[Any, ...]
    text: str = ""


@dataclass(slots=True)
class LikeMatch(Match):
    """A group, keyed by the ids of the example's nodes. Each edge scores from 0 to 1.

    Attributes
    ----------
    relationships : list of list of Relationship
        For each edge, with the weightiest feature first.
    members : dict
        Where the members' own values are compared, the same for each member.
    reasons : list of str
        Up to three things that do most to make it like the example.

    Examples
    --------
    >>> import graphlode
    >>> result = graphlode.load("baseball").like(["Alan Trammell", "Lou Whitaker"], disjoint=True)
    >>> result[0].reasons[0]
    'same teams: New York Yankees'
    """

    relationships: list[list[Relationship]]
    members: dict[str, list[Relationship]] = field(default_factory=dict)
    reasons: list[str] = field(default_factory=list)

    def to_dict(self) -> MatchDict:
        plain = Match.to_dict(self)
        for fields, edge, relationships in zip(plain["edges"], self.edges, self.relationships, strict=True):
            fields["similarity"] = edge.score
            fields["agrees"] = [each.words for each in relationships if each.agrees]
            fields["differs"] = [each.words for each in relationships if not each.agrees]
            fields["relationships"] = list(map(_fields, relationships))
        members = {variable: list(map(_fields, values)) for variable, values in self.members.items()}
        plain["reasons"] = self.reasons
        return plain | {"members": members} if members else plain


def _fields(relationship: Relationship) -> RelationshipDict:
    return {"feature": relationship.feature, "text": relationship.text, "agrees": relationship.agrees}


@dataclass(kw_only=True, repr=False)
class LikeResult(Result):
    """Groups that are like the example, best first. Its table adds `reasons` to that of a `Result`.

    Attributes
    ----------
    matches : list of LikeMatch
    example : LikeMatch
    feature_weights : dict
        Each feature's share, the most significant first.
    suggested_weights : dict
        The shares as they would be if none had been fixed.
    chi_square : dict
        How unusual the example's relationships are in each feature.
    notes : list of str
        What was compared, where attributes could not be.

    Examples
    --------
    >>> import graphlode
    >>> result = graphlode.load("baseball").like(["Alan Trammell", "Lou Whitaker"], disjoint=True)
    >>> len(result), next(iter(result.feature_weights))
    (10, 'teams')
    """

    matches: list[LikeMatch]  # type: ignore[assignment]
    example: LikeMatch
    feature_weights: dict[str, float] = field(default_factory=dict)
    suggested_weights: dict[str, float] = field(default_factory=dict)
    chi_square: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def to_dict(self) -> ResultDict:
        return super().to_dict() | {
            "example": self.example.to_dict(),
            "feature_weights": self.feature_weights,
            "chi_square": self.chi_square,
            "notes": self.notes,
        }

    def to_polars(self) -> pl.DataFrame:
        reasons = pl.Series("reasons", [match.reasons for match in self.matches], pl.List(pl.String))
        return with_columns(super().to_polars(), reasons)
