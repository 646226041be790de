"""Random networks, saved in random ways: each is read right, or a message says what is in doubt."""

import csv
import io
import os
import random

import graphlode
from tests.networks import edges_of

ROUNDS = int(os.environ.get("GRAPHLODE_FUZZ_ROUNDS", "80"))
WORDS = [
    "ann",
    "bob",
    "NA",
    "null",
    "Zoë",
    "fox",
    "oak",
    "Paris",
    "true",
    "x",
    "nan",
    "None",
    "tin",
    "Rome",
    "cy",
    "-",
    "TP53",
    "a",
]
IDS = [
    str,
    "{:03}".format,
    "user{}".format,
    "10.0.{0}.{0}".format,
    "9606.ENSP{:05}".format,
    "p{}@example.org".format,
    "#tag{}".format,
    "http://example.org/?a={0};b={0}".format,
    lambda n: str(45670945678 + n),
    lambda n: WORDS[n % 18] + "z" * (n // 18),
    lambda n: f"{WORDS[n % 18]} {WORDS[n // 18]}son",
    lambda n: f"{WORDS[n % 18]}, {WORDS[n // 18]}.",
]
WEIGHTS = [
    None,
    lambda rng: rng.randint(1, 5),
    lambda rng: rng.randint(-50, 5000),
    lambda rng: round(rng.random(), 3),
    lambda rng: round(rng.uniform(0, 3000), 2),
]
HEADERS = [None, None, ("Source", "Target", "Weight"), ("from", "to", "n"), ("Kunde", "Laden", "Umsatz")]


def saved(rng):
    name, weigh, header = rng.choice(IDS), rng.choice(WEIGHTS), rng.choice(HEADERS)
    nodes, delimiter = rng.choice([5, 30, 300]), rng.choice(",;\t |")
    pairs = dict.fromkeys(tuple(rng.sample(range(nodes), 2)) for _ in range(rng.choice([1, 2, 3, 4, 10, 60])))
    edges = [(name(a), name(b), weigh(rng) if weigh else 1) for a, b in pairs]
    mark = rng.choice(".,") if delimiter in ";\t" else "."
    rows = [header] * bool(header) + [(a, b, str(weight).replace(".", mark)) for a, b, weight in edges]
    text = io.StringIO()
    text.write(rng.choice(["", "", "", "# made today, by hand\n", "\n", "Links of 2024\n\n" * bool(header)]))
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=rng.choice(["\n", "\r\n"]))
    writer.writerows(row[: 3 if weigh else 2] for row in rows)
    return text.getvalue(), sorted(edges)


def test_a_wrong_reading_is_never_silent(read):
    right = 0
    for seed in range(ROUNDS):
        text, edges = saved(random.Random(seed))
        try:
            network = read(text)
        except graphlode.DataError:
            continue
        right += edges_of(network) == edges
        assert edges_of(network) == edges or "--" in " ".join(network.info()["warnings"]), text
    assert right > 0.85 * ROUNDS
