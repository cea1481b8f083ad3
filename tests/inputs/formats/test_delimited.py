"""Lines of text give the same blocks by every path, and a stray comma never shifts a number unseen."""

import random

import polars as pl
import pytest

from guiju import GuijuError
from guiju.inputs.formats import delimited
from guiju.inputs.spreadsheets.cells import out_of_step

FIELDS = ["1", "600", "4.2", "", "", " ", " 7 ", "柱", '""', '"a,b"', '"1,600"', '" x"', '"a""b"', '"a\nb"', "#", "\t"]
ODD_FIELDS = ['12"', ' "a,b"', '"a"b', "\\", "'", "\ufeff", "\x0c", "\u2028"]


def rows_of(sheet, width):
    try:
        return [row for block in sheet.blocks(1, width) for row in block.frame.rows()]
    except GuijuError as error:
        return str(error)


@pytest.mark.parametrize("seed", range(6))
def test_every_path_gives_the_same_rows(opened, monkeypatch, seed):
    chance, fast = random.Random(seed), []
    regular = delimited._regular
    for _ in range(40):
        separator, width = chance.choice(",,;|"), chance.randint(2, 5)
        plain = chance.random() < 0.7
        fields = chance.sample(FIELDS, 5) + ([] if plain else ODD_FIELDS)
        lengths = [width] * 4 + [chance.randint(0, width + 2)]
        lines = [separator.join(chance.choices(fields, k=chance.choice(lengths))) for _ in range(chance.randint(1, 9))]
        text = "\n".join([f"sep={separator}", separator.join("h" * width), *lines]).rstrip("\n")
        with monkeypatch.context() as patch:
            patch.setattr(delimited, "_regular", lambda *_: None)
            slow = rows_of(opened(text + "\n")[0], width)
        with monkeypatch.context() as patch:
            patch.setattr(delimited, "_regular", lambda *given: fast.append(regular(*given)) or fast[-1])
            for form in (text, text + "\n", text.replace("\n", "\r\n")):
                assert rows_of(opened(form)[0], width) == slow, form
            if plain:
                [sheet] = opened(text)
                patch.setattr(delimited, "BLOCK_BYTES", chance.randint(1, 30))
                assert rows_of(sheet, width) == slow, text
    assert sum(frame is not None for frame in fast) > 50


def suspect(opened, text):
    """The numbers of the rows that are marked. Capitals head the numeric inputs."""
    [sheet] = opened(text.replace(" ", "\n"))
    numbers = [at for at, name in enumerate(sheet.top[0]) if name.isupper()]
    read = numbers + [at for at, name in enumerate(sheet.top[0]) if name == "claim"]
    width = len(sheet.top[0])
    frame = pl.concat(block.frame for block in sheet.blocks(1, width))
    return frame.filter(pl.col("spill") | out_of_step(sheet, 1, numbers, read, width))["row"].to_list()


@pytest.mark.parametrize("end", ["", " "])
@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("id,N a,100 b,1,600", [3]),
        ("id,N,x a,100, b,1,600,", [3]),
        ("id,N,x,y a,100,, b,1,600,,", [3]),
        ("id,N,x a,100, b,1,600", [3]),
        ("id,N,x a,100 b,1,600 c,100", [3]),
        ("id,N,x a,1,600, b,2,700,", [2, 3]),
        ("id,N,remark a,1,600", [2]),
        ("id,N,B,remark a,450,5,490", [2]),
        ("id,N,B,x a,100,490,ok b,1,600,490", [3]),
        ("N,id,x 100,a, 1,600,b 100,c,", [3]),
        ("N,storey,x 100,1, 1,600,2 100,3,", [3]),
        ("id,N,x,y a,1,600,ok, b,2,700,ok,", [2, 3]),
        ("id,N,B a,100,490, b,100,490,", []),
        ("id,N,B,x a,100,490,ok, b,100,490,,", []),
        ("id,N,storey a,100,1 b,100,200", []),
        ("id,N,x a,100,3 b,100, c,100,", []),
        ("id,N,claim a,100,208 b,100, c,100,", []),
        ("id,N,remark a,100.5,600", []),
        ('id,N,remark a,"1,600",', []),
        ("id;N;remark a;1;600", []),
    ],
)
def test_a_comma_inside_a_number(opened, text, rows, end):
    assert suspect(opened, text + end) == rows


def test_zeroed_bytes_do_not_join_digits(opened):
    text = "id,N\n" + "a,100\n" * 40 + "b,4\0\0\0005\nc\0\0,6\0"
    assert opened(text)[0].top[-2:] == [["b", "4\ufffd5"], ["c", "6"]]


@pytest.mark.parametrize(("word", "encoding"), [("façade", "cp1252"), ("砖柱", "gbk"), ("façade", "utf-8")])
def test_the_encoding_may_show_only_on_the_last_line(opened, monkeypatch, word, encoding):
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 100)
    [sheet] = opened(("id,N\n" + "a,100\n" * 90 + f"{word},1").encode(encoding))
    assert rows_of(sheet, 2)[-1][0] == word
