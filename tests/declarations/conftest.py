import shutil
from functools import cache

import pytest

from stepreach.engine.measures import MEASURES
from stepreach.storage.wording import sentences
from stepreach.views.measures import VIEWS


@pytest.fixture
def register(tmp_path):
    """Adds a measure to the registries, and its wording to a copy of the catalogue, until the test ends."""
    before = dict(MEASURES), dict(VIEWS), sentences.catalogue()
    patch, wording_folder = pytest.MonkeyPatch(), tmp_path / "assets" / "wording"

    def add(measure, views, wording):
        shutil.copytree(sentences.ASSETS / "wording", wording_folder)
        (wording_folder / "en" / "added.toml").write_text(wording, encoding="utf-8")
        patch.setattr(sentences, "ASSETS", wording_folder.parent)
        patch.setattr(sentences, "_catalogue_in", cache(sentences._catalogue_in.__wrapped__))
        if measure:
            patch.setitem(MEASURES, measure.kind, measure)
        if views:
            patch.setitem(VIEWS, views.measure.kind, views)

    yield add
    patch.undo()
    assert (MEASURES, VIEWS, sentences.catalogue()) == before
