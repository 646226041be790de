"""The limits, and seeded fuzzing: whatever the bytes, only a GraphlodeError may escape."""

import gzip
import os
import random
import re

import polars as pl
import pytest

import graphlode
from graphlode import Cancelled, Control, DataError, GraphlodeError
from graphlode.readers import limits
from graphlode.readers.options import FORMATS
from tests.engine.readers.samples import EDGES, GRAPH_FILES, OTHERS, TABLES
from tests.engine.readers.test_as_saved import CLEAN, SAME, zipped
from tests.engine.readers.test_columns import CASES
from tests.engine.readers.test_formats import SHOP, database
from tests.engine.readers.test_times import LOGS, SPELLINGS
from tests.engine.readers.test_tools import COLUMNS, workbook

ROUNDS = int(os.environ.get("GRAPHLODE_FUZZ_ROUNDS", "60"))
GRAPH = "<graphml><graph><node id='&x;'/></graph></graphml>"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",".join(f"c{at}" for at in range(20_001)), "20,001 columns"),
        ('{"nodes":' + "[" * 200 + "]" * 200 + "}", "nested more than 100"),
        ('{"nodes":' + "[" * 100_000, "nested more than 100"),
        ("<graphml>" + "<graph>" * 200, "nested more than 100"),
        ("graph [ " + "a [ " * 200, "nested more than 100"),
        ("a" * (2**24 + 1), "line 1: longer than 16 MiB"),
        ("from,to\n" + '"a" ,' * 100_000, "100,001 columns"),
        ("{ " * 100_000, "100,000 columns"),
        ("digraph {" + "{" * 200 + "}" * 201, "nested more than 100"),
        (
            "digraph {" + " -> ".join(["{" + " ".join(map(str, range(3000))) + "}"] * 2) + "}",
            "5,000,000 edges",
        ),
        ("%%MatrixMarket matrix coordinate real general\n99999999999 2 0\n", "past the limit"),
        ("%%MatrixMarket matrix array real general\n9999999 9999999\n1\n", "declares 99,999,980,000,001"),
        ("@prefix : <x:> . :a :b " + "<<( :a :b " * 100_000, "about another triple"),
        ("*Vertices 999999999999\n", "past the limit"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(CLEAN.encode())))), "more than 3 times"),
        (zipped({f"{at}.csv": "" for at in range(1001)}), "more than 1,000 files"),
        (f"<!DOCTYPE graphml [<!ENTITY x 'text'>]>{GRAPH}", "entity 'x' is not expanded"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "packed",
)
def test_limits(read, content, message):
    with pytest.raises(DataError, match=message):
        read(content)


def test_an_external_entity_is_not_read(read, write):
    other = write("private", "other.txt").as_uri()
    text = "<graphml><graph><node id='a'><data key='name'>&x;</data></node></graph></graphml>"
    for doctype in (f"[<!ENTITY x SYSTEM '{other}'>]", f"SYSTEM '{other}'"):
        with pytest.raises(DataError, match="entity 'x' is not expanded"):
            read(f"<!DOCTYPE graphml {doctype}>{text}")


def test_size_limits(read, write, tmp_path, monkeypatch):
    os.truncate(write(""), graphlode.MAX_FILE_BYTES + 2**30)
    with pytest.raises(DataError, match="holds 9 GiB, and the limit for a file is 8 GiB"):
        graphlode.load(tmp_path / "data.csv")
    with pytest.raises(DataError, match="100,000,000 cells"):
        graphlode.load(workbook(tmp_path / "a.xlsx", {"S": [COLUMNS]}, (1_000_000, 16_000)))
    monkeypatch.setattr(limits, "RATIO_FREE_BYTES", 2**20)
    for packed in (gzip.compress(b"a" * 2**22), zipped({"a.csv": "a" * 2**22})):
        with pytest.raises(DataError, match="500 times its size"):
            read(packed)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100)
    with pytest.raises(DataError, match="unpacks to more than"):
        read(zipped({"a.csv": CLEAN, "b.csv": CLEAN}))


def test_a_stopped_load_is_cancelled(read):
    control = Control()
    control.stop()
    with pytest.raises(Cancelled):
        read(CLEAN, control=control)


@pytest.mark.parametrize("given", ["no/such.csv", "", "a\0b", "x" * 5000, "\udc80.csv", ".", 7, [], {}])
def test_what_is_no_file_is_refused(given):
    with pytest.raises(DataError):
        graphlode.load(given)


