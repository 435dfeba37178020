"""Whole gearboxes for tests, each made once in a run."""

from pathlib import Path

from gearcalc.design import parse, read
from gearcalc.sizing import size
from tests.sharing import shared

MODELS = Path(__file__).parents[1] / "models"


@shared
def rated(design):
    """The results of a model, by its name, or of a design's text."""
    return size(parse(design) if "=" in design else read(MODELS / f"{design}.toml"))


def laid_out(design):
    return rated(design).gearbox
