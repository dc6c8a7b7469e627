"""Habits come together in real files. Each seed mixes several, around a table that is known."""

import csv
import io
import random

import pytest

NAMES = ["Alder", "Plant 2", "São Paulo", "Hong Kong, China", "B-52", "x;y", "Rio 2016", "Oak", "Z"]


def generated(seed):
    """A file's bytes, and the names and rows of numbers in it. The first number is the value."""
    chance = random.Random(seed)

    def maybe():
        return chance.random() < 0.3

    names = chance.sample(NAMES, chance.randint(2, 8))
    headings = ["result", *chance.sample(["mass", "unit price", "g3", "CO2"], chance.randint(1, 4))]
    styles = [(chance.choice([5, 100, 2000, 1e6]), chance.choice([0, 1, 2])) for _ in headings]
    styles[0] = (100, 1)
    numbers = [[round(chance.uniform(-0.1, 1) * top, n) for top, n in styles] for _ in names]
    separator, comma, grouping = chance.choice(",;\t| "), maybe(), "," * maybe()

    def spelt(number, digits):
        text = f"{number:{grouping}.{digits}f}"
        return text.translate(str.maketrans(",.", ".,")) if comma else text

    corner = chance.choice(["name", "Plant", "thing", ""])
    head = [[corner, *headings]]
    body = [
        [name, *(spelt(number, n) for number, (_, n) in zip(row, styles, strict=True))]
        for name, row in zip(names, numbers, strict=True)
    ]
    if separator != " ":
        if maybe():
            head.insert(
                chance.randint(0, 1), ["", *chance.choices(["min", "max"], k=len(headings))]
            )
        if maybe():
            head.append(["", *chance.choices(["kg", "EUR", "(index)", "%"], k=len(headings))])
        if maybe():
            body.insert(chance.randint(0, len(body)), ["Lost", *["n/a"] * len(headings)])
        if maybe():
            body.insert(chance.randint(0, len(body)), ["Northern region"])
    if maybe():
        totals = map(sum, zip(*numbers, strict=True))
        body.append(["Total", *(spelt(t, n) for t, (_, n) in zip(totals, styles, strict=True))])
    if maybe():
        body.insert(chance.randint(0, len(body)), [])
    above = chance.choice([[], [], [["Table 3. Results in 2024"], []], [["Survey"]]])
    below = chance.choice([[], [], [[], ["Source: own work, 2023"]], [["All are estimates."]]])
    rows = above + head + body + below
    if separator != " " and maybe():
        rows = [row + [""] * (len(headings) + 1 - len(row)) for row in rows]
    if separator != " " and maybe():
        rows = [["", *row] for row in rows]
    text = io.StringIO()
    ending = chance.choice(["\n", "\r\n", "\r"])
    writer = csv.writer(text, delimiter=separator, lineterminator=ending)
    writer.writerows([[" " if separator == " " and c == "" else c for c in row] for row in rows])
    encoding = chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    return text.getvalue().encode(encoding), names, headings, numbers


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_a_mixture_of_habits_gives_the_table_that_went_in(read, first):
    for seed in range(first, first + 100):
        content, names, headings, numbers = generated(seed)
        project, _ = read(content, value="result")
        assert (list(project.names), list(project.attribute_names)) == (names, headings[1:]), seed
        assert project.lower.tolist() == [row[0] for row in numbers], seed
        assert project.points.tolist() == [row[1:] for row in numbers], seed
