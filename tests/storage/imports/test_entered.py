from stepreach.engine.entered import entered_result
from stepreach.engine.result import Conditions
from tests.storage.imports.watches import LEFT, meal, open_file


def test_an_entered_result_is_not_taken_for_a_day_that_came_from_a_file(vault):
    file = meal("2025-03-29T12:00:00+00:00")
    [first] = open_file(vault, file, Conditions())
    reported = entered_result("arm_use", {"use_min": 90}, first.result.started_at, "patient", conditions=LEFT)
    vault.results.save(reported)
    [again] = open_file(vault, file, LEFT, correcting=("side",))
    assert again.result.id == first.result.id
    assert vault.results.get(reported.id) == reported
