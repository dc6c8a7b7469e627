"""A small project as plain data, for tests that damage one part of it."""


def plant(**changes):
    """B is preferred to A, so both are worth 70. C lies a tenth of a scale behind B: 60."""
    return {
        "format": "qcoe",
        "version": 1,
        "title": "Plant layouts",
        "attributes": [{"name": "capacity", "scale": 10}, {"name": "cost", "scale": 500}],
        "alternatives": [
            {"name": "A", "at": [8, 420], "lower": 70, "upper": 90},
            {"name": "B", "at": [5, 300]},
            {"name": "C", "at": [4, 300]},
        ],
        "constraints": [
            {"type": "monotone", "less_is_better": ["cost"]},
            {"type": "lipschitz", "constant": 100},
            {"type": "ranking", "pairs": [{"better": "B", "worse": "A", "relation": "strict"}]},
        ],
    } | changes


def plant_with(*path, value):
    """The project with the entry at `path` set to `value`."""
    data = entry = plant()
    for key in path[:-1]:
        entry = entry[key]
    entry[path[-1]] = value
    return data
