"""Times in every spelling and format, and which column is the time."""

import json
from datetime import date, datetime

import pytest

import graphlode
from graphlode import DataError
from tests.networks import attributes_of, edges_of

NOON = "2024-07-15T12:00:00Z"
SPELLINGS = [
    "2024-07-15T14:00:00+02:00",
    "2024-07-15T12:00:00.000+0000",
    "2024/07/15 12:00",
    "2024-07-15T08:00:00-04:00[America/New_York]",
    "2024-07-15T14:00[Europe/Oslo]",
    "2024-07-15 21:00:00 Asia/Tokyo",
    "2024-07-15 08:00:00 EDT",
    "2024-07-15 14:00:00 +0200 CEST",
    "Mon, 15 Jul 2024 05:00:00 -0700 (PDT)",
    "Mon, 15 Jul 2024 12:00:00 GMT",
    "Mon Jul 15 12:00:00 2024",
    "Mon Jul 15 13:00:00 +0100 2024",
    "Mon Jul 15 2024 14:00:00 GMT+0200 (Central European Summer Time)",
    "[15/Jul/2024:05:00:00 -0700]",
    "20240715T120000Z",
    "15-JUL-24 12.00.00.000000 PM",
    "Jul 15, 2024 @ 12:00:00.000",
    "7/15/2024 12:00 p.m.",
    "Mon,15 Jul 2024 14:00:00 +0200",
    "15. Juli 2024, 12:00 Uhr",
    "15 juil. 2024 à 12h00",
    "15 de julio de 2024 12:00",
    "2024年7月15日 12:00",
    "15JUL2024:12:00:00",
    "Jul-15-2024 12:00:00 PM +UTC",
    "/Date(1721044800000+0200)/",
    "1721044800",
    "1721044800000",
    "1721044800000000",
    "1721044800000000000",
    "45488.5",
]
LOGS = {
    "from,to,date,time\na,b,15/07/2024,12:00\n": ("time", NOON),
    "from,to,Date,Time,TimeZone\na,b,2024-07-15,05:00:00,PDT\n": ("Time", NOON),
    "from,to,end_date,end_time,start_date,start_time\na,b,2024-08-01,01:00,2024-07-15,12:00\n": (
        "start_time",
        NOON,
    ),
    "from,to,date,time\na,b,20240715,1200\n": ("date+time", NOON),
    "from,to,Date,Time\na,b,45488,0.5\n": ("Date+Time", NOON),
    "from,to,Buchungsdatum\na,b,45488.5\n": ("Buchungsdatum", NOON),
    "from,to,at,tz\na,b,2024-07-15 21:00,Asia/Tokyo\n": ("at", NOON),
    ":START_ID,:END_ID,at:datetime{timezone:Europe/Oslo}\na,b,2024-07-15T14:00:00\n": ("at", NOON),
    '{"timezone": "Europe/Oslo", "rows": [{"from": "a", "to": "b", "at": "2024-07-15T14:00"}]}': ("at", NOON),
    "from,to,Time (CEST)\na,b,2024-07-15 14:00\n": ("Time (CEST)", NOON),
    "# Time zone: America/Chicago\nfrom,to,at\na,b,2024-07-15 07:00\n": ("at", NOON),
    "from,to,born,updated,sent\na,b,1990-01-01,2025-01-01,2024-07-15\n": ("sent", "2024-07-15T00:00:00Z"),
    "from,to,date\na,b,20240715\n": ("date (date)", "2024-07-15T00:00:00Z"),
    "from,to,year,month,day,hour\na,b,2024,7,15,12\n": ("year-month-day", NOON),
    "from,to,Order Date\na,b,45488\n": ("Order Date", "2024-07-15T00:00:00Z"),
    "step,from,to\n7,a,b\n": ("step", 7),
    "from,to,time\na,b,45488\n": ("time", 45488),
    "from,to,time\na,b,1:00:05 pm\n": ("time (seconds)", 13 * 3600 + 5),
    "a b 3 1721044800\n": ("column 4", NOON),
    "from,to,travel_time,phone\na,b,35,1721044800\n": None,
}


def first_time(network):
    time = network.info()["time"]
    return time and (time["column"], time["first"])


@pytest.mark.parametrize("text", SPELLINGS)
def test_each_spelling_is_the_same_moment(read, text):
    assert first_time(read(f'from,to,timestamp\na,b,"{text}"\n')) == ("timestamp", NOON)


@pytest.mark.parametrize("rows", LOGS)
def test_the_time_column_is_guessed(read, rows):
    assert first_time(read(rows)) == LOGS[rows]


def test_options_name_the_times(read):
    rows = "from,to,km,in,out\na,b,12,2024-07-15 14:00,2024-07-16 00:00\n"
    assert first_time(read(rows, time="none")) is None
    assert first_time(read(rows, time_zone="Europe/Oslo")) == ("in", NOON)
    assert read(rows, end_time="out").info()["time"]["end_column"] == "out"
    by_distance = read(rows, time="KM")
    assert (first_time(by_distance), edges_of(by_distance)) == (("km", 12), [("a", "b", 1)])


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        ("soon,1", {"time": "x"}, "line 2: 'soon' in 'x' is neither a date"),
        ("01/02/2024,1", {"time": "x"}, "--date-order"),
        ("1,1", {"time": "z"}, "no column 'z' for --time"),
        ("1,1", {"end_time": "y"}, "--end-time needs"),
        ("2024-01-01,1", {"end_time": "y"}, "dates and the other plain numbers"),
        ("2024-01-01,1", {"time_zone": "Mars/Base"}, "--time-zone must be"),
    ],
)
def test_a_column_that_cannot_be_the_time_says_why(read, cells, options, message):
    with pytest.raises(DataError, match=message):
        read(f"from,to,x,y\na,b,{cells}\n", **options)


