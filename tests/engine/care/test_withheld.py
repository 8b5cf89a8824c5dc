"""A figure that is stored, but is not to be acted on."""

import csv
import io
import json
from dataclasses import replace

import pytest

from stepreach.engine.care.alerts import recorded_alerts
from stepreach.engine.care.ledger import Ledger
from stepreach.engine.care.review import review_since
from stepreach.engine.care.selection import Order, Selection
from stepreach.engine.care.status import status_of
from stepreach.engine.care.trends import trend_of
from stepreach.engine.gait.declaration import WALK
from stepreach.engine.gait.measure import SYMMETRY, WalkDetails, too_wide
from stepreach.storage.export.fhir import fhir_bundle
from stepreach.storage.export.report import report_html
from stepreach.storage.export.subject import Subject
from stepreach.storage.export.tables import figures_csv
from stepreach.storage.wording.care import latest_text
from stepreach.storage.wording.results import figure_rows, headline_text
from tests.storage.examples import MORNING, walk


def measured(day, symmetry, uncertainty, **others):
    figures = {"symmetry": symmetry, "symmetry_uncertainty": uncertainty, "cadence_spm": 96.0, **others}
    return walk(str(day), day=day, figures=figures, details=WalkDetails(0.9))


SURE = [measured(0, 0.93, 0.02), measured(1, 0.92, 0.03)]
WIDE = measured(2, 0.8137, 0.07, left_step_s=0.7)
TODAY = WIDE.started_at.date()


@pytest.mark.parametrize(
    ("symmetry", "uncertainty", "wide"),
    [
        (0.85, 0.05, False),
        (0.85, 0.051, True),
        (0.99, 0.06, True),
        (0.78, 0.06, True),
        (0.77, 0.06, False),
        (0.85, None, False),
        (None, None, False),
    ],
)
def test_a_symmetry_is_too_wide_where_it_is_rough_and_might_be_even(symmetry, uncertainty, wide):
    assert too_wide(symmetry, uncertainty) is wide
    assert SYMMETRY.told({"symmetry": symmetry, "symmetry_uncertainty": uncertainty}) == (None if wide else symmetry)


def test_it_enters_no_trend_review_ranking_or_alert():
    results = [*SURE, WIDE]
    assert trend_of(SYMMETRY, results).latest.value == 0.92
    assert review_since(MORNING.date(), TODAY, results, [], []).activities[0].shifts[0].last == 0.92
    assert Selection(order=Order.SCORE).of([WIDE, measured(3, 0.6, 0.02)])[-1] is WIDE
    assert recorded_alerts(Ledger({each.id: each for each in results}), TODAY) == []
    assert recorded_alerts(Ledger({each.id: each for each in [*SURE, measured(2, 0.81, 0.03)]}), TODAY)


def test_lists_say_cannot_tell_and_a_clinician_sees_how_sure_the_others_are():
    assert headline_text(WIDE, with_uncertainty=True) == "Symmetry: Can't tell"
    assert {"Left step time": "Can't tell", "Cadence": "96 steps a minute"}.items() <= dict(figure_rows(WIDE)).items()
    assert headline_text(SURE[1]) == "Symmetry: 0.92"
    for result, words in ((WIDE, "Can't tell"), (SURE[1], "0.92 ± 0.03")):
        assert words in latest_text(status_of(Ledger({result.id: result}), TODAY).latest[0])


def test_the_csv_keeps_it_while_the_report_and_fhir_do_not_and_all_say_why():
    [row] = csv.DictReader(io.StringIO(figures_csv([WIDE], Subject()).decode("utf-8-sig")))
    assert row["symmetry"] == "0.8137"
    observation = json.loads(fhir_bundle("p", "", [WIDE], MORNING))["entry"][1]["resource"]
    assert "dataAbsentReason" in observation
    report = report_html([SURE[1], WIDE], Subject(), MORNING).decode().partition("<footer>")[0]
    assert "0.92 ± 0.03" in report
    assert "<dd>0.81" not in report
    assert report.count('class="chart"') == 2  # the sure walk's, and a trend of another figure
    assert all("too unsure" in text for text in (row["warnings"], observation["note"][0]["text"], report))


@pytest.mark.parametrize(("symmetry", "usual", "told"), [(0.98, 0.72, None), (0.89, 0.72, 0.89), (1.0, 0.88, 1.0)])
def test_a_stored_symmetry_whose_opposite_limps_cancelled_is_withheld(symmetry, usual, told):
    assert SYMMETRY.told({"symmetry": symmetry, "symmetry_uncertainty": 0.03, "usual_symmetry": usual}) == told


def test_a_speed_from_the_first_releases_formula_is_not_compared_with_a_later_one():
    old = [replace(measured(day, 0.9, 0.02, speed_m_s=1.2), engine_version="1") for day in range(3)]
    new = [measured(day, 0.9, 0.02, speed_m_s=0.9) for day in range(3, 6)]
    speed = WALK.figure("speed_m_s")
    assert [len(trend_of(speed, run).readings) for run in (old, old + new)] == [3, 3]
    assert (trend_of(speed, old + new).start, len(trend_of(SYMMETRY, old + new).readings)) == (0.9, 6)
