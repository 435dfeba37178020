"""A refusal names the key that blocks the design, and its advice gives a design when it is followed."""

import math
import re
from dataclasses import replace
from pathlib import Path

import pytest

from gearcalc.analysis.assembly.envelope import size_findings
from gearcalc.design import parse
from gearcalc.findings import DesignError
from gearcalc.sizing import size
from gearcalc.sizing.verdict import shortfall

FAULTS = Path(__file__).parents[2] / "faults"
DUTY = "[duty]\npower = 30\nspeed = 1450\n"
GEARS = f'scope = "gears"\n{DUTY}'


def sized(text):
    return size(parse(text))


def refusal(text):
    with pytest.raises(DesignError) as caught:
        sized(text)
    return str(caught.value)


def without(text, *keys):
    return "\n".join(line for line in text.splitlines() if line.split(" =")[0] not in keys)


@pytest.mark.parametrize(
    ("text", "path"),
    [
        ((FAULTS / "thrust-advice.toml").read_text(), "shaft.0.bearing_type"),
        (f'{DUTY}ratio = 4\n[[shaft]]\nname = "output"\nbearing_type = "tapered"\ndiameter = 20', "shaft.0.diameter"),
        (f'{DUTY}ratio = 4\n[[stage]]\nmaterial = "16MnCr5"\ncentre_distance = 60', "stage.0.centre_distance"),
        (f"{GEARS}ratio = 4\n[[stage]]\nhelix_angle = 12\nmax_tip_diameter = 100", "stage.0.max_tip_diameter"),
        (f"{GEARS}ratio = 16\n[[stage]]\nmodule = 3\n[[stage]]\ncentre_distance = 50", "stage.1.centre_distance"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_the_blocking_key_is_named_and_removing_it_gives_a_design(text, path):
    message, key = refusal(text), path.split(".")[-1]
    assert message.startswith(f"{path}: no design passes with {key} = "), message
    assert message.splitlines()[-1].startswith(f"  To get a design, remove {key} of "), message
    assert sized(without(text, key)).passed


def test_keys_that_block_together_are_both_named():
    text = f"{GEARS}ratio = 4\n[[stage]]\nhelix_angle = 12\ncentre_distance = 40\nmax_tip_diameter = 100"
    advice = refusal(text).splitlines()[-1]
    assert set(re.findall(r"remove (\w+)", advice)) == {"centre_distance", "max_tip_diameter"}


def test_teeth_that_alone_give_the_ratio_are_to_be_replaced_by_it():
    text = f"{GEARS}[[stage]]\nmodule = 1.5\nteeth = [12, 36]"
    assert "remove module of stage 1" in refusal(text)
    text = f"{GEARS}[[stage]]\nteeth = [6, 18]"
    assert "state ratio = 3 in place of the teeth of stage 1" in refusal(text)
    assert sized(f"{without(text, 'teeth')}\nratio = 3").passed


def test_an_outer_size_that_cannot_be_met_is_answered_with_one_that_can():
    text = (FAULTS / "at-least-64.toml").read_text()
    message = refusal(text)
    assert message.startswith("layout.max_size: ") and "open" not in message
    assert sized(re.sub(r"max_size = \[.*]", re.search(r"state (max_size = \[.*])", message)[1], text)).passed


def test_the_nearest_miss_of_an_outer_size_exceeds_it_least():
    results = sized(f"{GEARS}[[stage]]\nteeth = [23, 58]\nmodule = 3\nface_width = 50")
    layout = results.design.layout.model_copy(update={"max_size": (200, 200, 200)})
    design = results.design.model_copy(update={"layout": layout})
    light, low = (
        replace(results, design=design, gear_mass=mass, size=size, findings=tuple(size_findings(size, layout.max_size)))
        for mass, size in ((5, (200, 230, 200)), (9, (200, 205, 200)))
    )
    assert shortfall(low) < shortfall(light)


def test_a_centre_distance_that_lacks_room_is_answered_with_a_larger_one():
    results = sized(f"{DUTY}[[stage]]\nteeth = [19, 74]\nmodule = 1.25\nface_width = 27")
    (finding,) = (finding for finding in results.findings if finding.code == "clearance")
    least = float(re.search(r"at least (\d+) mm", finding.message)[1])
    assert least == math.ceil(results.stages[0].meshes[0].a * finding.growth)


def test_an_open_steel_follows_the_stated_one_on_its_shaft():
    text = (FAULTS / "two-pinion-materials.toml").read_text()
    results = sized(text)
    assert results.passed
    assert [gear.material.name for gear in results.stages[2].gears] == ["31CrMoV9", "18CrNiMo7-6"]

    stages = [
        stage.model_copy(update={"material": own.material})
        for stage, own in zip(results.design.stage, parse(text).stage, strict=True)
    ]
    rated = size(parse(text).model_copy(update={"stage": tuple(stages)}))
    assert rated.stages[2].gears[0].material.name == "31CrMoV9"
    assert not any(finding.subject == "mid" and finding.code == "joint" for finding in rated.findings)


def test_the_least_loss_counts_every_loss_and_keeps_the_size_sensible():
    text = (FAULTS / "least-loss.toml").read_text()
    frugal, lightest = sized(text), sized(without(text, "objective"))
    assert frugal.passed and frugal.losses.total < 0.9 * lightest.losses.total
    assert frugal.mass <= 2 * lightest.mass
