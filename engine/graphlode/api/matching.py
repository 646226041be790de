"""Network's methods that find a pattern exactly."""

from graphlode.api.holding import Holding
from graphlode.control import Control, Deadline
from graphlode.errors import QueryError
from graphlode.index.indexes import check_depth
from graphlode.modes.match.answer import match
from graphlode.network.clock import Moment, Span
from graphlode.pattern.model import Pattern
from graphlode.query.model import Options
from graphlode.query.query import resolve_query
from graphlode.query.scoring import Ranking
from graphlode.results import Result
from graphlode.search.effort import Effort
from graphlode.search.strategies import strategy_named


class Matching(Holding):
    """The strongest matches of a pattern."""

    def match(
        self,
        pattern: str | Pattern,
        k: int | None = None,
        d: int = 2,
        *,
        lowest: bool = False,
        aggregate: str = "sum",
        induced: bool = False,
        all_mappings: bool = False,
        disjoint: bool = False,
        measure: str = "weight",
        events: bool = False,
        in_order: bool = False,
        allow_ties: bool = False,
        within: Span | None = None,
        since: Moment | None = None,
        until: Moment | None = None,
        all_edges: bool = False,
        no_shortcuts: bool = False,
        timeout: float | None = None,
        control: Control | None = None,
        strategy: str = "rwm",
        threads: int | None = None,
    ) -> Result:
        """The `k` best places where a pattern occurs, exactly (Gupta et al., ICDE 2014).

        Parameters
        ----------
        pattern : str or Pattern
            What to look for, in a subset of Cypher.
        k : int, optional
            How many matches, from 1 to 10,000. Without it, the pattern's LIMIT, or else 10.
        d : int
            The depth of the index, from 1 to 3. It changes the work done and never the scores.
        lowest : bool
            Rank the lowest scores first.
        aggregate : str
            How the edges make a score: "sum", "mean", "min" or "product".
        induced : bool
            Allow no edges among the matched nodes but the pattern's.
        all_mappings : bool
            List each mapping of a symmetric pattern, and not only the best.
        disjoint : bool
            Let no two matches share an unpinned node.
        measure : str
            What to rank by: one of `Network.measures`.
        events : bool
            Let each pattern edge take one row, and not the total of an edge's rows.
        in_order : bool
            Each edge must be later than the one written before it. This asks for events.
        allow_ties : bool
            With `in_order`, equal times are in order too.
        within : str, number or timedelta, optional
            The longest time from a match's first row to its last, such as "2h". This asks for events.
        since, until : str, number, date or datetime, optional
            Keep only the rows from `since` on, and before `until`.
        all_edges : bool
            Make a match of every fitting choice of edges or rows, and not only of the best.
        no_shortcuts : bool
            Allow no edge between two nodes that the pattern leaves unjoined.
        timeout : float, optional
            Stop after so many seconds.
        control : Control, optional
            To follow or stop the search from another thread.
        strategy : str
            Switches parts of the search over totals off, to compare them. It never changes a score.
        threads : int, optional
            How many cores to use. Without it, all.

        Returns
        -------
        Result
            The matches, best first. A search that was stopped gives its best so far, with `complete` False.

        Raises
        ------
        PatternError
            If the pattern is malformed, or names something that the network lacks.
        QueryError
            If an option is wrong, or asks for times that the network does not have.

        Examples
        --------
        >>> import graphlode
        >>> result = graphlode.load("paper-example").match("(a:A)--(b:A)--(c:A)--(d:B)", k=2)
        >>> [round(match.score, 1) for match in result]
        [2.2, 2.2]
        >>> rings = graphlode.load("payments").match("(a)-[*3..5]->(a)", in_order=True, within="7d")
        >>> rings.events, rings[0].edges[0].time < rings[0].edges[1].time
        (True, True)
        """
        if threads is not None and (not isinstance(threads, int) or threads < 1):
            raise QueryError(f"threads must be a whole number of at least 1, not {threads!r}.")
        check_depth(d)
        switched = strategy_named(strategy)
        switches = map(bool, (lowest, induced, all_mappings, disjoint, all_edges, no_shortcuts))
        options = Options(
            Ranking(measure, aggregate, *switches),
            k,
            events=bool(events),
            in_order=bool(in_order),
            allow_ties=bool(allow_ties),
            within=within,
            ranged=since is not None or until is not None,
        )
        deadline, indexes = Deadline(timeout, control), self._within(since, until)
        query = resolve_query(pattern, indexes.graph, options)
        return match(Effort(indexes, deadline, threads, depth=d, strategy=switched), query)
