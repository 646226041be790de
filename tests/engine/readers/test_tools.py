"""Files as other tools save them, and Python's own graphs and frames."""

import json
from datetime import date

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xlsxwriter

import graphlode
from graphlode import DataError
from tests.engine.readers.samples import EDGES, GRAPH_FILES, OTHERS, TABLES, TYPES
from tests.networks import attributes_of, edges_of, nodes_of

COLUMNS = ["source", "target", "weight", "label"]


def assert_is_the_sample(network):
    assert edges_of(network) == EDGES
    assert {node: kind for node, (kind, _) in nodes_of(network).items()} == TYPES


@pytest.mark.parametrize("tool", TABLES)
def test_tables(write, tool):
    assert_is_the_sample(graphlode.load([write(content, name) for name, content in TABLES[tool].items()]))


@pytest.mark.parametrize("name", GRAPH_FILES)
def test_graph_files_are_told_by_content_in_any_encoding(read, name):
    assert_is_the_sample(read(GRAPH_FILES[name], name))
    assert_is_the_sample(read(GRAPH_FILES[name].replace("\n", "\r\n").encode("utf-16"), "upload"))


@pytest.mark.parametrize("name", OTHERS)
def test_lists_and_triples(read, name):
    content, edges = OTHERS[name]
    assert edges_of(read(content, name)) == edges


def test_graphml_booleans_mean_what_they_say(read):
    network = read(GRAPH_FILES["defaults.graphml"])
    assert [attributes_of(network, node)["active"] for node in ("ann", "bob")] == [True, False]


def test_a_literal_names_its_subject(read):
    assert nodes_of(read(OTHERS["a.nt"][0]))["x:a"] == ("Node", 'Å "q" .')


def dumped(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


WRITERS = {
    "graphml": nx.write_graphml,
    "gexf 1.1": lambda graph, path: nx.write_gexf(graph, path, version="1.1draft"),
    "gexf 1.2": nx.write_gexf,
    "gml": nx.write_gml,
    "pajek": nx.write_pajek,
    "links": dumped(lambda graph: nx.node_link_data(graph, edges="links")),
    "edges": dumped(lambda graph: nx.node_link_data(graph, edges="edges")),
    "cytoscape": dumped(nx.cytoscape_data),
    "object": None,
}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("writer", WRITERS)
def test_what_networkx_writes(tmp_path, writer, kind):
    graph, rng = kind(), np.random.default_rng(3)
    ids = ["007", "7", "NA", "null", "Zoë & <b>", "two words", "1e3", "#x", "a,b", "true", "%y"]
    graph.add_nodes_from((node, {"type": "AB"[at % 2]}) for at, node in enumerate([*ids, "alone"]))
    for a, b in {tuple(pair) for pair in rng.choice(ids, (30, 2)).tolist()}:
        graph.add_edge(a, b, weight=(len(a) - 2 * len(b)) * 1.125, relation="xy"[len(a) % 2])
    if WRITERS[writer]:
        WRITERS[writer](graph, tmp_path / "file")
    network = graphlode.load(tmp_path / "file" if WRITERS[writer] else graph)
    order = tuple if graph.is_directed() else sorted
    expected = [(*order((a, b)), data["weight"], data["relation"]) for a, b, data in graph.edges(data=True)]
    assert edges_of(network) == sorted(expected)
    assert nodes_of(network) == {node: (kind, node) for node, kind in graph.nodes(data="type")}
    assert network.info()["directed"] == graph.is_directed()


@pytest.mark.parametrize("name", ["karate_club_graph", "les_miserables_graph", "davis_southern_women_graph"])
def test_networkx_graphs_as_matrices_and_frames(tmp_path, name):
    graph = getattr(nx, name)()
    expected = sorted((*sorted(map(str, ends)), w) for *ends, w in graph.edges(data="weight", default=1))
    nx.to_pandas_adjacency(graph).to_csv(tmp_path / "matrix.csv")
    for given in (graph, nx.to_pandas_adjacency(graph), tmp_path / "matrix.csv"):
        assert edges_of(graphlode.load(given)) == expected
    assert edges_of(graphlode.load(nx.to_pandas_edgelist(graph), undirected=True)) == expected


def test_frames_and_parquet(tmp_path):
    edges = pl.DataFrame(EDGES, COLUMNS, orient="row")
    nodes = pl.DataFrame({"id": list(TYPES), "type": list(TYPES.values())})
    edges.cast({"label": pl.Categorical, "weight": pl.Float32}).write_parquet(tmp_path / "e[1].parquet")
    in_pandas = pd.DataFrame(EDGES, columns=COLUMNS).astype({"label": "category", "weight": "Float64"})
    assert_is_the_sample(graphlode.load(edges, nodes.lazy()))
    assert_is_the_sample(graphlode.load([tmp_path / "e[1].parquet", nodes]))
    assert_is_the_sample(graphlode.load(in_pandas, pd.DataFrame({"type": TYPES})))
    assert_is_the_sample(graphlode.load(in_pandas.set_index(COLUMNS[:2]), nodes))


def test_whole_numbers_in_a_frame_with_gaps_are_the_same_ids():
    network = graphlode.load(pd.DataFrame({"source": [1, 2, 3], "target": [2, 45670945678, None]}))
    assert edges_of(network) == [("1", "2", 1), ("2", "45670945678", 1)]
    assert network.info()["counts"] == {"rows_without_an_end": 1}


def workbook(path, sheets, corner=(0, 0)):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yy"}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for at, row in enumerate(rows):
                sheet.write_row(corner[0] + at, corner[1], row)
    return path


@pytest.mark.parametrize("titles", [("Nodes", "Edges"), ("Sheet1", "Sheet2"), ("People", "Ties")])
def test_a_workbook_with_a_title_and_a_margin(tmp_path, titles):
    sheets = {
        "Notes": [["Read me first"]],
        titles[0]: [["Name", "Type"], *TYPES.items()],
        titles[1]: [["Who knows whom"], [], COLUMNS, EDGES[0], [], EDGES[1]],
    }
    assert_is_the_sample(graphlode.load(workbook(tmp_path / "a.xlsx", sheets, (2, 1))))


def test_workbook_cells_keep_their_values(tmp_path):
    rows = [["from", "to", "weight", "on", "ok"], [45670945678, "007", 1.234e-12, date(2024, 2, 1), True]]
    rows += [[7, "NA", 1.234, date(2024, 2, 3), False], ["null", 1.5, "#DIV/0!", None, None]]
    with pytest.raises(DataError, match="row 4.*#DIV/0!"):
        graphlode.load(workbook(tmp_path / "a.xlsx", {"S": rows}))
    network = graphlode.load(workbook(tmp_path / "a.xlsx", {"S": rows[:3]}))
    assert edges_of(network) == [("45670945678", "007", 1.234e-12), ("7", "NA", 1.234)]
    assert network.edge_attributes(0) == {"on": "2024-02-03", "ok": False}


def test_a_merged_cell_holds_for_each_of_its_rows(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet("Empty")
        sheet = book.add_worksheet("R&D")
        sheet.merge_range("B1:C2", "A title")
        sheet.write_row("B3", ["from", "to"])
        sheet.merge_range("B4:B5", "a")
        sheet.write_column("C4", ["b", "c", "d"])
    network = graphlode.load(tmp_path / "a.xlsx")
    assert edges_of(network) == [("a", "b", 1), ("a", "c", 1)]
    assert network.info()["counts"]["rows_without_an_end"] == 1
