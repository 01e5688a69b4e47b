"""A reducer refuses the keys that it has no use for."""

import pytest

import gearopt


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("layout.overhung", True),
        ("design.shafts.1.span", "80 mm"),
        ("design.shafts.0.overhang", "20 mm"),
        ("layout.folded", True),
        ("design.fold_angle", "0 deg"),
    ],
)
def test_a_key_that_would_be_ignored_is_refused(key, value):
    in_line = gearopt.load("speed-reducer-published").replace({key: value})
    with pytest.raises(gearopt.InputError, match=f"{key} does not suit .* Remove it"):
        gearopt.check(in_line)
