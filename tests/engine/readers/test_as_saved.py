"""One small network as people save it: each way gives the same network, or says what is wrong."""

import bz2
import csv
import gzip
import io
import lzma
import random
import tarfile
import zipfile
from datetime import date, datetime

import pytest

from graphlode import DataError
from tests.networks import attributes_of, edges_of, nodes_of

CLEAN = "source,target,weight\n007,7,0.5\nNA,null,1234.5\nZoë,45670945678,-2\n7,NA,3\n"
BODY = CLEAN.partition("\n")[2]
EDGES = [("007", "7", 0.5), ("7", "NA", 3), ("NA", "null", 1234.5), ("Zoë", "45670945678", -2)]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(files):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:bz2") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content.encode())
            archive.addfile(entry, io.BytesIO(content.encode()))
    return packed.getvalue()


def each_line(change, text=CLEAN):
    return "".join(change(line) + "\n" for line in text.splitlines())


SAME = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "loose accents": CLEAN.replace("ë", "e\u0308"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled cr": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.strip(),
    "dos end mark": CLEAN + "\x1a",
    **{
        f"delimiter {mark!r}": CLEAN.replace(",", mark) for mark in ("\t", " ", "   ", " \t", "|", ";", " , ")
    },
    **{f"no header {mark!r}": BODY.replace(",", mark) for mark in (",", "\t", " ", ";")},
    "bom without header": BODY.encode("utf-8-sig"),
    "decimal commas": GERMAN,
    "decimal commas without header": GERMAN.partition("\n")[2],
    "decimal commas and spaces": GERMAN.replace(";", " "),
    "sep line": "sep=;\n" + GERMAN,
    **{f"grouped {n}": GERMAN.replace("1234,5", n) for n in ("1.234,5", "1 234,5", "1\u202f234,50")},
    **{
        f"grouped {n}": CLEAN.replace("1234.5", n)
        for n in ('"1,234.5"', "1'234.5", '"$1,234.50"', "1.2345E3")
    },
    **{f"negative {n}": CLEAN.replace("-2", n) for n in ("−2", "(2)", "2-")},
    "header case": " SOURCE ,Target,Edge_Weight\n" + BODY,
    "other header": "From Node,To Node,Value\n" + BODY,
    "unknown header": "Kunde,Lieferant,Umsatz\n" + BODY,
    "commented header": "# source,target,weight\n" + BODY,
    "tightly commented header": "#source,target,weight\n" + BODY,
    "reversed columns": each_line(lambda line: ",".join(reversed(line.split(",")))),
    "quoted": each_line(lambda line: '"' + line.replace(",", '","') + '"'),
    "quoted and padded": each_line(lambda line: '"' + line.replace(",", '" , "') + '"'),
    "quoted with spaces": each_line(lambda line: '"' + line.replace(",", '" "') + '"'),
    "trailing delimiters": each_line(lambda line: line + ",,"),
    "trailing delimiter in rows": "source,target,weight\n" + each_line(lambda line: line + ",", BODY),
    "empty first column": each_line(lambda line: "," + line),
    "empty rows": "\n\n" + CLEAN.replace("\nNA", "\n\n,,\n  \nNA") + ",,\n\n",
    "title": "Quarterly links\n\n" + CLEAN,
    "padded title": "Quarterly links,,\nExported:,2024-01-31,\n,,\n" + CLEAN,
    "title with commas": "Links, by weight, 2024\n" + CLEAN,
    "title with a stray quote": '"Best" links\n' + CLEAN,
    "title above an unknown header": "Report\nKunde,Lieferant,Umsatz\n" + BODY,
    "comments": "# a, b\n% c\n" + CLEAN.replace("\nNA", "\n# one, two, 3\n#note\nNA"),
    "comments with spaces": "#made today\n" + BODY.replace(",", " ").replace("\nNA", " # why\n#x y 1\nNA"),
    "footer": CLEAN + "Total,,1236\n(4 rows)\n",
    "two files joined": CLEAN.replace("\nZo", "\nsource,target,weight\nZo"),
    "pandas index": "".join(f"{at - 1 if at else ''},{line}\n" for at, line in enumerate(CLEAN.splitlines())),
    "r row names": "source target weight\n"
    + "".join(f'"{at}" {line.replace(",", " ")}\n' for at, line in enumerate(BODY.splitlines(), 1)),
    "gzip": gzip.compress(CLEAN.encode("utf-16")),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "zip": zipped({"../../a/edges.csv": CLEAN, "__MACOSX/a/._edges.csv": "\0", "README.txt": "Read, me"}),
    "tar": tarred({"x/out.x": BODY, "x/ent.x.name": "p\nq\n", "x/meta.x": "name: x"}),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_each_spelling_gives_the_same_network(read, content):
    network = read(content)
    assert edges_of(network) == EDGES
    assert len(nodes_of(network)) == 6


@pytest.mark.parametrize(
    ("content", "message", "options", "edges"),
    [
        (
            "a;b;1.234\nb;c;2\n",
            r"line 1.*'1.234'.*--decimal",
            {"decimal": ","},
            [("a", "b", 1234), ("b", "c", 2)],
        ),
        (
            "a\tb\t1,234\nb\tc\t2\n",
            r"line 1.*--decimal",
            {"decimal": ","},
            [("a", "b", 1.234), ("b", "c", 2)],
        ),
        (
            "from,to\nŁódź,b\n".encode("cp1250"),
            r"line 2.*--encoding",
            {"encoding": "cp1250"},
            [("Łódź", "b", 1)],
        ),
        ("from,to,weight\n\na,b,high\n", r"line 3.*'high'.*--weight", {"weight": "none"}, [("a", "b", 1)]),
        ("from~to\na~b\n", "one column.*--delimiter", {"delimiter": "~"}, [("a", "b", 1)]),
        ("a b c d\nb c\nc d e\ne\n", "--role adjacency", {"role": "adjacency"}, None),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, content, message, options, edges):
    with pytest.raises(DataError, match=message):
        read(content)
    settled = edges_of(read(content, **options))
    assert settled == edges if edges else len(settled) == 6


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("source,target\n", "no rows"),
        ("source,weight\na,1\n", "no target column"),
        (CLEAN + "a,b,inf\n", "line 6.*not a finite"),
        (CLEAN + "Smith, J,b,1\n", "line 6.*4 fields"),
        (CLEAN + "a,b,0,5\n", "line 6.*4 fields"),
        (CLEAN + '"a,b,1\nc,d,2\n', "line 6.*quoted field is not closed"),
        (CLEAN + '"two\nlines",b,1\nc,d,x\n', "line 8.*'x'"),
        (GERMAN + "a;b;0.5\n", "line 6.*one decimal mark"),
        (CLEAN.encode() + b"a\xff,b,1\n", "line 6.*not UTF-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not text|not UTF"),
        (gzip.compress(CLEAN.encode())[:-12], "cannot be unpacked"),
    ],
)
def test_a_broken_file_names_the_cause_and_the_place(read, content, message):
    with pytest.raises(DataError, match=f"data.csv.*(?:{message})"):
        read(content)


