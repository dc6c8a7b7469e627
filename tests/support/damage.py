"""Seeded damage to files, and to the data in them."""

import random

JUNK = [
    None, True, 0, -1, 1e-300, 1e99, -1e99, 1e308, 10**400, float("nan"), float("inf"), "", " ",
    "A", "cost", "\ud800", "x" * 5000, [], [[]], [None], ["cost", "cost"], {}, {"name": 1},
]  # fmt: skip
SPLINTERS = [
    *(b'"', b";", b",", b"\t", b" ", b"\n", b"\r", b"\0", b"\xff\xfe", b"\xe9", b"<", b">", b"&"),
    *(b"-", b"1e999", b"nan", b"inf", b"1e-320", b"9" * 400, b"sep=", b"Total", b"</value>", b"%"),
]


def entries(data):
    for key in list(data) if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from entries(data[key])


def damaged(content, seed):
    chance, data = random.Random(seed), bytearray(content)
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 0, 1, 1, 3, 12, 60])
        copied = data[chance.randrange(len(data) + 1) :][: chance.randrange(30)]
        data[start:end] = chance.choice([b"", copied, chance.randbytes(1), *SPLINTERS])
    return bytes(data)
