"""In a test's server, the address `/notice/KIND` shows a notice on whatever screen is open, and moves nowhere."""

from stepreach.views.shell import Shell

LONG = "The email is ready, but this device can't attach a file by itself. Open the draft, and add the report to it."
_address_changed = Shell.address_changed


def address_changed(shell, event):
    match event.route:
        case "/notice/short":
            shell.tell("A notice.")
        case "/notice/long":
            shell.tell(f"A notice. {LONG}", problem=True, undo=lambda: shell.tell("Undone."))
        case "/notice/none":
            shell.board.clear()
        case _:
            _address_changed(shell, event)


Shell.address_changed = address_changed
