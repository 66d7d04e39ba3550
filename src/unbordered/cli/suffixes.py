"""The suffixes that numbers may have, in flags and in regions."""

#: Each suffix, in lower case, and the exponent that it stands for.
EXPONENTS = {"k": "e3", "m": "e6", "g": "e9"}


def with_exponent(number: str) -> str:
    """Writes 2k as 2e3, and 1.5M as 1.5e6. Anything else stays as it is."""
    digits, suffix = number[:-1], number[-1:].lower()
    if suffix in EXPONENTS and digits[-1:].isdigit():
        return digits + EXPONENTS[suffix]
    return number
