"""Spoil a valid file. Each function takes a `random.Random`, so that a seed repeats its inputs."""

import copy
import io
import json
import re
import zipfile

WORDS = [
    *("", " ", "0", "-0", "-1", "1e308", "-1e308", "1e999", "1e-320", "NaN", "inf", "9" * 30, "9" * 5000),
    *("1,5", "1,000", "1.2.3", "๑๒", "²", "①", "٣", "½", "1_0", "0x10", "1/0", "50%", "31/02/2568", "=1+1"),
    *("\0", "\r", "\n", "\t", '"', "'", ",", ";", "|", "\\", "\ufeff", "\u2028", "\\ud800", "\\u0000"),
    *("{", "}", "[", "]", "{0}", "%s", "<", "&#0;", "null", "true", "ไม่มี", "รวม", "İ", "😀", "ก" * 3000),
    "[" * 2000,
]
VALUES = [
    *(None, True, False, 0, -1, 1, 0.5, 90, 180, -181, 1e-320, 1e308, -1e308, 2**63, 10**400),
    *(float("nan"), float("inf"), "", "1", "x" * 3000, "\0", "\ud800", "²", [], [[]], [None], [0, 0], {}),
    *({"type": []}, {"\ud800": 1}, "Point", "MultiPolygon", "MultiLineString", "GeometryCollection"),
]
_TOKEN = re.compile(rb"[-+.\w\x80-\xff]+")


def zipped(members):
    """With no date of today in it, so that a seed spoils the same bytes on every run."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def mutated(content, dice):
    if dice.random() < 0.04:
        return content[: dice.choice([0, 2, 4, 40])] + dice.randbytes(dice.randrange(300))
    if content.startswith(b"PK") and dice.random() < 0.8:
        return _in_a_member(content, dice)
    if content.startswith(b"{") and dice.random() < 0.6:
        return json.dumps(mutated_json(json.loads(content), dice)).encode()
    for _ in range(dice.choice([1, 1, 1, 2, 5])):
        content = dice.choice([_bytes, _token, _token, _token, _lines])(content, dice)
    if dice.random() < 0.05:
        content = content.decode(errors="replace").encode(dice.choice(["utf-16", "cp874"]), "replace")
    return content


def mutated_json(value, dice):
    holder = [copy.deepcopy(value)]
    for _ in range(dice.choice([1, 1, 2, 3])):
        places = list(_places(holder))
        (parent, key), (other, other_key) = dice.choice(places), dice.choice(places)
        roll = dice.random()
        if roll < 0.15 and parent is not holder:
            del parent[key]
        else:
            parent[key] = copy.deepcopy(other[other_key] if roll < 0.3 else dice.choice(VALUES))
    return holder[0]


def _places(parent):
    for key, value in parent.items() if isinstance(parent, dict) else enumerate(parent):
        yield parent, key
        if isinstance(value, dict | list):
            yield from _places(value)


def _in_a_member(content, dice):
    """Zipped again, or its checksum would keep the damage from ever reaching the reader."""
    members = unzipped(content)
    name = dice.choices(list(members), [5 if "sheet" in name else 1 for name in members])[0]
    original = members.pop(name)
    if dice.random() < 0.95:
        members[name] = mutated(original, dice)
    return zipped(members)


def _bytes(content, dice):
    start = dice.randrange(len(content) + 1)
    new = dice.choice([dice.randbytes(1), dice.randbytes(4), b"\xff" * 4, bytes(4), b"\x7f\xff", b""])
    end = dice.choice([start, *[start + len(new)] * 4, start + 20, len(content)])
    return content[:start] + new + content[end:]


def _token(content, dice):
    if not (tokens := list(_TOKEN.finditer(content))):
        return content
    numbers = [token for token in tokens if token[0][-1:].isdigit()]
    old = dice.choice(numbers if numbers and dice.random() < 0.5 else tokens)
    new = dice.choice(tokens)[0] if dice.random() < 0.25 else dice.choice(WORDS).encode()
    return content[: old.end() if dice.random() < 0.2 else old.start()] + new + content[old.end() :]


def _lines(content, dice):
    lines = content.split(b"\n")
    at = dice.randrange(len(lines))
    lines[at : at + dice.choice([0, 1])] = dice.choices(lines, k=dice.choice([0, 1, 3]))
    return b"\n".join(lines)
