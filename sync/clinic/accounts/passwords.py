"""Clinicians' passwords, kept as scrypt hashes beside the parameters that made them."""

import hmac
import threading
from dataclasses import dataclass

from stepreach.storage.sealing import ScryptCost, key_from_passphrase, new_salt
from stepreach.sync.clinic.errors import ClinicError

COST = ScryptCost()
SHORTEST = 8
LONGEST = 1000
_at_once = threading.Semaphore(2)  # so that a burst of sign-ins can't take the server's memory


@dataclass(frozen=True)
class PasswordHash:
    salt: bytes
    cost: ScryptCost
    digest: bytes

    def matches(self, password: str) -> bool:
        return hmac.compare_digest(self.digest, _derived(password, self.salt, self.cost))


def hashed(password: str) -> PasswordHash:
    if not SHORTEST <= len(password) <= LONGEST:
        raise ClinicError("service.password_length", fewest=SHORTEST, most=LONGEST)
    salt = new_salt()
    return PasswordHash(salt, COST, _derived(password, salt, COST))


def unmatchable() -> PasswordHash:
    """A hash that no password fits. Checking it takes the usual time, so a delay reveals no names."""
    return PasswordHash(new_salt(), COST, b"")


def _derived(password: str, salt: bytes, cost: ScryptCost) -> bytes:
    with _at_once:
        return key_from_passphrase(password, salt, cost)
