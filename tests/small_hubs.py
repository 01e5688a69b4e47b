"""A hub drive that is small enough to rate design by design."""

from small_spaces import BEARINGS

import gearopt

WHEEL = {"vehicle_mass": "200 kg", "cg_height": "300 mm", "track": "1.2 m", "wheelbase": "1.5 m"}
WHEEL |= {"acceleration": "1 g", "friction": 0.5, "radius": "150 mm", "offset": "30 mm"}


def hub(changes):
    return gearopt.Spec(
        duty={"torque": "32 N*m", "input_speed": "3000 rpm", "life": "300 h"},
        ratio={"range": [2.0, 2.06]},
        layout={"kind": "hub", "overhung": True},
        wheel=WHEEL,
        gears={
            "pinion_teeth": [18, 19],
            "max_teeth": 38,
            "modules": ["2 mm"],
            "helix_angles": ["0 deg"],
            "face_widths": ["18 mm", "23 mm", "27 mm", "30 mm"],
            "crowned": True,
        },
        shafts={"diameters": ["20 mm", "25 mm", "30 mm"], "fatigue_safety": 1.1, "yield_safety": 1.1, "key_safety": 1},
        bearings={"catalog": [BEARINGS[name] for name in ("ball-m", "ball-l", "roller")]},
        design={"shafts": [{}, {}]},
    ).replace(changes)
