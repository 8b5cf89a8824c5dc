"""`stepreach sync`: sends what is waiting, and fetches what the clinic has."""

import argparse
import json
import sys

from stepreach.engine.messages import StepreachError
from stepreach.storage.folders import data_folder
from stepreach.storage.vault import Vault
from stepreach.storage.wording import say
from stepreach.storage.wording.clock import clock_error_text
from stepreach.sync.client.syncing import ClinicClient
from stepreach.views.terminal.unlock import open_vault, report_damage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=say("terminal.json"))


def run(arguments: argparse.Namespace) -> int:
    if not Vault.exists(data_folder()):
        raise StepreachError("sync.not_paired")
    with open_vault() as vault:
        client = ClinicClient(vault)
        tally = client.sync(retry_refused=True)
        status = client.status()
        report_damage(vault)
    counts = {"sent": tally.sent, "fetched": tally.fetched, "refused": status.refused}
    clock = {"clock_ahead_s": round(status.clock_ahead.total_seconds())} if status.clock_ahead else {}
    print(json.dumps(counts | clock) if arguments.json else say("sync.synced", **counts))
    if status.refused:
        print(say("sync.refused_records", count=status.refused), file=sys.stderr)
    if status.clock_ahead:
        print(clock_error_text(status.clock_ahead), say("sync.clock.cure"), file=sys.stderr)
    return 0