def test_unreadable_times_are_counted_and_placed(read):
    info = read("from,to,at\na,b,2024-01-01\nb,c,later\nc,d,never\n", time="at").info()
    assert info["counts"]["bad_cells"] == 2
    assert "line 3: 'later' in 'at' is no date" in " ".join(info["warnings"])


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.json", json.dumps([{"from": "a", "to": "b", "at": {"$date": "2024-07-15T12:00:00Z"}}])),
        ("a.gml", 'graph [ edge [ source 1 target 2 at "2024-07-15 12:00" ] ]'),
        (
            "a.gexf",
            '<gexf><graph timezone="Europe/Oslo"><edge source="a" target="b" start="2024-07-15T14:00:00"/>'
            "</graph></gexf>",
        ),
    ],
)
def test_times_are_times_in_every_format(read, name, content):
    assert first_time(read(content, name))[1] == NOON


def test_text_that_became_times_is_still_text(read):
    rows = [{"from": "a", "to": "b", "at": "2023-05-01"}, {"from": "b", "to": "c", "at": "2024-05-01"}]
    network = read(json.dumps(rows), "a.json")
    for condition in ('e.at STARTS WITH "2023"', 'e.at < date("2024-01-01")'):
        assert [match.nodes["a"] for match in network.match(f"(a)-[e]->(b) WHERE {condition}").matches] == [
            "a"
        ]


def test_tables_with_different_time_columns_share_one(write):

    files = [
        write("from,to,sent\na,b,2024-07-15 12:00\n", "mail.csv"),
        write("from,to,ts\nb,c,1721131200\n", "calls.csv"),
        write("from,to\nc,a\n", "owns.csv"),
    ]
    time = graphlode.load(files).info()["time"]
    assert (time["first"], time["last"]) == (NOON, "2024-07-16T12:00:00Z")
    assert graphlode.load(files, time="sent").info()["time"]["last"] == NOON


@pytest.mark.parametrize(
    ("cells", "values", "warned"),
    [
        ("5 7 1O 9", [5, 7, None, 9], "line 4: '1O' in 'x' is no number"),
        ("5 #REF! #DIV/0! 9", [5, None, None, 9], "line 3: '#REF!'"),
        ("true false ture true", [True, False, None, True], "'ture'"),
        ("2024-01-31 2024-02-31 2024-03-31 2024-05-31", [date(2024, 1, 31), None], "'2024-02-31' in 'x'"),
        ("5 a b 9", ["5", "a", "b", "9"], ""),
        (
            "2024-03-31T02:30[Europe/Oslo] " + "2024-03-31T03:30[Europe/Oslo] " * 3,
            [None, datetime(2024, 3, 31, 1, 30)],
            "02:30",
        ),
    ],
)
def test_a_bad_cell_is_missing_and_named(read, cells, values, warned):
    table = "id,x\n" + "".join(f"{node},{cell}\n" for node, cell in zip("abcd", cells.split(), strict=True))
    network = read("from,to\na,b\n", nodes=table)
    assert [attributes_of(network, node)["x"] for node in "abcd"][: len(values)] == values
    warnings = " ".join(network.info()["warnings"])
    assert warned in warnings and bool(warned) == bool(warnings)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", 'Source,Target,Weight\na,b,"<[2001.0, 2002.0, 5.0); [2002.0, Infinity, 2.0]>"\n'),
        (
            "a.gexf",
            '<gexf><graph><edge source="a" target="b"><attvalues>'
            '<attvalue for="weight" value="5" start="2001"/>'
            '<attvalue for="weight" value="2" start="2002"/></attvalues></edge></graph></gexf>',
        ),
    ],
)
def test_a_weight_that_changes_gives_a_row_for_each_value(read, name, content):
    network = read(content, name, merge="last")
    assert edges_of(network) == [("a", "b", 2)]
    assert (network.info()["edge_rows"], first_time(network)[1]) == (2, 2001)


def test_a_date_that_every_row_shares_gives_way_to_one_that_orders_them(read):
    rows = "".join(f"2024-03-14,a,b,{year}\n" for year in (2019, 2020, 2021))
    assert read("published,from,to,TIME_PERIOD\n" + rows).info()["time"]["column"] == "TIME_PERIOD"


def test_an_excel_serial_is_the_same_time_beside_a_table_of_dates(write):
    serials = write("from,to,date\na,b,45488.5104166667\n", "1.csv")
    dates = write("from,to,sent\nb,c,2024-07-15 13:00\n", "2.csv")
    for data in (serials, [serials, dates]):
        assert graphlode.load(data).info()["time"]["first"] == "2024-07-15T12:15:00Z"
