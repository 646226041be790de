"""Finding a table's columns by name, and looking at their cells."""

from graphlode.errors import DataError, suggest
from graphlode.readers.options import NONE, ReadOptions, flag
from graphlode.readers.sheet import Sheet, spread_sample
from graphlode.readers.tables import headers
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.numerals import MISSING, looks_numeric


def find_column(sheet: Sheet, wanted: str, option: str) -> str:
    columns = sheet.frame.columns
    if wanted in columns:
        return wanted
    for spelling in (wanted, wanted.rpartition(":")[0]):
        if headers.key(spelling) and (found := headers.named(columns, [headers.key(spelling)])):
            return found[0]
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(columns):
        return columns[int(wanted) - 1]
    offer = suggest(wanted, columns)
    if not sheet.named:
        offer = f"It was read without a header: give a number from 1 to {len(columns)}, or say --header yes."
    raise DataError(f"{sheet.name} has no column {wanted!r} for {flag(option)}. {offer}")


def chosen_column(sheet: Sheet, options: ReadOptions, option: str) -> str | None:
    """The column that the user named, or else the one that the format lays down."""
    wanted = getattr(options, option)
    if wanted is None or (option in sheet.fixed and sheet.fixed[option].startswith("(")):
        return sheet.fixed.get(option)
    return None if declined(sheet, wanted) else find_column(sheet, wanted, option)


def declined(sheet: Sheet, wanted: str | None) -> bool:
    return wanted is not None and wanted.lower() == NONE and wanted not in sheet.frame.columns


def sample(sheet: Sheet, column: str) -> list[str]:
    """Some of a column's filled cells, from all over it."""
    return as_text(spread_sample(sheet.frame[column])).drop_nulls().to_list()


def numeric_share(sheet: Sheet, column: str) -> float:
    cells = [cell for cell in sample(sheet, column) if cell not in MISSING]
    return sum(map(looks_numeric, cells)) / len(cells) if cells else 0.0


def is_row_number(sheet: Sheet) -> bool:
    """Whether the first column is the unnamed index that pandas and R write."""
    unnamed = sheet.frame.columns[0] in ("column 1", "Unnamed: 0", "index", "#")
    return sheet.named and unnamed and all(cell.isdigit() for cell in sample(sheet, sheet.frame.columns[0]))


def content_columns(sheet: Sheet) -> list[str]:
    return sheet.frame.columns[1:] if sheet.frame.width > 1 and is_row_number(sheet) else sheet.frame.columns


def synonyms(sheet: Sheet, **columns: str | None) -> dict[str, str]:
    """By the name that a column has in the file, the property that it became."""
    return {
        name: role
        for role, name in columns.items()
        if name and name != role and sheet.named and not name.startswith(("(", ":", "~"))
    }
