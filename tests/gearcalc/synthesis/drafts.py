"""The plans of a gearbox's housings, which its results do not keep."""

from unittest.mock import patch

from gearcalc import evaluation
from gearcalc.design import parse
from gearcalc.model.gearbox import Gearbox
from gearcalc.synthesis.housings.round.housing import RoundHousings
from tests.gearboxes import rated
from tests.sharing import shared

EMPTY = Gearbox(name="", bodies={}, stages=(), gears={}, meshes=())  # for a builder to put loose parts in


@shared
def drafted(design):
    """The results and the draft of a model, by its name, or of a design's text with all gears stated."""
    posed = parse(design) if "=" in design else rated(design).posed
    with patch.object(evaluation, "with_parts", wraps=evaluation.with_parts) as given_parts:
        return evaluation.evaluate(posed), given_parts.call_args.args[0]


def box_of(design):
    return drafted(design)[1].housings[0].box


def casings(design):
    housings = drafted(design)[1].housings
    return [place for each in housings if isinstance(each, RoundHousings) for place in each.places]
