"""The enlarged profile of a turned thread, to ISO 68-1 or ISO 2904. The solid has a plain cylinder in its place."""

import math

from gearcad.drawings.annotations.limits import thread_name
from gearcad.drawings.paper import symbols
from gearcad.drawings.paper.items import Layer, number, straight
from gearcad.drawings.paper.packing import largest_scale
from gearcad.drawings.paper.view import View, scale_name
from gearcalc.data.threads import Thread

_TURNS = 3
_WIDTH = 75.0  # mm on paper, at most


def thread_detail(thread: Thread, outer: bool) -> View:
    pitch, (angle, *diameters) = thread.pitch, thread.basic_sizes(outer)
    crest, middle, root = (diameter / 2 for diameter in diameters)
    slope = math.tan(math.radians(angle / 2))
    top, foot = pitch / 4 - abs(crest - middle) * slope, pitch / 4 + abs(root - middle) * slope
    tooth = ((-foot, root), (-top, crest), (top, crest), (foot, root))
    profile = [(0.0, root), *(((n + 0.5) * pitch + z, r) for n in range(_TURNS) for z, r in tooth)]
    profile.append((_TURNS * pitch, root))
    back = root + 0.8 * (root - crest)
    broken = [profile[-1], (_TURNS * pitch, back), (0.0, back), profile[0]]

    view = View(largest_scale(_TURNS * pitch, _WIDTH))
    view.hatch([straight(*profile, *broken[1:3])])
    view.line(*profile)
    view.line(*broken, layer=Layer.THIN)
    view.centre_line((0.0, middle), (_TURNS * pitch, middle))
    out = 90.0 if outer else 270.0
    marks = (
        (f"Crest Ø{number(diameters[0])}", (pitch / 2, crest), out),
        (f"Pitch Ø{number(diameters[1])}", (0.0, middle), 180.0),
        (f"Root Ø{number(diameters[2])}", (_TURNS * pitch, root), 0.0),
        (f"Flanks {angle:g}°, pitch {number(pitch)}, right hand", ((_TURNS - 1.25) * pitch, middle), out),
    )
    for text, at, way in marks:
        view.callout(symbols.note(text), [(at, way)])
    return view.finish(f"{thread_name(thread, outer)}, basic sizes ({scale_name(view.scale)})")
