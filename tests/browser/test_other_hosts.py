"""The check that a page asks no other host must be able to fail, whether or not that host answers."""

import pytest
from starlette.responses import HTMLResponse

from tests.loopback import Server

ASKING = {
    "a fetch": "fetch(other).catch(() => {})",
    "a picture": "new Image().src = other",
    "a beacon": "navigator.sendBeacon(other)",
    "a new tab": "open(other)",
    "a web socket": "new WebSocket(other.replace('http', 'ws'))",
    "a worker's fetch": "new Worker(URL.createObjectURL(new Blob([`fetch('${other}')`])))",
    "a worker's socket": "new Worker(URL.createObjectURL(new Blob([`new WebSocket('ws${other.slice(4)}')`])))",
}


async def blank_page(scope, receive, send):
    await HTMLResponse("<title>Ours</title>")(scope, receive, send)


async def no_answer(scope, receive, send):
    while not (await receive())["type"].endswith("disconnect"):
        pass


@pytest.fixture(scope="module")
def servers():
    ours, other = Server(), Server()
    ours.app, other.app = blank_page, no_answer
    yield ours.address, other.address.replace("127.0.0.1", "localhost")
    ours.stop()
    other.stop()


@pytest.mark.parametrize("way", ASKING)
def test_asking_a_host_that_never_answers_is_noticed(new_tab, servers, way):
    ours, other = servers
    tab = new_tab()
    tab.page.goto(ours)
    assert tab.hosts_asked <= {"127.0.0.1", None}
    tab.page.evaluate(f"other => {{ {ASKING[way]} }}", other)
    tab.until(lambda: "localhost" in tab.hosts_asked, "the request to be noticed")
