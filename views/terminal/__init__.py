"""The command line. Each command is a module with `add_arguments(parser)` and `run(arguments) -> exit status`."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from stepreach import __version__
from stepreach.engine.messages import StepreachError
from stepreach.storage.wording import say

COMMANDS = (
    *("inspect", "gait", "workspace", "exercise", "arm-use"),
    *("history", "export", "backup", "restore"),
    *("pair", "sync", "clinic", "demo"),
)
_INTERRUPTED = 130


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """`command` is None where the app itself is wanted."""
    parser = argparse.ArgumentParser(prog="stepreach", description=say("terminal.about"))
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}", help=say("terminal.version"))
    parser.add_argument("--web", action="store_true", help=say("terminal.web"))
    parser.add_argument("--port", type=int, default=0, help=say("terminal.port"))
    parser.add_argument("--no-browser", action="store_true", help=say("terminal.no_browser"))
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name in COMMANDS:
        about = say(f"terminal.command.{name}")
        command = commands.add_parser(name, help=about, description=about)
        # Importing only the chosen command keeps the start quick.
        if name in argv:
            own = name in COMMANDS[1:5]
            module = import_module(
                f"stepreach.views.measures.{name.replace('-', '_')}.command" if own else f"{__name__}.{name}"
            )
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser.parse_args(argv)


def run(arguments: argparse.Namespace) -> int:
    try:
        return int(arguments.run(arguments))
    except StepreachError as error:
        print(say(error.message), file=sys.stderr)
    except BrokenPipeError:
        # The reader, such as `head`, has gone. Python would otherwise complain as it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(say("terminal.cannot_open", file=error.filename or "", cause=error.strerror or error), file=sys.stderr)
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 1
