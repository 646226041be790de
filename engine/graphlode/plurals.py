"""A number with its noun, for messages and for the page."""


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Give the plural where it is more than an s.

    >>> counted(1, "row"), counted(1200, "row"), counted(0, "match", "matches")
    ('1 row', '1,200 rows', '0 matches')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
