import json

import pytest
import schemathesis
from hypothesis import given, settings
from hypothesis import strategies as st

from stepreach.engine.care.conversation import compose
from stepreach.engine.care.profile import Fall
from stepreach.storage.codec import to_plain
from stepreach.sync.clinic.accounts.attempts import Limit
from stepreach.sync.clinic.records import exchange
from tests.sync.world import START, record_of, walk


def nested(levels):
    body = '{"a":' + "[" * (levels - 4) + "]" * (levels - 4) + "}"
    return '{"records":[{"id":"a","type":"new","revision":1,"author":"a","deleted":false,"body":' + body + "}]}"


def with_field(record, field, value):
    return record | {"body": record["body"] | {field: value}}


def test_a_bad_request_gets_a_4xx_that_names_the_cause(world):
    many = json.dumps({"records": [to_plain(record_of(Fall(START, False), "fall"))] * 501})
    cases = [
        (400, "valid JSON", {"content": b'{"cursor": '}),
        (400, "valid JSON", {"content": b""}),
        (400, "valid JSON", {"content": b'{"cursor": "\xff"}'}),
        (400, "valid JSON", {"content": b'{"cursor": "\\ud800"}'}),
        (400, "valid JSON", {"content": b'{"cursor": NaN}'}),
        (400, "valid JSON", {"content": b'{"cursor": ' + b"9" * 100_000 + b"}"}),
        (400, "Content-Type", {"content": b"{}", "headers": {"Content-Type": "text/plain"}}),
        (400, "200 levels", {"content": nested(202)}),
        (400, "200 levels", {"content": b"[" * 1_000_000}),
        (413, "4000 kB", {"content": b" " * 4_000_001}),
        (413, "4000 kB", {"content": iter([b" " * 1_000_001] * 4)}),
        (413, "4 kB", {"path": "/api/v1/pairing", "json": {"code": "A" * 5000}}),
        (413, "500 records", {"content": many}),
        (422, "body", {"content": b"[]"}),
        (422, "body", {"content": b"null"}),
        (422, "records.0.type", {"json": {"records": [{"id": "a"}]}}),
        (404, "no such path", {"path": "/api/v2/sync", "json": {}}),
    ]
    for status, cause, request in cases:
        answer = world.post(**request)
        assert (answer.status_code, cause in answer.json()["sentence"]) == (status, True), answer.text
    assert world.post(content=nested(200)).json()["refused"] == []
    assert world.post(json={}).json()["records"] == json.loads(nested(200))["records"]


def test_a_flood_of_wrong_records_is_refused_for_its_count(world):
    answer = world.post(content=b'{"records":[' + b"{}," * 1_000_000 + b"{}]}")
    assert (answer.status_code, answer.json()["key"]) == (413, "service.request.many_records")


def test_too_frequent_requests_are_told_how_long_to_wait(world, monkeypatch):
    monkeypatch.setattr(exchange, "REQUESTS_OF_A_DEVICE", Limit("device", most=3, window_s=60))
    answers = [world.post(content=b"junk") for _ in range(3)] + [world.post(json={})]
    assert [answer.status_code for answer in answers] == [400, 400, 400, 429]
    assert answers[-1].headers["Retry-After"] == "61"
    assert world.post(json={}, headers={"Authorization": f"Bearer {world.pair().token}"}).status_code == 200
    world.wait(seconds=60)
    assert world.post(json={}).status_code == 200


def test_a_broken_database_is_a_503_whose_cause_only_the_operator_sees(world, caplog):
    assert world.server.http.get("/health").status_code == 200
    world.sql("DROP TABLE clinic")
    for answer in (world.server.http.get("/health"), world.post(json={})):
        assert (answer.status_code, answer.json()["key"]) == (503, "service.request.unavailable")
    assert "database can't be used" in caplog.text


def test_schemathesis_finds_no_server_error(world):
    schema = schemathesis.openapi.from_dict(world.server.http.get("/api/v1/openapi.json").json())
    statuses = set()
    for operation in (found.ok() for found in schema.get_all_operations()):
        modes = [operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode]

        @settings(max_examples=40 if operation.path.endswith("sync") else 12)
        @given(st.one_of(modes) if operation.method == "post" else modes[0])
        def attempt(case):
            world.wait(minutes=15)  # or the limits on attempts would answer for the routes
            if case.method == "DELETE":
                world.device = world.pair()
            token = {"Authorization": f"Bearer {world.device.token}"}
            answer = case.call(base_url=world.server.address, headers=token)
            statuses.add(answer.status_code)
            case.validate_response(answer, checks=CHECKS)

        attempt()
        world.device = world.pair()
    assert {200, 204, 404, 422} <= statuses


CHECKS = [schemathesis.checks.not_a_server_error, schemathesis.checks.response_schema_conformance]
ODD = [
    None,
    True,
    -1,
    10**30,
    1e308,
    "",
    "\0",
    "nan",
    "9999-12-31T23:59:59-18:00",
    "1900-01-01T00:00+18:00",
    [],
    {"a": 1},
]


@pytest.mark.parametrize("database", ["sqlite"], indirect=True)
def test_no_odd_value_in_any_field_of_a_body_breaks_a_push_or_a_page(world):
    """The OpenAPI document leaves bodies open, so Schemathesis doesn't reach into them."""
    shapes = {"summary": walk, "fall": lambda: Fall(START, False), "message": lambda: compose([], "Hello", START)}
    odd = [
        with_field(to_plain(record_of(make(), record_type)), field, value)
        for record_type, make in shapes.items()
        for field in to_plain(make())
        for value in ODD
    ]
    refused = world.post(json={"records": odd}).raise_for_status().json()["refused"]
    assert 0 < len(refused) < len(odd)
    assert world.patient_file().damaged == 0
    assert len(world.clinic.reading.export(world.who, world.patient)) == len(world.patient_file().results)
    assert world.clinic.care.send_message(world.who, world.patient, "Still working").turn > 0
    assert len(world.clinic.patients.caseload(world.who)) == 1
