"""Finding the two columns between which a table's edges run: every pair is scored, with its reasons."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import log2
from typing import NamedTuple

import polars as pl

from graphlode.readers.sheet import SAMPLE_ROWS, NoNetwork, Sheet
from graphlode.readers.tables import headers
from graphlode.readers.tables.columns import content_columns, numeric_share, sample
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.profiles import Evidence, Profile
from graphlode.readers.tables.sides import is_arrival, numbered_group, pairing, side_of

_MOST_COLUMNS = 200
_MOST_PAIRED = 30
_CLOSE = 1.0
_HINT = "--source and --target name other columns."


class Reading(NamedTuple):
    source: Profile
    target: Profile
    evidence: list[Evidence]
    named: bool
    """Their names say that the two belong together."""

    @property
    def score(self) -> float:
        return self.source.fitness + self.target.fitness + sum(points for points, _ in self.evidence)

    @property
    def ends(self) -> tuple[str, str]:
        return self.source.name, self.target.name

    @property
    def linked(self) -> bool:
        """Names or shared values show a link, and not only the columns' places."""
        return self.named or any(points >= 1.5 for points, _ in self.evidence)


def plainly_named_ends(sheet: Sheet, columns: Sequence[str]) -> tuple[str, str] | None:
    """Columns with the very names of two ends, which settle the matter."""
    if not sheet.named:
        return None
    # In `person, company, from, to` the last two are a period, whatever their names.
    pair = headers.named(columns, ("from", "to", "von", "bis"))
    if len(pair) == 2 and len(columns) >= 4 and _is_period(sheet, *pair, late=columns.index(pair[0]) >= 2):
        columns = [column for column in columns if column not in pair]
    return headers.named_ends(columns)


def _is_period(sheet: Sheet, first: str, second: str, *, late: bool) -> bool:
    start, end = Profile(sheet, first), Profile(sheet, second)
    if start.clock and end.clock and late:
        return bool((start.cells <= end.cells).all())
    return (start.dates and end.dates) or (late and start.years and end.years)


def best_reading(sheet: Sheet) -> Reading | None:
    """For a table with a header, the likeliest ends."""
    columns = content_columns(sheet)[:_MOST_COLUMNS] if sheet.named else []
    return next(iter(_readings([Profile(sheet, column) for column in columns])), None)


def guess_ends(sheet: Sheet, free: list[str], source: str | None, target: str | None) -> tuple[str, str]:
    """`source` or `target` may be given. `free` are the columns without a meaning so far."""
    given = source or target
    columns = [column for column in sheet.frame.columns if column in {given, *free}]
    pair = plainly_named_ends(sheet, columns)
    if pair and given and given not in pair:
        return source or pair[0], target or pair[1]
    if not pair:
        profiles = [Profile(sheet, column) for column in columns[:_MOST_COLUMNS]]
        telling = sheet.named and not headers.are_generic(sheet.frame.columns)
        pair = _by_score(sheet, profiles, given) if telling else _by_place(sheet, profiles, given)
    other = pair[1] if given == pair[0] else pair[0]
    return pair if not given else (given, other) if source else (other, given)


def _readings(profiles: list[Profile]) -> list[Reading]:
    """Pairs of columns, the likeliest ends first."""
    names = [profile.name for profile in profiles]
    _mark_serial_key(profiles)
    fit = [profile for profile in profiles if profile.is_fit]
    kept = sorted(profiles, key=lambda each: (each not in fit, not side_of(each.name), not each.entity))
    readings = []
    for one, other in combinations([each for each in profiles if each in kept[:_MOST_PAIRED]], 2):
        backward = pairing(other.name, one.name, names)
        paired = pairing(one.name, other.name, names) or backward
        evidence = [
            *filter(None, [paired]),
            *_of_values(one, other, bool(paired)),
            *_of_places(one, other, fit, bool(paired)),
        ]
        turned = backward or headers.key(one.name) == "target" or (side_of(other.name), len(fit)) == (-1, 2)
        turned = turned or (is_arrival(one.name) and not side_of(other.name) and not paired)
        readings.append(Reading(*((other, one) if turned else (one, other)), evidence, paired is not None))
    # Of rival pairs, such as banks and accounts, the one that tells more things apart is the entities.
    rivals = [each for each in readings if each.named and each.source in fit and each.target in fit]
    if any(each.source.shared_with(each.target) > 0.5 for each in rivals):
        for counts in [each for each in rivals if _are_two_figures(each.source, each.target)]:
            counts.evidence.append(Evidence(-4, "their numbers hardly meet"))
            rivals.remove(counts)
    sizes = [len(each.source.values | each.target.values) or 1 for each in rivals]
    for reading, size in zip(rivals, sizes, strict=True):
        if 1.5 * size <= max(sizes):
            reading.evidence.append(
                Evidence(-min(4, 1.5 * log2(max(sizes) / size)), "a finer pair is beside them")
            )
    return sorted(readings, key=lambda reading: -reading.score)


