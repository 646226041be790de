"""Large counts in words."""

_SCALES = ("thousand", "million", "billion", "trillion", "quadrillion")
_LONGEST_EXACT = 10**9


def rounded(count: float) -> str:
    """Two significant digits, which is all that an estimate has.

    >>> [rounded(count) for count in (7.4, 7147, 996_000, 1.23e9, 45.6e12, 3.21e22)]
    ['7', '7,100', '1 million', '1.2 billion', '46 trillion', '3.2 × 10^22']
    """
    near = float(f"{count:.2g}")
    digits, power = f"{near:.1e}".split("e")
    thousands = int(power) // 3
    if thousands < 2:
        return f"{near:,.0f}"
    if thousands > len(_SCALES):
        return f"{digits} × 10^{int(power)}"
    return f"{near / 1000**thousands:g} {_SCALES[thousands - 1]}"


def exact(count: int) -> str:
    """Every digit, where they fit in a heading.

    >>> exact(7147), exact(1_234_567_890)
    ('7,147', '1.2 billion')
    """
    return f"{count:,}" if count < _LONGEST_EXACT else rounded(count)
