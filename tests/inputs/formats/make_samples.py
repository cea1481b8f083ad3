"""A workbook of cells that show something other than they hold.

Run as a script, this has LibreOffice save it again as shown.xlsx, shown.xls and shown.ods, which the tests read.
"""

import subprocess
import tempfile
from pathlib import Path

import xlsxwriter

UP, DOWN, STRUCK = {"font_script": 1}, {"font_script": 2}, {"font_strikeout": True}

# What is written, its format, and the text that must be read, by the meaning of Excel's codes.
CELLS = {
    "plain": (450.5, {}, "450.5"),
    "decimals": (0.87, "0.000", "0.870"),
    "rounded": (450.46, "0", "450.46"),
    "thousands": (1600, "#,##0", "1600"),
    "spaced thousands": (1600, r"#\ ##0", "1600"),
    "scientific": (1600, "0.00E+00", "1600"),
    "red": (-450, "0;[Red]0", "-450"),
    "red with a sign": (-450, "0_ ;[Red]-0\\ ", "-450"),
    "brackets": (-450, "0_);(0)", "-450"),
    "accounts": (450, '_ * #,##0_ ;_ * -#,##0_ ;_ * "-"_ ;_ @_ ', "450"),
    "accounts zero": (0, '_ * #,##0_ ;_ * -#,##0_ ;_ * "-"_ ;_ @_ ', "0"),
    "accounts text": ("M5", '_ * #,##0_ ;_ * -#,##0_ ;_ * "-"_ ;_ @_ ', "M5"),
    "blank zero": (0, "0;-0;;@", "0"),
    "coloured by size": (450, "[Red][>400]0;[Blue]0", "450"),
    "as text": ("450", "@", "450"),
    "percent": (0.005, "0.00%", "0.50%"),
    "unit": (60, '0" tf"', "60 tf"),
    "unit of a negative": (-60, '0" kN";-0" tf"', "-60 tf"),
    "unit by size": (60, '[<10]0.00;0" tf"', "60 tf"),
    "no unit by size": (6, '[<10]0.00;0" tf"', "6.00"),
    "unknown unit": (60, '0"万"', "60万"),
    "unit after text": ("60", '@" tf"', "60 tf"),
    "words before": (7.5, '"M"0.0', "M7.5"),
    "scale in words": (6, '0"×10³"', "6×10³"),
    "scaled": (450000, "0,", "450000 #SCALED"),
    "zeros added": (45, '0"0"', "45 #FORMATTED"),
    "point moved": (45000, '0"."0000', "45000 #FORMATTED"),
    "sign added": (450, "-0", "450 #FORMATTED"),
    "sign dropped": (-450, "0;0", "-450 #FORMATTED"),
    "words alone": (450, '"n/a"', "450 #FORMATTED"),
    "hidden": (450, ";;;", "450 #HIDDEN"),
    "hidden text": ("M5", ";;;", "M5 #HIDDEN"),
    "fraction": (450 / 480, "# ???/???", "15/16"),
    "date": (46085, "yyyy/m/d", "2026-03-04"),
    "chinese date": (46085, 'm"月"d"日"', "2026-03-04"),
    "time": (0.0625, "h:mm", "01:30:00"),
    "struck": (450, STRUCK, "450 #STRUCK"),
    "struck text": ("M5", STRUCK, "M5 #STRUCK"),
    "raised": (450, UP, "450 #RAISED"),
    "power": (["10", UP, "3"], {}, "10³"),
    "negative power": (["1.2×10", UP, "-5"], {}, "1.2×10⁻⁵"),
    "square": (["A (m", UP, "2", ")"], {}, "A (m²)"),
    "footnote": (["450", UP, "a"], {}, "450^a"),
    "index": (["H", DOWN, "0"], {}, "H0"),
    "index of a number": (["45", DOWN, "1"], {}, "45_1"),
    "part struck": ([STRUCK, "4", "80"], {}, "480 #STRUCK"),
    "part bold": ([{"bold": True}, "4", "80"], {}, "480"),
    "yes": (True, {}, "TRUE"),
}
CONDITIONAL = {
    "coloured if": ({"bg_color": "red", "font_color": "white"}, "450"),
    "decimals if": ({"num_format": "0.00"}, "450"),
    "unit if": ({"num_format": '0" tf"'}, "450 #VARYING"),
    "struck if": (STRUCK, "450 #VARYING"),
}


def write(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Cells")
        for row, (name, (value, look, _)) in enumerate(CELLS.items()):
            sheet.write(row, 0, name)
            if isinstance(value, list):
                sheet.write_rich_string(row, 1, *(book.add_format(x) if isinstance(x, dict) else x for x in value))
            else:
                sheet.write(row, 1, value, book.add_format({"num_format": look} if isinstance(look, str) else look))
        for row, (name, (look, _)) in enumerate(CONDITIONAL.items(), len(CELLS)):
            sheet.write_row(row, 0, [name, 450])
            rule = {"type": "cell", "criteria": ">", "value": 100, "format": book.add_format(look)}
            sheet.conditional_format(row, 1, row, 1, rule)

        sheet = book.add_worksheet("Layout")
        sheet.merge_range("A1:B2", "merged")
        for row in (3, 4):
            sheet.write_row(row, 0, [490, 490, 490])
        sheet.write_comment("B4", "in tonnes")
        sheet.insert_textbox("E2", "单位：吨")
        sheet.set_header("&C&14Forces in MN")

        sheet = book.add_worksheet("Formulas")
        sheet.write("A1", 400)
        sheet.write_formula("B1", "=A1*1.5", None, 600)
        sheet.write_formula("C1", "=A1-400", None, 0)
        sheet.write_formula("D1", '=IF(A1>0,"",1)', None, "")
        sheet.write_formula("E1", "=1/C1", None, "#DIV/0!")
        sheet.write_formula("F1", '="M"&5', None, "M5")
        book.add_worksheet("Hidden").hide()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        write(source := Path(folder, "shown.xlsx"))
        for ending in ("xlsx", "xls", "ods"):
            options = ["--headless", "--convert-to", ending, "--outdir", Path(__file__).parent]
            subprocess.run(["soffice", f"-env:UserInstallation={Path(folder).as_uri()}", *options, source], check=True)
