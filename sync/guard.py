"""ASGI middleware that refuses requests from other sites, and adds security headers.

Flet answers every origin and doesn't check a WebSocket's, so without this any web page could drive an app on loopback.
"""

import ipaddress
import re
from collections.abc import Awaitable, Callable, Iterable, MutableMapping
from typing import Any

from stepreach.storage.wording import say

Scope = MutableMapping[str, Any]
Event = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Event]]
Send = Callable[[Event], Awaitable[None]]
App = Callable[[Scope, Receive, Send], Awaitable[None]]

LOOPBACK_HOSTS = ("127.0.0.1", "localhost", "::1")

_HOST_HEADER = re.compile(r"(?:\[(?P<address>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::[0-9]{1,5})?")
# Flet's page has inline scripts and styles, compiles WebAssembly, and shows pictures and sounds from memory.
_POLICY = (
    "default-src 'self' blob: data:; script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval' blob:; "
    "style-src 'self' 'unsafe-inline'; connect-src 'self' {socket} blob: data:; "
    "object-src 'none'; base-uri 'self'; form-action 'self'; frame-ancestors 'none'"
)
_FIXED_HEADERS = {
    "x-content-type-options": "nosniff",
    # With "no-referrer", a browser would post this site's own forms with `Origin: null`.
    "referrer-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
}


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Guard:
    """Serves only requests that name one of `hosts` (on any port) and come from no page, or from this site's own."""

    def __init__(self, app: App, hosts: Iterable[str] = LOOPBACK_HOSTS) -> None:
        self._app = app
        self._hosts = {host.lower().strip("[]") for host in hosts}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        host, origin = _header(scope, b"host"), _header(scope, b"origin")
        named = _HOST_HEADER.fullmatch(host)
        if named is None or (named["address"] or named["name"]) not in self._hosts:
            return await refuse(scope, send, 400, say("guard.host"))
        secure = scope["scheme"] in ("https", "wss")
        if origin and origin != f"{'https' if secure else 'http'}://{host}":
            return await refuse(scope, send, 403, say("guard.origin"))

        async def send_guarded(event: Event) -> None:
            if event["type"] == "http.response.start":
                event["headers"] = _with_security_headers(event.get("headers", ()), host, secure)
            await send(event)

        return await self._app(scope, receive, send_guarded)


def _header(scope: Scope, name: bytes) -> str:
    """A repeated header is joined, and so matches nothing."""
    return b",".join(value for key, value in scope["headers"] if key == name).decode("latin-1").lower()


def _with_security_headers(
    headers: Iterable[tuple[bytes, bytes]], host: str, secure: bool
) -> list[tuple[bytes, bytes]]:
    """A header that the app set itself stays, so that one response can have a stricter policy."""
    kept = [(name, value) for name, value in headers if not name.lower().startswith(b"access-control-")]
    # Older Safari doesn't take 'self' to cover the site's own WebSocket. A policy can't name an IPv6 address.
    socket = "" if host.startswith("[") else f"{'wss' if secure else 'ws'}://{host}"
    wanted = {**_FIXED_HEADERS, "content-security-policy": _POLICY.format(socket=socket)}
    if secure:
        wanted["strict-transport-security"] = "max-age=31536000"
    present = {name.lower() for name, _ in kept}
    return kept + [(name.encode(), value.encode()) for name, value in wanted.items() if name.encode() not in present]


async def refuse(scope: Scope, send: Send, status: int, sentence: str) -> None:
    if scope["type"] == "websocket":
        await send({"type": "websocket.close", "code": 1008})  # before the handshake, the server answers 403
        return
    headers = [(b"content-type", b"text/plain; charset=utf-8"), (b"x-content-type-options", b"nosniff")]
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": sentence.encode()})
