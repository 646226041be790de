"""The names that tools and people give to columns, compared without case, spaces or punctuation."""

import re
from collections.abc import Iterable, Sequence


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


_LONGEST_NAME = 500
END_STEMS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("head", "tail"),
    ("subject", "object"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("caller", "callee"),
    ("payer", "payee"),
    ("follower", "followee"),
    ("citing", "cited"),
    ("parent", "child"),
    ("ego", "alter"),
    ("bait", "prey"),
    ("winner", "loser"),
    ("exporter", "importer"),
    ("lender", "borrower"),
    ("orig", "dest"),
    ("orig", "resp"),
    ("quelle", "ziel"),
    ("von", "nach"),
    ("source", "cible"),
    ("origen", "destino"),
]
END_PAIRS = [
    *(
        (first + end, second + end)
        for end in ("", "id", "node", "nodeid", "name")
        for first, second in END_STEMS
    ),
    ("startid", "endid"),
    ("startnode", "endnode"),
    ("xid", "yid"),
    ("outv", "inv"),
    ("u", "v"),
    *(
        (stem + first, stem + second)
        for stem in ("node", "vertex", "protein", "id", "nodeid", "gene", "entity", "user", "person", "actor")
        for first, second in ("12", "ab")
    ),
]
TRIPLES = (("s", "p", "o"), ("h", "r", "t"))
WEIGHTS = (
    *("weight", "weights", "edgeweight", "combinedscore", "value", "score", "strength", "count", "rating"),
    *("amount", "frequency", "freq", "similarity", "confidence", "w", "wt", "gewicht", "poids", "peso"),
)
LABELS = (
    *("relation", "relationship", "relationtype", "relationshiptype", "reltype", "edgetype", "edgelabel"),
    *("predicate", "interaction", "interactiontype", "labele", "kind", "label", "type", "rel", "metaedge"),
)
NODE_IDS = (
    "id",
    "nodeid",
    "vertex",
    "vertexid",
    "node",
    "key",
    "identifier",
    "name",
    "nodename",
    "sharedname",
)
NODE_TYPES = ("nodetype", "labelv", "labels", "type", "entitytype", "vertextype", "kind")
LOOSE_NODE_TYPES = ("class", "category")
NODE_NAMES = ("name", "displayname", "nodename", "label", "title", "fullname", "sharedname", "preferredname")
_COMMON_WORDS = vocabulary(
    """user item person people company author paper movie film actor artist gene drug disease protein product
    customer account country city airport tag word term team player group member friend organization
    organisation employee employer manager student course event host ip date time timestamp year
    character director genre supplier buyer seller topic project skill a b x y start end
    address email phone status category title description department office site grade role region client
    vendor merchant patient doctor device owner officer donor investor channel currency"""
)
_KNOWN = frozenset(
    (*(name for pair in END_PAIRS for name in pair), *WEIGHTS, *LABELS, *NODE_IDS, *NODE_TYPES)
)

_TIME_WORDS = vocabulary(
    "time timestamp date year ts datetime month day at datum zeit fecha hora heure zeitstempel"
)
_KEY_WORDS = vocabulary(
    """id ids uid suid key index idx port code zip zipcode postcode no nr number phone tel fax msisdn imei
    imsi account acct iban ssn isbn sku seat room ref reference version"""
)
_MEASURE_WORDS = frozenset(WEIGHTS) - {"w"} | vocabulary(
    """amt sum total price cost fee tax balance bytes packets pkts size length duration distance dist qty
    quantity volume revenue sales gross budget population age lat latitude lon lng longitude rate pct"""
)


def key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name[:_LONGEST_NAME].casefold())


def words(name: str) -> list[str]:
    return [
        word.casefold()
        for word in re.findall(r"[A-Z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*|\d+", name[:_LONGEST_NAME])
    ]


def named(columns: Iterable[str], names: Iterable[str]) -> list[str]:
    """The columns that have one of the names, in the order of the names."""
    by_key: dict[str, str] = {}
    for column in columns:
        by_key.setdefault(key(column), column)
    return [by_key[name] for name in names if name in by_key]


def find(names: Sequence[str], wanted: str) -> str | None:
    """The name that is spelled as wanted, or else the first that differs only in case and punctuation."""
    return wanted if wanted in names else next(iter(named(names, [key(wanted)])), None)


def named_ends(columns: Sequence[str]) -> tuple[str, str] | None:
    """The source and target columns, if their names are well known."""
    by_key = {key(column): column for column in reversed(columns)}
    if tuple(map(key, columns)) in TRIPLES:
        return columns[0], columns[2]
    for first, second in END_PAIRS:
        if first in by_key and second in by_key:
            return by_key[first], by_key[second]
    return None


def are_generic(columns: Sequence[str]) -> bool:
    """Whether the names only number the columns, as R's V1, V2, V3 do."""
    return len(columns) > 2 and all(
        re.fullmatch(r"(?:[a-z]|col|column|field|var)[0-9]+", key(name)) for name in columns
    )


def is_time(name: str) -> bool:
    return bool(_TIME_WORDS & set(words(name))) or is_compound_date(name)


def is_compound_date(name: str) -> bool:
    """Buchungsdatum and txdate, but not candidate."""
    return bool(re.search(r"(?:datum|(?<!up)(?<!i)(?<!man)date)$", key(name)))


def is_key(name: str) -> bool:
    """Whether a name says that the column's numbers only name things."""
    return bool(_KEY_WORDS & set(words(name)[-1:])) and not is_measure(name)


def is_measure(name: str) -> bool:
    """Whether a name says that the column counts or measures something."""
    return bool(_MEASURE_WORDS & set(words(name)))


def is_column_word(cell: str) -> bool:
    """Whether a cell reads as a column's name rather than as a value."""
    parts = words(cell)
    if not parts or len(key(cell)) < 2:
        return False
    if key(cell) in _KNOWN and not parts[-1].isdigit():
        return True
    if "_" in cell and parts[-1] in _COMMON_WORDS and cell.islower():
        return True
    return key(cell) in _COMMON_WORDS or parts[-1] in ("id", "name", "type", "code", "key")
