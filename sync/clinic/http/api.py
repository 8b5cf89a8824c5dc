"""The sync API: HTTP around the service, with no rule of its own about who may see what."""

import logging
from collections.abc import Callable, Coroutine
from typing import Annotated, Any

from fastapi import APIRouter, Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from pydantic_core import to_json
from starlette.concurrency import run_in_threadpool

from stepreach.engine.messages import StepreachError
from stepreach.sync.clinic.callers import DeviceToken
from stepreach.sync.clinic.errors import (
    ClinicError,
    NotFoundError,
    SignedOutError,
    TooOftenError,
    UnavailableError,
    problem_of,
)
from stepreach.sync.clinic.http.requests import read_json
from stepreach.sync.clinic.service import Clinic
from stepreach.sync.protocol import (
    API,
    LARGEST_REQUEST_BYTES,
    PAIRING_PATH,
    PREVIEW_PATH,
    SYNC_PATH,
    Grant,
    Offer,
    Preview,
    Problem,
    Push,
    Reply,
)

LARGEST_ANONYMOUS_REQUEST_BYTES = 4000
_REFUSALS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Problem, "description": "Refused, and why"},
    503: {"model": Problem, "description": "The clinic's database is out of reach"},
}
_log = logging.getLogger(__name__)


def create_app(clinic: Clinic, framework: Callable[..., FastAPI] = FastAPI) -> FastAPI:
    """`framework` lets the views use Flet's subclass, and mount the clinician's app after these routes."""
    # The interactive documentation pages load their scripts from other hosts.
    app = framework(
        title="stepreach clinic", version="1", openapi_url=f"{API}/openapi.json", docs_url=None, redoc_url=None
    )
    app.state.clinic = clinic
    app.include_router(_open)
    app.include_router(_paired)
    # Or a mistaken request would fall through to the clinician's app, and get a page.
    app.mount("/api", _no_such_route)
    return app


class _Route(APIRoute):
    """Reads the body within its limit, and answers every refusal with a `Problem`."""

    most_bytes = LARGEST_ANONYMOUS_REQUEST_BYTES

    async def admit(self, request: Request) -> None:
        """Anyone may ask."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        answer = super().get_route_handler()

        async def handle(request: Request) -> Response:
            try:
                await self.admit(request)
                return await answer(await read_json(request, self.most_bytes) if self.body_field else request)
            except RequestValidationError as error:
                first = error.errors()[0]
                field = ".".join(map(str, first["loc"]))
                return _refusal(ClinicError("service.request.shape", field=field, cause=first["msg"]), 422)
            except StepreachError as error:
                return _refusal(error)

        return handle


class _DeviceRoute(_Route):
    most_bytes = LARGEST_REQUEST_BYTES

    async def admit(self, request: Request) -> None:
        await run_in_threadpool(_clinic(request).exchange.admit, await _device(request))


_bearer = HTTPBearer(auto_error=False, description="The token that pairing gave the device")
_open = APIRouter(route_class=_Route, responses=_REFUSALS)
_paired = APIRouter(route_class=_DeviceRoute, responses=_REFUSALS, dependencies=[Depends(_bearer)])


async def _device(request: Request) -> DeviceToken:
    credentials = await _bearer(request)
    return DeviceToken(credentials.credentials if credentials else "")


def _clinic(request: Request) -> Clinic:
    return request.app.state.clinic


def _address(request: Request) -> str:
    return request.client.host if request.client else ""


@_open.get("/health", response_model=dict[str, str])
def health(request: Request) -> Response:
    """Answers 200 while the clinic can reach its database."""
    _clinic(request).about()
    return _json({"status": "ok"})


@_open.post(PREVIEW_PATH, response_model=Preview)
def preview(offer: Offer, request: Request) -> Response:
    """Names the clinic and the patient that a code stands for, and leaves the code unused."""
    return _json(_clinic(request).devices.preview(offer.code, _address(request)))


@_open.post(PAIRING_PATH, response_model=Grant)
def pair(offer: Offer, request: Request) -> Response:
    """Trades a code for the device's token."""
    return _json(_clinic(request).devices.pair(offer.code, offer.device_name, _address(request)))


@_paired.delete(PAIRING_PATH, status_code=204)
def unpair(device: Annotated[DeviceToken, Depends(_device)], request: Request) -> None:
    """Revokes the device's own token. What it has sent stays."""
    _clinic(request).devices.unpair(device)


@_paired.post(SYNC_PATH, response_model=Reply)
def sync(push: Push, device: Annotated[DeviceToken, Depends(_device)], request: Request) -> Response:
    """Stores the records sent, and returns those changed since the cursor. Repeating a request changes nothing."""
    return _json(_clinic(request).exchange.exchange(device, push.cursor, push.records, push.sent_at, push.owner))


async def _no_such_route(scope: Any, receive: Any, send: Any) -> None:
    if scope["type"] == "http":
        await _refusal(NotFoundError("service.request.no_route"))(scope, receive, send)
    else:
        await send({"type": "websocket.close"})


def _json(value: object, status: int = 200) -> Response:
    return Response(to_json(value), status, {"Cache-Control": "no-store"}, "application/json")


def _refusal(error: StepreachError, status: int | None = None) -> Response:
    if not isinstance(error, ClinicError) or isinstance(error, UnavailableError):
        # The cause is the operator's business, and can name the database's host.
        _log.error("%s", problem_of(error).sentence)
        error = UnavailableError("service.request.unavailable")
    response = _json(problem_of(error), status or error.status)
    if isinstance(error, TooOftenError):
        response.headers["Retry-After"] = str(error.wait_s)
    if isinstance(error, SignedOutError):
        response.headers["WWW-Authenticate"] = "Bearer"
    return response
