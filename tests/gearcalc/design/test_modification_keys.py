"""The keys of flank modifications and of the elastic analysis, and what contradicts them."""

import pytest

from gearcalc.design.reading import validate
from gearcalc.design.schema.rating import FaceLoad
from gearcalc.design.schema.stage import Floating
from gearcalc.design.source import Source
from gearcalc.design.writing import dumps
from gearcalc.findings import DesignError


def read(stage, **tables):
    return validate({"duty": {"power": 3, "speed": 1000}, "stage": [stage], **tables}, Source(""))


def test_words_are_read_in_any_spelling_and_written_back():
    design = read({"planets": 3, "floating": "Sun", "pin_errors": [5, "-0.01 mm", 0]}, rating={"face_load": "ELASTIC"})
    assert design.stage[0].floating is Floating.SUN and design.rating.face_load is FaceLoad.ELASTIC
    assert all(line in dumps(design) for line in ('floating = "sun"', "pin_errors = [5, -10, 0]"))


@pytest.mark.parametrize(
    ("stage", "tables", "said"),
    [
        ({}, {"scope": "gears", "rating": {"face_load": "elastic"}}, 'face_load.*scope = "gears"'),
        ({"crowning": 5, "lead_modification": "none"}, {}, "crowning.*which has none"),
        ({"crowning": 0, "lead_modification": "crowning"}, {}, "crowning.*which asks for it"),
        ({"helix_correction": [-5, 0], "lead_modification": "crowning"}, {}, "helix_correction.*which has none"),
        ({"tip_relief": [0, 5], "tip_relief_start": 80}, {}, "tip_relief_start.*tip_relief = 0"),
        ({"planets": 3, "pin_errors": [5, 0]}, {}, "pin_errors.*has 2; give 3"),
        ({"planets": 3, "pin_errors": [5, 0, 0]}, {"scope": "gears"}, 'pin_errors.*scope = "gears"'),
        ({"pin_errors": [5, 0, 0]}, {}, "pin_errors.*state `planets`"),
        ({"type": "pair", "floating": "sun"}, {}, "floating.*does not apply"),
        ({"floating": "planet"}, {}, 'floating.*"sun", "carrier", "ring", "none"'),
    ],
)
def test_contradictions_are_refused_by_name(stage, tables, said):
    with pytest.raises(DesignError, match=said):
        read(stage, **tables)
