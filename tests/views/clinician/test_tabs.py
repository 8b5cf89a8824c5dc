"""Going quickly through a patient's tabs."""

from stepreach.views.clinician.session import patient_route
from tests.views.clinician.desk_page import at_desk


def test_a_quick_click_on_another_tab_counts_but_not_one_on_the_page_that_has_just_come(world):
    async def story(page):
        await page.tab(world.patient, "results", "Appointments")
        await page.tap("Record")
        await page.button("Discharge")
        await page.tap_at_once("Discharge")
        await page.drawn()
        await page.tap_at_once("Messages")
        assert page.shell.route == patient_route(world.patient, "messages")

    at_desk(world, story)
