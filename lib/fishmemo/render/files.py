"""The names under which a memorandum's tables and figures are saved."""


def stem(kind: str, label: str, place: int) -> str:
    """An exhibit's label or, if it has none, its kind and its place among those, from 1."""
    return label or f"{kind}-{place}"