PIECES = [
    *"\"',;\t\n\r |#%*[]{}<>:=.-0\0\\^$~é\u2028",
    "",
    "\n\n",
    "1e999",
    "nan",
    "-1",
    "9" * 30,
    "9" * 5000,
]
PIECES += [
    "null",
    "true",
    "[]",
    "{}",
    "[1]",
    '""',
    "source",
    "weight",
    "id",
    "type",
    "label",
    ":ID",
    "^a$",
    "²",
]
PIECES += ["\\ud800", "&#0;", "node", "edge", "data", "default", "0000-00-00", "column 1", "name", "directed"]
OPTIONS = {
    "source": ["1", "2", "id"],
    "target": ["2", "3"],
    "weight": ["none", "1", "3"],
    "label": ["1", "3"],
    "source_type": ["A"],
    "target_type": ["A", "B"],
    "type_name": ["A"],
    "node_id": ["2"],
    "node_type": ["1", "2"],
    "node_name": ["1"],
    "undirected": [True],
    "entities": ["1,2", "1=A,2=A,3"],
    "links": ["all"],
    "split": ["o"],
    "role": ["edges", "nodes", "matrix", "adjacency"],
    "format": list(FORMATS),
    "encoding": ["utf-16", "cp932", "latin1"],
    "delimiter": [",", "space", "§", "]", "\\", "^"],
    "decimal": [","],
    "header": [True, False],
    "skip_rows": [1, 99],
    "comment": ["none", "a"],
    "date_order": ["ymd"],
    "time": ["none", "1", "3", "4"],
    "end_time": ["2", "4"],
    "time_zone": ["Asia/Tokyo", "-03:30"],
    "only": ["1=a", "3=2"],
    "missing": ["a,ann"],
    "merge": list(graphlode.MERGE_RULES),
}


def mutated(rng, content):
    if isinstance(content, bytes):
        changed = bytearray(content)
        for _ in range(rng.randint(1, 3)):
            changed[rng.randrange(len(changed))] = rng.randrange(256)
        return bytes(changed[: rng.choice([None, None, None, rng.randrange(len(changed))])])
    tokens = rng.choice([re.findall(r'"\w*"|\w+|.', content, re.DOTALL), content.splitlines(keepends=True)])
    for _ in range(rng.choice([0, 1, 1, 2, 4])):
        at = rng.randrange(len(tokens) + 1)
        piece = rng.choice([rng.choice(PIECES), f'"{rng.choice(PIECES)}"', rng.choice(tokens or [""])])
        tokens[at : at + rng.choice([0, 1, 1, 1, 3, 40])] = [piece]
    return "".join(tokens).encode()


def groups_of_files(kind, folder):
    if kind == "binary":
        pl.DataFrame(EDGES, COLUMNS, orient="row").write_parquet(
            folder / "a.parquet", compression="uncompressed"
        )
        workbook(folder / "a.xlsx", {"Edges": [COLUMNS, *EDGES], "Nodes": [["id"], ["ann"]]})
        graphlode.load(folder / "a.xlsx").export(folder / "a.zip")
        database(folder / "a.db", SHOP)
        packed = [{"a.csv": content} for content in SAME.values() if isinstance(content, bytes)]
        return packed + 3 * [
            {name: (folder / name).read_bytes()} for name in ("a.parquet", "a.xlsx", "a.zip", "a.db")
        ]
    return {
        "spellings": [{"a.csv": content} for content in SAME.values() if isinstance(content, str)],
        "columns": [{"a.csv": rows.replace("/", "\n")} for rows in CASES],
        "times": [{"a.csv": rows} for rows in LOGS]
        + [{"a.csv": f'from,to,at\na,b,"{text}"\nb,c,"{text}"\n'} for text in SPELLINGS],
        "tools": list(TABLES.values()),
        "graphs": [{name: content} for name, content in GRAPH_FILES.items()],
        "lists": [{name: content} for name, (content, _) in OTHERS.items()],
    }[kind]


def attempts(kind, folder, rounds):
    groups = groups_of_files(kind, folder)
    for seed in range(rounds):
        rng = random.Random(f"{kind} {seed}")
        files = rng.choice(groups)
        for name, content in files.items():
            (folder / name).write_bytes(mutated(rng, content))
        options = {
            name: rng.choice(OPTIONS[name]) for name in rng.sample(list(OPTIONS), rng.choice([0, 0, 1, 3]))
        }
        yield [folder / name for name in files], options


@pytest.mark.parametrize("kind", ["spellings", "columns", "times", "tools", "graphs", "lists", "binary"])
def test_mutated_files_load_or_are_refused(tmp_path, kind):
    loaded = 0
    for paths, options in attempts(kind, tmp_path, ROUNDS):
        merge = options.pop("merge", "sum")
        assert graphlode.preview(paths, **options)["tables"]
        try:
            info = graphlode.load(paths, merge=merge, **options).info()
        except GraphlodeError:
            continue
        loaded += 1
        merged = sum(info["counts"].get(name, 0) for name in ("merged_rows", "mirror_rows"))
        assert info["edges"] + merged == info["edge_rows"]
    assert 0 < loaded < ROUNDS


def test_one_key_for_both_ends_of_a_json_edge_is_refused(read):
    with pytest.raises(DataError, match="--source and --target both name the key 'a'"):
        read('{"nodes": [], "links": [{"a": 1, "b": 2}]}', "graph.json", source="a", target="a")
