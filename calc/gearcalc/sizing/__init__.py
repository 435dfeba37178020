"""Chooses what a design leaves open. Only a design that `evaluate` passes is offered, but for its stated oil."""

from gearcalc.alternatives import Alternative
from gearcalc.design import Design, Stage
from gearcalc.evaluation import finished
from gearcalc.findings import DesignError
from gearcalc.results import Results
from gearcalc.sizing.effort import Effort, Progress
from gearcalc.sizing.proof import prove
from gearcalc.sizing.stated_gears import needs_search, with_stages
from gearcalc.sizing.summary import summarise

__all__ = ["Progress", "alternatives", "needs_search", "size"]


def size(design: Design, progress: Progress = lambda _: None) -> Results:
    """Return the results of the alternative that the design asks for. Raises DesignError if nothing passes."""
    if needs_search(design):
        from gearcalc.sizing.choice import choose

        return finished(choose(design, progress))
    if (number := design.sizing.alternative) > 1:
        raise DesignError(
            f"sizing.alternative: is {number}, but every gear is stated, so there is only one; remove the key"
        )
    return finished(prove(with_stages(design, map(_with_widths, design.stage)), Effort(progress)))


def alternatives(design: Design, progress: Progress = lambda _: None) -> tuple[Alternative, ...]:
    """Describe the passing designs that no other beats on mass, size and loss at once, best first."""
    from gearcalc.sizing.choice import unbeaten

    found = unbeaten(design, progress) if needs_search(design) else [size(design)]
    return tuple(summarise(number, results) for number, results in enumerate(found, 1))


def _with_widths(stage: Stage) -> Stage:
    """A gear whose width is open is as wide as the narrowest whose width is stated."""
    least = min(width for width in stage.face_width if width)
    return stage.model_copy(update={"face_width": tuple(width or least for width in stage.face_width)})
