"""A mangled file gives sheets or a clear error, and a small one takes little memory."""

import io
import random
import re
import struct
import subprocess
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

import polars as pl
import pytest

from guiju import GuijuError

HERE = Path(__file__).parent
TABLE = "id,N [kN],b [mm],grade\n" + '柱1,100.5,250,"M5"\n' * 20
NUMBERS = [b"0", b"-1", b"", b"1048576", b"99999999999999999999", b"1e999", b"nan", b"16384", b"x"]


def mangled(data, chance):
    data = bytearray(data)
    for _ in range(chance.choice([1, 1, 2, 8])):
        at, way = chance.randrange(len(data) or 1), chance.randrange(10)
        if way == 0:
            del data[at : at + chance.choice([1, 40, len(data)])]
        elif way == 1:
            data[at:at] = data[max(at - 30, 0) : at]
        else:
            data[at : at + 1] = chance.choice([b"\0", b"\xff", b"\x7f", b'"', b",", chance.randbytes(1)])
    return bytes(data)


def mangled_inside(data, chance, make):
    """Well-formed still, so that it reaches the reader: numbers changed, and attributes and elements dropped."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        parts = {name: package.read(name) for name in package.namelist() if name.endswith((".xml", ".rels"))}
    name = chance.choice([name for name in parts if re.search("sheet|content|styles|book|Str", name)])
    for _ in range(3):
        pattern, new = chance.choice([(rb"\d+(?=[\"<])", NUMBERS), (rb' [\w:-]+="[^"]*"|<[^<>]*/>', [b""])])
        if found := list(re.finditer(pattern, parts[name])):
            start, end = chance.choice(found).span()
            parts[name] = parts[name][:start] + chance.choice(new) + parts[name][end:]
    return make.zipped(parts)


def original(kind):
    if kind == "parquet":
        pl.read_csv(TABLE.encode()).write_parquet(data := io.BytesIO(), compression="uncompressed")
        return data.getvalue()
    return TABLE.encode() if kind == "csv" else (HERE / f"shown.{kind}").read_bytes()


@pytest.mark.parametrize(("kind", "rounds"), [("xlsx", 60), ("ods", 60), ("xls", 60), ("csv", 60), ("parquet", 8)])
def test_sheets_or_a_clear_error(opened, make, capfd, kind, rounds):
    chance, data, read = random.Random(kind), original(kind), 0
    for at in range(rounds):
        inside = kind in ("xlsx", "ods") and at % 3
        changed = mangled_inside(data, chance, make) if inside else mangled(data, chance)
        with suppress(GuijuError):
            for sheet in opened(changed if at else data):
                list(sheet.blocks(1, len(sheet.top[0]) or 1) if sheet.top else ())
            read += 1
    assert 0 < read < rounds
    assert capfd.readouterr().err == ""


def test_a_parquet_file_that_aborts_its_decoder(opened, capfd):
    # This damage makes Polars ask for 2⁶¹ bytes.
    with pytest.raises(GuijuError, match="damaged"):
        opened((HERE / "aborting.parquet").read_bytes())
    assert capfd.readouterr().err == ""


def circular_ole():
    """A compound file whose one short stream is a sector that leads to itself."""

    def sector(*numbers):
        return struct.pack(f"<{len(numbers)}i", *numbers).ljust(512, b"\xff")

    def entry(name, kind, child, start, size):
        label = (name + "\0").encode("utf-16-le")
        return struct.pack("<64sHBB3i36xii4x", label, len(label), kind, 1, -1, -1, child, start, size)

    head = struct.pack(
        "<8s16x5H10x8i", bytes.fromhex("d0cf11e0a1b11ae1"), 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, 2, 1, -2, 0
    )
    entries = (entry("Root Entry", 5, 1, 3, 512) + entry("Workbook", 2, -1, 0, 100)).ljust(512, b"\0")
    return (head + sector(0))[:512] + sector(-3, -2, -2, -2) + entries + sector(0) + bytes(512)


READ_ALL = """
import pathlib, re, resource, sys
from guiju import GuijuError
from guiju.inputs.formats.detection import open_sheets
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    try:
        print(path.name, sum(b.frame.height for s in open_sheets(path) for b in s.blocks(0, len(s.top[0]))), "rows")
    except GuijuError as error:
        print(path.name, error)
own = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
print(max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_a_small_file_takes_less_than_500_megabytes(make, tmp_path):
    def far(place):
        return f'<row><c r="A1"><v>1</v></c></row><row><c r="{place}"><v>1</v></c></row>'

    def repeated(across, text="1"):
        cell = f'<table:table-cell table:number-columns-repeated="{across}"><text:p>{text}</text:p></table:table-cell>'
        return make.ods(f'<table:table-row table:number-rows-repeated="1048576">{cell}</table:table-row>')

    entities = '<!DOCTYPE a [<!ENTITY b "bbbbbbbb"><!ENTITY c "&b;&b;&b;&b;">]><a>&c;</a>'
    shared = ("<row>" + '<c t="s"><v>0</v></c>' * 100 + "</row>") * 1000
    pl.select(text=pl.repeat("x" * 30_000, 30_000, dtype=pl.Categorical)).write_parquet(texts := io.BytesIO())
    files = {
        "far-row": (make.xlsx(far("Z1048576")), "501 rows"),
        "far-wide": (make.xlsx(far("ALL1048576")), "501 rows"),
        "far-corner": (make.xlsx(far("XFD1048576")), "cell XFD1048576"),
        "merged": (make.xlsx(far("B2"), after='<mergeCell ref="A1:XFD1048576"/>'), "2 rows"),
        "merged-far": (make.xlsx(far("Z1048576"), after='<mergeCell ref="A1:XFD1048576"/>'), "unfolds"),
        "shared": (make.xlsx(shared, strings=f"<si><t>{'柱' * 30_000}</t></si>"), "unfolds"),
        "one-row": (make.xlsx("<row>" + '<c a=""/>' * 1_000_000 + "</row>"), "unfolds"),
        "unpacked": (make.xlsx(" " * 60_000_000), "unfolds"),
        "nested": (make.xlsx("<a>" * 1_000_000), "damaged"),
        "entities": (make.zipped({"content.xml": entities}), "damaged"),
        "repeated": (repeated(1000), "unfolds"),
        "repeated-text": (repeated(1, "x" * 30_000), "unfolds"),
        "repeated-column": (repeated(1), "1048576 rows"),
        "circle": (circular_ole(), "damaged"),
        "short-lines": (b"a," * 199 + b"a\n" + b"1\n" * 160_000, "160001 rows"),
        # It is read first, since a child's peak starts from its parent's.
        "a-parquet": (texts.getvalue(), "unfolds"),
    }
    for name, (data, _) in files.items():
        assert len(data) < 500_000
        (tmp_path / name).write_bytes(data)
    done = subprocess.run([sys.executable, "-c", READ_ALL, tmp_path], capture_output=True, encoding="utf-8", check=True)
    *lines, peak = done.stdout.splitlines()
    said = dict(line.split(" ", 1) for line in lines)
    assert {name: said[name] for name, (_, words) in files.items() if words not in said[name]} == {}
    assert int(peak) < 500_000
