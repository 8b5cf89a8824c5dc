"""Who is calling the service: a clinician, a device or the command line. Every call checks them again."""

from __future__ import annotations

from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class SignIn:
    token: str = field(repr=False)
    active: bool = True

    def passive(self) -> SignIn:
        """For what a screen does by itself, which must not keep an unattended sign-in alive."""
        return replace(self, active=False)


@dataclass(frozen=True)
class DeviceToken:
    token: str = field(repr=False)


@dataclass(frozen=True)
class Operator:
    """The command line. Whoever can run it holds the database and the key, so nothing is kept from them."""


OPERATOR = Operator()
Caller = SignIn | DeviceToken | Operator
