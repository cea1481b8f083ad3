"""Finds and runs a subcommand, and turns whatever goes wrong into a message and an exit status."""

from __future__ import annotations

import glob
import os
import sys
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib import import_module
from itertools import pairwise

import click

from guiju.engine import __version__
from guiju.units.messages import GuijuError, Lang, Text

# Each is the `command` of the module of its name in guiju.commands, imported only when it is run.
COMMANDS = {
    "check": "Check the cases of a YAML, JSON or spreadsheet file.",
    "audit": "Recompute, and compare with each case's claimed values.",
    "verify": "Replay a saved .json result.",
    "template": "Write a workbook to fill in for a rule.",
    "design": "Find the least or greatest value of an input that passes.",
    "sweep": "Vary one or two inputs, for a table and a plot.",
    "analyse": "Analyse an arch, a frame or a culvert's springs.",
    "list": "List the rules.",
    "show": "Show a rule, or typeset the rulebook.",
    "lint": "Find the faults in rule files.",
    "test": "Run the examples in rule files.",
    "fmt": "Give rule files one layout.",
    "diff": "Say what changed in meaning between rule files.",
    "review": "Record that a rule was compared with the printed code.",
    "serve": "Open the workbench in a browser, on this machine only.",
    "lsp": "Run the language server for an editor.",
}
NOT_UNDERSTOOD, CLOSED_PIPE = 2, 141
_TAKE_RULE_FILES = ("lint", "test", "fmt")
_LONGEST_CAUSE = 200


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"guiju.commands.{cmd_name}").command if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))


@click.group(cls=_Commands, name="guiju", context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="guiju")
def guiju() -> None:
    """Structural code checks from auditable, unit-checked rule files.

    Exit status: 0 all passed or not applicable; 1 something failed or differs; 2 a file, a rule or the call could not
    be understood; 3 nothing failed, but something is undetermined.
    """


def dispatch(args: Sequence[str]) -> int:
    """A subcommand returns its exit status, or None for 0. Nothing else may end with a status that is a verdict."""
    chosen: dict[str, Lang] = {"lang": "zh" if os.environ.get("GUIJU_LANG") == "zh" else "en"}

    def show_warning(warning: Warning | str, category: type[Warning], *_place: object) -> None:
        text = getattr(warning, "text", None) or Text(f"{category.__name__}: {warning}")
        _tell((Text("warning: ", "警告：") + text).say(chosen["lang"]))

    try:
        with warnings.catch_warnings():
            warnings.showwarning = show_warning  # type: ignore[assignment]
            # Click's own `main` rewrites names on Windows, takes EOFError for Ctrl-C, and gives a closed pipe status 1.
            with guiju.make_context("guiju", list(_with_wildcards(args)), obj=chosen) as context:
                status: int = guiju.invoke(context) or 0
        return status
    except click.exceptions.Exit as end:
        return end.exit_code
    except KeyboardInterrupt:
        raise
    except BrokenPipeError:
        return CLOSED_PIPE
    except click.ClickException as error:
        with suppress(OSError):
            error.show()
    except BaseException as error:  # a panic in a library written in Rust is no Exception
        if os.environ.get("GUIJU_DEBUG") == "1":
            _tell(traceback.format_exc())
        # Frames that filled the memory are let go, so that there is room for the message.
        traceback.clear_frames(error.__traceback__)
        _tell(_problem(error).say(chosen["lang"]))
    return NOT_UNDERSTOOD


def _with_wildcards(args: Sequence[str]) -> Iterator[str]:
    """Windows' shells leave `*.rule` to the program. No name there can hold * or ?, so all others stay as typed."""
    for before, arg in pairwise(["", *args]):
        wanted = before == "--rules" or (args[0] in _TAKE_RULE_FILES and not arg.startswith("-"))
        found: list[str] = []
        if sys.platform.startswith("win") and wanted and {"*", "?"} & set(arg) and not os.path.lexists(arg):
            found = sorted(glob.glob(arg.replace("[", "[[]"), recursive=True))  # noqa: PTH207
        for index, name in enumerate(found):
            yield from ["--rules"] * (before == "--rules" and index > 0)
            yield f"./{name}" if name.startswith("-") else name
        if not found:
            yield arg


def _problem(error: BaseException) -> Text:
    match error:
        case GuijuError():
            return error.text
        case ModuleNotFoundError():
            install = 'pip install ".[all]"'
            return Text(
                f"this needs {error.name}, which is not installed; in Guiju's folder, run: {install}",
                f"此功能需要 {error.name}，但尚未安装；请在 Guiju 的文件夹中运行：{install}",
            )
        case OSError():
            return Text(f"{error.filename or 'guiju'}: {error.strerror or error}")
        case MemoryError():
            return Text(
                "Guiju ran out of memory, and gives no verdict. Close other programs, or split the job.",
                "内存不足，未能给出结论。请关闭其他程序，或将任务拆分后重试。",
            )
    words = "".join(letter for letter in str(error).partition("\n")[0][:_LONGEST_CAUSE] if letter.isprintable())
    cause = ": ".join(filter(None, (type(error).__name__, words)))
    return Text(
        f"Guiju met an unexpected error, and gives no verdict ({cause}).\n"
        "Please report it, with what is printed when GUIJU_DEBUG is set to 1.",
        f"Guiju 遇到意外错误，未能给出结论（{cause}）。\n请将环境变量 GUIJU_DEBUG 设为 1 后重新运行，并反馈其输出。",
    )


def _tell(message: str) -> None:
    with suppress(OSError):
        click.echo(message, err=True)
