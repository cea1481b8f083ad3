"""The ways in which engineers spell each unit, and the characters that their keyboards produce."""

from __future__ import annotations

import re
import unicodedata

from guiju.units.messages import Text

# Each symbol of definitions.txt, with other spellings that are read in any mix of capitals.
_ANY_CASE = {
    "um": "μm micron 微米",
    "mm": "millimetre millimeter millimetres millimeters 毫米",
    "cm": "centimetre centimeter centimetres centimeters 厘米 公分",
    "dm": "分米",
    "m": "metre meter metres meters 米 延米",
    "km": "千米 公里",
    "in": "inch inches 英寸",
    "ft": "foot feet 英尺",
    "N": "newton newtons 牛 牛顿",
    "kN": "kilonewton kilonewtons 千牛 千牛顿",
    "MN": "meganewton 兆牛 兆牛顿",
    "GN": "",
    "kgf": "千克力 公斤力",
    "tf": "tonf tonnef 吨力",  # metric, as in MIDAS, SAP2000 and ETABS
    "lbf": "lb lbs",  # no pound of mass is known, so these cannot be mistaken for one
    "kip": "kips",
    "Pa": "pascal 帕 帕斯卡",
    "kPa": "kilopascal 千帕 千帕斯卡",
    "MPa": "megapascal 兆帕 兆帕斯卡",
    "GPa": "gigapascal 吉帕",
    "psi": "",
    "ksi": "",
    "psf": "",
    "ksf": "",
    "kg": "kilogram 千克 公斤",
    "t": "tonne tonnes 吨",
    "ms": "毫秒",
    "s": "sec second seconds 秒",
    "min": "minute minutes 分钟",
    "h": "hr hour hours 小时",
    "d": "day days 天",
    "yr": "year years 年",
    "Hz": "赫兹",
    "K": "kelvin 开尔文",
    "degC": "°C 摄氏度",
    "rad": "radian radians 弧度",
    "mrad": "",
    "deg": "° degree degrees 度",
    "%": "percent",
    "permille": "‰",
    "microstrain": "με 微应变",
}
SYMBOLS = tuple(_ANY_CASE)

# A spelling gives one symbol, or two for a moment written as one word.
SPELLINGS: dict[str, tuple[str, ...]] = {
    **{word.lower(): (symbol,) for symbol, words in _ANY_CASE.items() for word in (symbol, *words.split())},
    **{(f + arm).lower(): (f, arm) for f in ("N", "kN", "MN", "kgf", "tf", "t") for arm in ("mm", "cm", "m")},
    **{f"tonf{arm}": ("tf", arm) for arm in ("mm", "cm", "m")},
    **{f + arm: (f, arm) for f in ("kip", "lbf") for arm in ("in", "ft")},
}

# Forgiving the capitals of these would change their size, or hide a different unit.
SLIPS = {
    "mPa": "MPa",
    "mN": "MN",
    "mn": "MN",
    "mNm": "MN*m",
    "mnm": "MN*m",
    "Mm": "mm",
    "nm": "N*m",
    "k": "kN",
    "C": "degC",
    "ton": "tf",
    "Ton": "tf",
    "tons": "tf",
}

ADVICE = {
    "g": Text("; g may mean grams or gravity, so write kg or m/s^2", "；g 可指克或重力加速度，请改用 kg 或 m/s^2"),
    "万": Text("; write 3万 as 3e4", "；3万 请写作 3e4"),
}

CHINESE_POWERS = {"平方": 2, "立方": 3}
PRINTED = {"deg": "°", "degC": "°C", "permille": "‰", "um": "μm", "microstrain": "με"}

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOWERED = str.maketrans(SUPERSCRIPTS, "0123456789-+")

# NFKC only for full-width forms and squared units: on everything it would turn 10² into 102 and ① into 1.
_COMPATIBLE = (*range(0xFF01, 0xFF5F), *range(0x3380, 0x33E0), 0x2103, 0x212A, 0xB5, 0xFE6A)
_PLAIN = {code: unicodedata.normalize("NFKC", chr(code)).replace("∕", "/") for code in _COMPATIBLE} | {
    ord(character): plain
    for characters, plain in (
        ("\u2212\u2010\u2011\u2013\ufe63", "-"),
        ("·⋅∙•・･‧×✕∗", "*"),
        ("∕每", "/"),
        ("º˚", "°"),
        ("\u200b\u200e\u200f\u202a\u202c\u2060\ufeff", ""),
    )
    for character in characters
}


def plain_characters(text: str) -> str:
    """The text with ordinary digits, signs and single spaces, and superscripts written with ^."""
    text = re.sub(f"[{SUPERSCRIPTS}]+", lambda run: f"^({run[0].translate(_LOWERED)})", text)
    return " ".join(text.translate(_PLAIN).replace("**", "^").split())