def _are_two_figures(one: Profile, other: Profile) -> bool:
    """As `n1` and `n2` are: plain numbers, which are numbered as a pair and draw on no common entities."""
    is_plain = all(each.numeric and not each.entity and not side_of(each.name) for each in (one, other))
    return is_plain and one.shared_with(other) < 0.1


def _mostly_equal(one: Profile, other: Profile) -> bool:
    return len(one.cells) > 2 and (one.cells == other.cells).sum() > 0.8 * len(one.cells)


def _mark_serial_key(profiles: list[Profile]) -> None:
    """A log's first column is its rows' key, whatever its name, if it only counts them or hashes them."""
    fit = [profile for profile in profiles if profile.is_fit]
    if len(fit) < 3 or not fit[0].serial or any(fit[0].shared_with(other) > 0.5 for other in fit[1:3]):
        return
    if any(profile.dates or profile.clock or profile.fractions for profile in profiles):
        fit[0].evidence[:] = [Evidence(-5, "is the row's own key")]


def _of_values(one: Profile, other: Profile, paired: bool) -> Iterator[Evidence]:
    shared = one.shared_with(other)
    stems = [
        [word for word in each.words if word not in ("id", "name", "title", "code")] for each in (one, other)
    ]
    if shared and _mostly_equal(one, other):
        yield Evidence(-6, "they are mostly equal")
    elif not paired and stems[0] == stems[1] and not shared:
        yield Evidence(-5, "one is the other's name")
    elif shared and not (one.numeric or other.numeric):
        yield Evidence(3 if shared > 0.1 else 1.5, "they share values")
    elif shared > 0.1 and (paired or (one.entity and other.entity)):  # Numbers also meet by chance.
        yield Evidence(0.3, "they share values")


def _of_places(one: Profile, other: Profile, fit: list[Profile], paired: bool) -> Iterator[Evidence]:
    for place, profile in enumerate((one, other)):
        later = max(fit.index(profile) - place, 0) if profile in fit else 0
        yield Evidence(-(0.1 if paired else 0.4) * min(later, 2) - 0.01 * later, "other columns come first")
        if profile.numeric and not profile.entity and fit and not fit[0].numeric:  # As in `user, age, film`.
            yield Evidence(-2.5, "numbers stand where names do")
        if headers.key(profile.name) == "target":
            yield Evidence(1, "one is named as the target")


def _by_score(sheet: Sheet, profiles: list[Profile], given: str | None) -> tuple[str, str]:
    readings = [reading for reading in _readings(profiles) if given in (None, *reading.ends)]
    fit = [profile for profile in profiles if profile.is_fit]
    if not readings or not (given or _is_believable(readings[0], profiles, fit)):
        raise _no_ends(sheet, headers.named([profile.name for profile in profiles], ("source", "target")))
    best, *others = readings
    source, target = best.ends
    between = [each.name for each in profiles[profiles.index(best.source) + 1 : profiles.index(best.target)]]
    if (
        len(between) == 1
        and len(profiles) <= 4
        and not best.named
        and _is_triple(sheet, source, between[0], target)
    ):
        sheet.fixed["middle"] = between[0]

    reasons = [reason for points, reason in best.evidence if points > 0]
    passed_over = [
        f"{profile.name!r} {profile.evidence[0].reason}"
        for profile in profiles[: profiles.index(best.source)]
        if not profile.is_fit
    ][:2]
    message = f"edges run from {source!r} to {target!r}"
    message += f", since {' and '.join(reasons)}" * bool(reasons)
    message += f" ({' and '.join(passed_over)})" * bool(passed_over)
    margin = _CLOSE if best.linked or (best.source.entity and best.target.entity and not between) else 6.5
    close = [
        each
        for each in others
        if each.score >= best.score - margin
        and each.named == best.named
        and not any(end.row_key or (not end.is_fit and end.serial) for end in each[:2])
        and not any(end.is_name_of(own) for end in each[:2] for own in best[:2] if end is not own)
        and (best.named or not any(end.numeric and not end.entity for end in each[:2] if end not in best[:2]))
    ][:3]
    if close:
        message += f". They could also run from {close[0].source.name!r} to {close[0].target.name!r}"
    remedies = {f"From {a} to {b}": {"source": a, "target": b} for a, b in (each.ends for each in close)}
    sheet.offer(f"{message}; {_HINT}", remedies, warn=bool(close))
    sheet.ends_by_place = not best.linked
    return best.ends


