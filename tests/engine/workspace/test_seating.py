from datetime import UTC, datetime

import pytest

from stepreach.engine.result import Conditions, Origin, Result
from stepreach.engine.workspace.seating import Seating
from stepreach.views.measures.workspace.wording import set_up_text


@pytest.mark.parametrize("seating", [Seating(), Seating(5, "Küche, 20 cm, {stool}"), Seating(40.0, "=1+1")])
def test_a_set_up_comes_back_from_its_condition(seating):
    assert Seating.of(seating.condition()) == seating
    assert seating.place in set_up_text(seating.condition())


def test_capitals_and_spaces_make_no_other_set_up():
    conditions = Conditions(setup=Seating(15, "Kitchen chair").condition())
    earlier = [Result("a", "workspace", datetime(2026, 1, 1, tzinfo=UTC), 1, {}, Origin.SENSOR, conditions=conditions)]
    assert Seating(15, " kitchen \n CHAIR ").condition(earlier) == conditions.setup
    assert Seating(20, "Kitchen chair").condition(earlier) != conditions.setup
    assert Seating(15, "  ").condition() == Seating().condition()


def test_a_set_up_in_an_unknown_form_is_shown_as_it_is():
    assert (Seating.of("standing"), set_up_text("standing"), set_up_text(None)) == (None, "standing", "")
