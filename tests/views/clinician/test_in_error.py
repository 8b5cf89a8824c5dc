from stepreach.engine.care.profile import Fall
from stepreach.views.clinician.patient.record import exported
from stepreach.views.clinician.session import ClinicianSession
from tests.sync.world import START, record_of, tombstone, walk
from tests.views.clinician.desk_page import at_desk


def in_exports(world):
    """How often each has the figure. The report's own script may hold those digits too."""
    desk = ClinicianSession(world.clinic, world.who, "")
    return [exported(desk, world.patient_file(), form).content.count(b"0.43") for form in ("csv", "report", "fhir")]


def test_a_result_is_marked_with_a_reason_stays_visible_leaves_the_exports_and_comes_back(world):
    without = in_exports(world)
    world.push(record_of(walk(0.43, id="a-walk", pain=9)))

    async def story(page):
        await page.tab(world.patient, "result/a-walk", "0.43")
        await page.tap("Mark as an error")
        await page.tap("Mark as entered in error")
        await page.sees("Say why")
        await page.type("Reason", "Her <b>husband</b>'s")
        await page.tap("Mark as entered in error")
        await page.sees("Shared files")
        await page.sees("Entered in error. It counts in no")
        assert in_exports(world) == without
        await page.tab(world.patient, "results", "Entered in error (1)")
        assert "Marked by Physio" in page.text() and "Her <b>husband</b>'s" in page.text()
        assert "0.43" not in page.text() and "draft" not in page.text()
        await page.tap("Review the mark")
        await page.tap("Take the mark back")
        await page.sees("0.43")
        assert all(now > before for now, before in zip(in_exports(world), without, strict=True))

    at_desk(world, story)


def test_a_fall_is_marked_and_a_withdrawn_one_is_listed(world):
    undone = record_of(Fall(START, nearly=True, note="Tripped"), "fall")
    world.push(record_of(Fall(START, nearly=False, note="In the bath"), "fall"), undone)
    world.push(tombstone(undone))

    async def story(page):
        await page.tab(world.patient, "results", "Withdrawn by the patient (1)")
        await page.tap("Mark as an error")
        await page.type("Reason", "A slip of the finger")
        assert "In the bath" in page.text() and "Tripped" not in page.text()
        await page.tap("Mark as entered in error")
        await page.sees("Entered in error (1)")
        assert "Falls (" not in page.text()
        await page.go("/", "No alerts")

    at_desk(world, story)
