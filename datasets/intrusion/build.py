"""Generate the network and its list of planted attacks: python -m datasets.intrusion.build

The attack is that of Figure 2 in Gupta et al. (ICDE 2014): a script on a web server reads a database through
a hub and sends spam through a mail server. Backups are planted too. Each is one link, busier than any link
of an attack, so that sorting the links does not find the attacks and only the pattern does.
"""

import random
from datetime import datetime, timedelta
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from datasets.writing import write_network

SITES = (
    *("Austin", "Berlin", "Cairo", "Delhi", "Dublin", "Lagos", "Lima", "Madrid"),
    *("Nairobi", "Osaka", "Oslo", "Perth", "Quito", "Seoul", "Toronto", "Zurich"),
)
ATTACKS, BACKUPS = 5, 8
# Three attack links (2,100 or more) outweigh two and an ordinary one, and a backup and two ordinary ones.
ORDINARY_MOST, ATTACK_RATES, BACKUP_RATES = 200, (700, 920), (1000, 1400)
DAY = datetime(2024, 3, 12)


class Kind(NamedTuple):
    prefix: str
    per_site: int
    systems: tuple[str, ...]
    services: tuple[str, ...]


KINDS = {
    "Router": Kind("router", 1, ("IOS", "Junos"), ("bgp", "snmp", "ssh", "vpn")),
    "Switch": Kind("switch", 4, ("IOS", "Junos"), ("snmp", "ssh", "telnet")),
    "Hub": Kind("hub", 4, ("firmware",), ("snmp", "telnet")),
    "Database": Kind("db", 6, ("Linux", "Windows Server"), ("postgres", "mysql", "redis", "ssh")),
    "WebServer": Kind("web", 12, ("Linux", "FreeBSD", "Windows Server"), ("http", "https", "ftp", "ssh")),
    "MailServer": Kind("mail", 3, ("Linux", "Windows Server"), ("smtp", "imap", "pop3", "ssh")),
    "Desktop": Kind("pc", 80, ("Windows", "macOS", "Linux"), ("rdp", "smb", "ssh", "vnc")),
    "Phone": Kind("phone", 24, ("firmware",), ("sip", "http")),
}
# Source, label, target, how many targets each source has at its site, and the median rate.
WIRING = (
    ("Database", "sql", "Hub", 2, 45),
    ("Hub", "sql", "WebServer", 6, 35),
    ("WebServer", "smtp", "MailServer", 2, 6),
    ("WebServer", "http", "WebServer", 1, 15),
    ("WebServer", "http", "Switch", 1, 50),
    ("MailServer", "smtp", "Router", 1, 20),
    ("Database", "replication", "Database", 1, 25),
    ("Hub", "uplink", "Switch", 1, 60),
    ("Switch", "uplink", "Router", 1, 90),
    ("Desktop", "uplink", "Switch", 1, 8),
    ("Desktop", "http", "WebServer", 2, 2),
    ("Desktop", "smtp", "MailServer", 1, 0.5),
    ("Desktop", "smb", "Desktop", 1, 3),
    ("Phone", "voip", "Switch", 1, 0.3),
)


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.nodes: dict[str, dict[str, Any]] = {}
        self.edges: dict[tuple[str, str], dict[str, Any]] = {}

    def machines(self, site: str, kind: str) -> list[str]:
        return [
            f"{site.lower()}-{KINDS[kind].prefix}-{number + 1:02}" for number in range(KINDS[kind].per_site)
        ]

    def add_site(self, site: str) -> None:
        for name, kind in KINDS.items():
            for machine in self.machines(site, name):
                self.nodes[machine] = {
                    "id": machine,
                    "type": name,
                    "site": site,
                    "system": self.random.choice(kind.systems),
                    "services": sorted(self.random.sample(kind.services, self.random.randint(1, 2))),
                    "days_unpatched": min(200, int(self.random.expovariate(1 / 40))),
                    "installed": self.random.randint(2015, 2023),
                }
        for source_kind, label, target_kind, fan_out, median in WIRING:
            for source in self.machines(site, source_kind):
                others = [machine for machine in self.machines(site, target_kind) if machine != source]
                for target in self.random.sample(others, fan_out):
                    self.link(source, label, target, median)

    def link(self, source: str, label: str, target: str, median: float) -> None:
        rate = float("inf")
        while rate > ORDINARY_MOST:
            rate = median * self.random.lognormvariate(0, 0.7)
        peak = DAY + timedelta(minutes=round(self.random.triangular(6 * 60, 22 * 60)))
        ends = {"source": source, "target": target, "label": label}
        self.edges[source, target] = ends | {"weight": max(0.1, round(rate, 1)), "peak": peak}

    def targets(self, source: str, kind: str) -> list[str]:
        return [end for start, end in self.edges if start == source and self.nodes[end]["type"] == kind]

    def surge(self, path: list[str], rates: tuple[int, int]) -> None:
        """Raise the traffic along a path at night, one link after another."""
        peak = DAY + timedelta(minutes=self.random.randint(60, 240))
        for link in zip(path, path[1:], strict=False):
            peak += timedelta(minutes=self.random.randint(1, 5))
            self.edges[link] |= {"weight": round(self.random.uniform(*rates), 1), "peak": peak}

    def path(self, site: str, *kinds: str) -> list[str]:
        path = [self.random.choice(self.machines(site, kinds[0]))]
        for kind in kinds[1:]:
            path.append(self.random.choice(self.targets(path[-1], kind)))
        return path

    def plant_attack(self, site: str) -> list[str]:
        path = self.path(site, "Database", "Hub", "WebServer", "MailServer")
        self.surge(path, ATTACK_RATES)
        self.nodes[path[2]]["days_unpatched"] = self.random.randint(150, 400)
        return path


def main() -> None:
    generator = Generator(seed=2014)
    for site in SITES:
        generator.add_site(site)
    for one, other in combinations(SITES, 2):
        if generator.random.random() < 0.3:
            generator.link(
                generator.machines(one, "Router")[0], "wan", generator.machines(other, "Router")[0], 80
            )
    sites = generator.random.sample(SITES, ATTACKS + BACKUPS)
    attacks = [generator.plant_attack(site) for site in sites[:ATTACKS]]
    for number, site in enumerate(sites[ATTACKS:]):
        generator.surge(generator.path(site, "Database", "Hub" if number % 2 else "Database"), BACKUP_RATES)

    write_network(
        __file__,
        [pl.DataFrame(list(generator.nodes.values()))],
        [pl.DataFrame(list(generator.edges.values()))],
    )
    planted = pl.DataFrame(attacks, schema=["database", "hub", "web_server", "mail_server"], orient="row")
    planted.write_csv(Path(__file__).with_name("planted.csv"))


if __name__ == "__main__":
    main()