def test_no_row_disappears_unreported(read):
    edges = "source,target,weight\na,b,1\na,b,2\nb,c,\nc,c,4\nc,ghost,5\n,b,6\n# gone\n"
    network = read(edges, nodes="id,type\na,A\nb,A\nc,B\nc,B\n,B\n")
    assert edges_of(network) == [("a", "b", 3), ("b", "c", 1), ("c", "c", 4), ("c", "ghost", 5)]
    assert network.info()["counts"] == dict.fromkeys(
        [
            "merged_rows",
            "empty_weights",
            "self_loops",
            "missing_nodes",
            "rows_without_an_end",
            "comment_rows",
            "repeated_nodes",
            "nodes_without_an_id",
        ],
        1,
    )
    assert len(network.info()["warnings"]) == 8


def test_a_fault_far_below_the_sample_is_still_found(read):
    rows = "".join(f"n{at},n{at + 1},1\n" for at in range(5000))
    assert ('5" nail', "a, b", 2) in edges_of(read(f'source,target,weight\n{rows}5" nail,"a, b",2\n'))
    assert ("café", "b", 2) in edges_of(read(f"source,target,weight\n{rows}café,b,2\n".encode("cp1252")))
    with pytest.raises(DataError, match="line 5002"):
        read(f"source,target,weight\n{rows}a,b,c,2\n")


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1", "NA"], [1, None]),
        (["02134", "10001"], ["02134", "10001"]),
        (["NA", "EU"], ["NA", "EU"]),
        (["TRUE", "false"], [True, False]),
        (["1,5", "1.234,5"], [1.5, 1234.5]),
        (["192.168.100.200", "10.100.200.250"], ["192.168.100.200", "10.100.200.250"]),
        (["555 123 4567", "555 123 4568"], ["555 123 4567", "555 123 4568"]),
        (["31.01.2024", "01.02.2024"], [date(2024, 1, 31), date(2024, 2, 1)]),
        (["1/31/2024", "2/1/2024"], [date(2024, 1, 31), date(2024, 2, 1)]),
        (["31-Jan-24", "February 1st, 2024"], [date(2024, 1, 31), date(2024, 2, 1)]),
        (
            ["2024-01-31T23:30:00-01:00", "2024/02/01 1:00 PM"],
            [datetime(2024, 2, 1, 0, 30), datetime(2024, 2, 1, 13)],
        ),
        (["01/02/2024", "03/04/2024"], ["01/02/2024", "03/04/2024"]),
    ],
)
def test_attributes_take_a_kind_only_if_it_is_certain(read, cells, values):
    network = read("from;to\na;b\n", nodes=f"id;x\na;{cells[0]}\nb;{cells[1]}\n")
    found = [attributes_of(network, node)["x"] for node in "ab"]
    assert [(type(value), value) for value in found] == [(type(value), value) for value in values]


def test_an_ambiguous_date_names_its_option(read):
    files = {"content": "from,to\na,b\n", "nodes": "id,born\na,01/02/2024\nb,\n"}
    assert "--date-order" in read(**files).info()["warnings"][0]
    assert attributes_of(read(**files, date_order="dmy"), "a") == {"born": date(2024, 2, 1)}


@pytest.mark.parametrize("seed", range(12))
def test_what_the_csv_module_writes_is_read_back(read, seed):
    rng = random.Random(seed)
    pieces = ["a", "7", ",", ";", "\t", '"', "x y", "é", "#", "\n", "\n\n# "][: rng.choice([5, 9, 11])]
    rows = [(*(f"n{''.join(rng.choices(pieces, k=3))}{at}" for _ in "ab"), at / 4) for at in range(40)]
    text = io.StringIO()
    dialect = {"delimiter": ",;\t"[seed % 3], "quoting": rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])}
    csv.writer(text, **dialect).writerows([("source", "target", "weight"), *rows])
    assert edges_of(read(text.getvalue())) == sorted(rows)
    with pytest.raises(DataError, match=f"line {text.getvalue().count(chr(10)) + 1}: the weight 'x'"):
        read(text.getvalue() + dialect["delimiter"].join("abx"))


def test_the_warning_about_a_title_keeps_the_name_of_the_file(read):
    warnings = read("Payments\nfrom,to\na,b\n", "sums above 5.csv").info()["warnings"]
    assert warnings[0].startswith("sums above 5.csv: 1 line above the table left out")
