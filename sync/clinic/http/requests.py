"""Reading a request's body within limits, and only once its sender is known."""

import asyncio
from typing import Any

from fastapi import Request
from pydantic_core import from_json
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect

from stepreach.sync.clinic.errors import ClinicError, TooLargeError
from stepreach.sync.protocol import MOST_RECORDS

DEEPEST_NESTING = 200  # the parser's own limit
LONGEST_UPLOAD_S = 300  # the largest request, over a poor mobile connection


class ReadRequest(Request):
    """Gives FastAPI a body that was already read and parsed."""

    content = b""
    parsed: Any = None

    async def body(self) -> bytes:
        return self.content

    async def json(self) -> Any:
        return self.parsed


async def read_json(request: Request, most_bytes: int) -> ReadRequest:
    if request.headers.get("content-type", "").partition(";")[0].strip().lower() != "application/json":
        raise ClinicError("service.request.not_json")
    read = ReadRequest(request.scope, request.receive)
    try:
        async with asyncio.timeout(LONGEST_UPLOAD_S):
            read.content = await _content(request, most_bytes)
    except (TimeoutError, ClientDisconnect):
        raise ClinicError("service.request.unfinished") from None
    read.parsed = await run_in_threadpool(_parsed, read.content)
    # Before validation, which would otherwise describe the faults of a million tiny records.
    records = read.parsed.get("records") if isinstance(read.parsed, dict) else None
    if isinstance(records, list) and len(records) > MOST_RECORDS:
        raise TooLargeError("service.request.many_records", most=MOST_RECORDS)
    return read


async def _content(request: Request, most_bytes: int) -> bytes:
    too_large = TooLargeError("service.request.large", most_kb=most_bytes // 1000)
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and float(declared) > most_bytes:
        raise too_large
    content = bytearray()
    async for chunk in request.stream():
        content += chunk
        if len(content) > most_bytes:
            raise too_large
    return bytes(content)


def _parsed(content: bytes) -> Any:
    try:
        return from_json(content, allow_inf_nan=False)
    except ValueError as error:
        if "recursion limit" in str(error):
            raise ClinicError("service.request.deep", most=DEEPEST_NESTING) from None
        raise ClinicError("service.request.malformed", cause=str(error)) from None
