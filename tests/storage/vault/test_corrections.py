from dataclasses import replace
from datetime import timedelta

from stepreach.engine.messages import Message
from stepreach.engine.result import STOPPED_FOR_PAIN, UNDATED, Conditions
from stepreach.storage.codec import to_plain
from stepreach.storage.records import RecordType
from tests.storage.examples import MORNING, refusal, walk


def test_a_correction_keeps_a_newer_releases_fields_waits_for_the_clinic_and_is_undone(vault):
    body = to_plain(walk("a", warnings=(UNDATED,), conditions=Conditions(aid="cane")))
    body |= {"mood": "good", "conditions": body["conditions"] | {"shoes": "boots"}, "details": {"from": "the future"}}
    vault.records.acknowledge(stored := vault.records.put(RecordType.SUMMARY, "a", body))
    earlier = MORNING - timedelta(days=3)

    before = vault.results.correct("a", lambda brief: brief.redated(earlier).relabelled(aid="frame"))
    [sent] = vault.records.waiting()
    assert sent.body == stored.body | {
        "started_at": earlier.isoformat(),
        "warnings": [],
        "conditions": stored.body["conditions"] | {"aid": "frame"},
        "corrected": ["started_at", "aid"],
    }
    vault.results.correct("a", lambda brief: brief.relabelled(aid="frame"))
    assert vault.records.waiting() == [sent]

    vault.results.annotate("a", pain=4, note="since")
    vault.results.undo_correction(before)
    assert vault.records.record("a").body == stored.body | {"pain": 4, "note": "since"}


def test_a_correction_does_not_bring_back_a_deleted_result(vault):
    vault.results.save(walk("a"))
    vault.results.delete("a")
    assert refusal(lambda: vault.results.correct("a", lambda brief: brief.relabelled(brace=True)))
    assert "a" not in vault.results


def test_the_latest_has_a_credible_date_and_measured_something(vault):
    hurt = replace(walk("hurt", day=2), figures={}, warnings=(Message(STOPPED_FOR_PAIN),))
    for result in (walk("real"), walk("guessed", day=1, warnings=(UNDATED,)), hurt, walk("ahead", day=36500)):
        vault.results.save(result)
    assert vault.results.latest()["walk"].id == "real"


def test_keeping_an_interrupted_addition_keeps_what_was_corrected_since(vault):
    first, earlier = walk("a", warnings=(UNDATED,), conditions=Conditions(aid="cane")), MORNING - timedelta(days=3)
    vault.results.save(first)
    with vault.drafts.begin("a", "second_round") as draft:
        draft.checkpoint(longer := replace(first, duration_s=999))
    vault.results.correct("a", lambda brief: brief.redated(earlier).relabelled(aid="frame"))
    vault.drafts.keep("a")
    assert vault.results.get("a") == longer.redated(earlier).relabelled(aid="frame")