def _is_believable(best: Reading, profiles: list[Profile], fit: list[Profile]) -> bool:
    names = [profile.name for profile in profiles]
    if len(profiles) == 2:
        return not headers.named(names, headers.WEIGHTS)
    if min(best.source.fitness, best.target.fitness) < -6:
        return False
    if best.named:
        return True
    if any(numbered_group(profile.name, names) for profile in fit if not profile.numeric):
        return False
    if len(fit) > 3 and any(points <= -2.5 for points, _ in best.evidence):
        return False
    keyed = best.source.entity and best.target.entity and sum(profile.entity for profile in fit) <= 4
    return len(fit) <= 4 or keyed or bool(best.source.shared_with(best.target))


def _by_place(sheet: Sheet, profiles: list[Profile], given: str | None) -> tuple[str, str]:
    """Without a header, the ends are the first two columns that hold neither times nor amounts."""
    fit = [each for each in profiles if not (each.dates or each.fractions) or each.name == given]
    if len(fit) > 2 and fit[0].name != given and _counts_time(*fit[:3]):
        sheet.fixed.setdefault("time", fit.pop(0).name)
    if len(fit) > 3 and not given and _mostly_equal(*fit[:2]) and fit[2].shared_with(fit[3]) > 0.1:
        del fit[:2]  # As the two accounts of a logon are, before its two computers.
    rest = [profile.name for profile in fit if profile.name != given]
    names = [profile.name for profile in profiles]
    if not given and len(rest) < 2 and len(names) == 2 and (not rest or _overlap(sheet, *names)):
        rest = names
    addresses = [each.name for each in fit if each.addresses]
    if len(addresses) == 2 and not given and len(rest) > 3 and rest[:2] != addresses:
        rest, sheet.fixed["weight"] = addresses, ""  # The numbers between addresses are ports.
    if given and rest:
        pair = given, rest[0]
    elif len(rest) < 2 or (len(rest) > 4 and not _overlap(sheet, *rest[:2])):
        raise _no_ends(sheet, [])
    elif len(rest) > 2 and _is_triple(sheet, *rest[:3]):
        sheet.fixed["middle"], pair = rest[1], (rest[0], rest[2])
    else:
        pair = rest[0], rest[1]
    if not given:
        sheet.note(f"edges run from {pair[0]!r} to {pair[1]!r}; {_HINT}")
    sheet.ends_by_place = not _overlap(sheet, *pair)
    return pair


def _counts_time(first: Profile, second: Profile, third: Profile) -> bool:
    """Logs often start each line with its time, as a number that never falls and that names no node."""
    if not first.numeric or first.shared_with(second) or first.shared_with(third):
        return False
    rising = first.cells.cast(pl.Float64, strict=False).is_sorted()
    linked = bool(second.shared_with(third))
    return (first.clock and not second.clock and (linked or rising)) or (
        rising and linked and not second.numeric
    )


def _no_ends(sheet: Sheet, lone_end: list[str]) -> NoNetwork:
    columns = sheet.frame.columns
    listed = ", ".join(map(repr, columns[:30])) + (" and others" if len(columns) > 30 else "")
    if len(columns) == 1:
        return NoNetwork(
            f"{sheet.name} has one column, {listed}, and edges need a source and a target. "
            "Name what separates its fields with --delimiter, or give it as --nodes."
        )
    missing = "source and target columns"
    if lone_end:
        missing = "target column" if headers.key(lone_end[0]) == "source" else "source column"
    numeric = all(numeric_share(sheet, column) for column in columns[1:9])
    return NoNetwork(
        f"{sheet.name} has no {missing} among {listed}. Name them with --source and --target or, "
        "for a log or wide table, list the columns that hold entities with --entities."
        + " If it is a matrix, say --role matrix."
        * numeric
    )


def _overlap(sheet: Sheet, first: str, second: str) -> int:
    start = sheet.frame.head(10 * SAMPLE_ROWS)
    return len((set(as_text(start[first])) & set(as_text(start[second]))) - {None})


def _is_triple(sheet: Sheet, first: str, middle: str, last: str) -> bool:
    """Whether the rows read head, relation, tail rather than source, target, something else."""
    if numeric_share(sheet, middle) > 0.5 or (sheet.named and not _overlap(sheet, first, last)):
        return False
    distinct = {column: len(set(sample(sheet, column))) for column in (middle, last)}
    if numeric_share(sheet, last) >= 0.5:
        ids = all(cell.isdigit() for column in (first, last) for cell in sample(sheet, column))
        return ids and distinct[middle] < distinct[last] and _overlap(sheet, first, last) > 0
    across, beside = _overlap(sheet, first, last), _overlap(sheet, first, middle)
    if across == beside and distinct[middle] == distinct[last]:
        sheet.warn(
            "the columns are read as head, relation, tail. If they are not, name --source and --target."
        )
    return (across, distinct[last]) >= (beside, distinct[middle])
