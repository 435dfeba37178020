"""The groove of a double helix, against tools that are swept past it point by point."""

import math
import re

import numpy as np
import pytest

from gearcalc.design import parse
from gearcalc.evaluation import evaluate


def double_helix(module, helix, more=""):
    text = (
        'scope = "gears"\n[duty]\npower = 1\nspeed = 100\n[[stage]]\nteeth = [50, 77]\nshift = 0\n'
        f"module = {module}\nhelix_angle = {helix}\nface_width = {12 * module}\ndouble_helical = true\n{more}"
    )
    results = evaluate(parse(text))
    return results.stages[0].gears[0], [f for f in results.findings if f.code == "tool-room"]


def furthest(gear, diameter, length):
    """How far along the gear's axis a cylinder, set to the root at the helix angle, reaches within the tip circle."""
    angle, along = np.meshgrid(np.linspace(0, math.pi / 2, 2000), np.linspace(-length, length, 21))
    beta, ahead = math.radians(gear.beta), diameter / 2 * np.sin(angle)
    height = gear.d_f / 2 + diameter / 2 * (1 - np.cos(angle))
    across, axial = along * math.cos(beta) - ahead * math.sin(beta), along * math.sin(beta) + ahead * math.cos(beta)
    return axial[np.hypot(height, across) < gear.d_a / 2].max()


@pytest.mark.parametrize(("module", "helix", "hob"), [(1, 20, 50), (5, 30, 100), (10, 25, 160)])
def test_an_open_groove_admits_a_hob_and_a_wheel(module, helix, hob):
    gear, findings = double_helix(module, helix)
    generating = 1.25 * module / math.tan(math.radians(20)) + math.pi / 2 * module
    reach = max(furthest(gear, hob, generating), furthest(gear, max(hob, 80), math.pi / 4 * module))
    assert reach < gear.gap < 1.25 * reach and not findings


def test_a_narrow_groove_is_kept_and_names_its_largest_tool():
    """20 less π/4 · 5 · sin 30° leaves 18.04, and a disc through that edge, 11.5 up, has 18.04² / 11.5 + 11.5."""
    gear, (finding,) = double_helix(5, 30, "gap = 20")
    assert gear.gap == 20 and finding.severity == "warning" and "Ø39 at most" in finding.message
    assert not double_helix(5, 30, "gap = " + re.search(r"need (\d+)", finding.message)[1])[1]


def test_helices_that_meet_admit_no_turning_tool():
    assert "no turning tool" in double_helix(5, 30, "gap = 0")[1][0].message
