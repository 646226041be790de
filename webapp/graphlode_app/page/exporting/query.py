"""What a tab asked, in words."""

from graphlode import parse_pattern
from graphlode_app.page.exporting.code import changed_keywords, literal
from graphlode_app.page.modes.match import nodes
from graphlode_app.page.parts import name_and_id
from graphlode_app.page.view import View

_WORDS = {
    "k": "the best {}",
    "d": "index depth {}",
    "lowest": "lowest first",
    "disjoint": "no two share an entity",
    "induced": "no edges but those drawn",
    "events": "single events",
    "in_order": "each edge later than the one before it",
    "allow_ties": "equal times allowed",
    "within": "all within {}",
    "since": "from {}",
    "until": "before {}",
}
_AGGREGATES = {"min": "least"}


def describe_query(view: View) -> dict[str, str]:
    about, subject = view.network.about, view.asked.arguments[0]
    facts = {"Network": view.opened.title, "Mode": view.mode.title}
    if view.mode.uses_pattern:
        facts["Pattern"] = subject
    else:
        facts["Entities"] = ", ".join(name_and_id(view.network, str(id)) for id in subject)
    settings = [f"{name} = {literal(value)}" for name, value in changed_keywords(view).items()]
    facts["Settings"] = ", ".join(settings)
    facts["Score"] = _score_in_words(view) if view.mode.uses_pattern else ""
    if (view.repeats or view.time) and view.result is not None:
        is_events = getattr(view.result, "events", False)
        facts["Ranked"] = (
            "single events: each edge is one row"
            if is_events
            else "totals: each edge stands for all its rows"
        )
    facts["Complete"] = (
        "yes" if view.complete else "no: the search had not ended, so better answers may exist"
    )
    notes = [note for name in ("notes", "warnings") for note in getattr(view.result, name, ())]
    facts["Note"] = " ".join([getattr(view.result, "note", ""), *notes]).strip()
    facts |= {"Weights": about.weights, "Credit": about.credit} if about else {}
    return {name: text for name, text in facts.items() if text}


def settings_in_words(view: View) -> str:
    """All but those that make the score, which `describe_query` puts in words of their own."""
    words, keywords = [], changed_keywords(view)
    if "within" in keywords and str(keywords["within"]).replace(".", "").isdecimal():
        keywords["within"] = f"{keywords['within']} {'steps' if view.counts_steps else 'seconds'}"
    for name, value in keywords.items():
        if view.mode.uses_pattern and name in ("measure", "aggregate"):
            continue
        plain = name.replace("_", " ") + ("" if value is True else f": {literal(value)}")
        words.append(_WORDS[name].format(value) if name in _WORDS and value is not False else plain)
    return "; ".join(words)


def _score_in_words(view: View) -> str:
    measure, aggregate = view.settings.measure, view.settings.aggregate
    if nodes.is_node_measure(measure):
        return nodes.describe(measure)
    returns = parse_pattern(view.drawn or "").returns
    if returns and returns.order:
        return "the pattern's ORDER BY decides the ranking"
    column = view.opened.info.get("weight_column")
    weights = f"weights ({column})" if column and column != "weight" else "weights"
    ranked = weights if measure == "weight" else measure.replace("surprise:", "surprise by ")
    return f"the {_AGGREGATES.get(aggregate, aggregate)} of the edges' {ranked.removeprefix('column:')}"
