"""A bad spec is refused with the file, the key and the remedy, all faults at once."""

import copy
import math
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearopt.problems.errors import InputError
from gearopt.problems.spec import Spec, load_spec

GOOD = {"duty": {"power": "15 kW", "input_speed": "1450 rpm"}, "ratio": {"target": 20}}
CASE = {"torque": "80 Nm", "speed": "1000 rpm", "duration": "1 h"}


def faults_of(read, *arguments, **tables):
    with pytest.raises(InputError) as caught:
        read(*arguments, **tables)
    return caught.value.faults


def test_all_faults_at_once(tmp_path):
    path = tmp_path / "reducer.toml"
    path.write_text(
        """
        [duty]
        power = "20 N*m"
        input_speed = 1450
        life = "-5 h"
        overload = nan
        spectrum = "absent.csv"
        [ratio]
        range = [21, 19]
        [gears]
        qualty = 7
        materials = ["carbonized-2"]
        [[design.stages]]
        material = "cheese"
        [[design.shafts]]
        bearings = ["6206", "62O6"]
        """
    )
    expected = [
        ('duty.power = "20 N*m" is a torque.', 'Give a power, such as "15 kW", or use duty.torque.'),
        ("duty.input_speed = 1450 has no unit.", '"1450 rpm"'),
        ('duty.life = "-5 h" is negative.', "above zero"),
        ("duty.overload = nan is not a finite number.", "such as 1.5"),
        ('duty.spectrum = "absent.csv" is not a file', "give its path"),
        ("ratio.range = [21, 19] is reversed.", "lower value first"),
        ("gears.qualty is not a known key.", "Did you mean quality?"),
        ('gears.materials.0 = "carbonized-2" is not a known gear material.', '"carburized-2"'),
        ('design.stages.0.material = "cheese" is not a known gear material.', "Choose from"),
        ('design.shafts.0.bearings.1 = "62O6" is not a known bearing.', "Did you mean"),
    ]
    for fault, (opening, remedy) in zip(faults_of(load_spec, path), expected, strict=True):
        assert fault.startswith(f"{path}: {opening}")
        assert remedy in fault


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"duty": None}, "duty is missing"),
        ({"ratio": {}}, "ratio.target is missing"),
        ({"duty": {"power": "1 kW"}}, "duty.input_speed is missing"),
        ({"duty": GOOD["duty"] | {"torque": "5 Nm"}}, "duty.power and torque exclude each other"),
        ({"duty": GOOD["duty"] | {"peak_torque": "50 Nm"}}, "Give at least 98.79 N·m"),
        ({"duty": {"cases": [CASE, CASE | {"duration": "50 %"}]}}, "mix times and percentages"),
        ({"duty": {"cases": [CASE | {"duration": "50 %"}]}}, "add up to 50 %"),
        ({"duty": {"cases": [CASE | {"speed": "0 rpm"}]}}, "never turns under load"),
        ({"duty": {"cases": [CASE | {"gear": 2}]}}, "gear 2 is named, but the gearbox has 1 speed"),
        ({"duty": {"cases": CASE}}, "double the brackets"),
        ({"duty": {"spectrum": {"embedded": {"torque": {"shape": [1], "values": "packed:AAAA"}}}}}, "damaged"),
        ({"power": "15 kW"}, "Put it under [duty]"),
        ({"bearing": {}}, "Did you mean bearings?"),
        ({"gears": 5}, "gears = 5 is not a table"),
        ({"gears": {"reliability": 99}}, 'For a percentage, write "99 %"'),
        ({"gears": {"quality": 7.5}}, "Give a whole number from 3 to 12"),
        ({"gears": {"modules": []}}, "Give from 1 to 200 values"),
        ({"gears": {"materials": {"St": "400 MPa"}}}, "gears.materials.contact_strength is missing"),
        ({"gears": {"materials": {"base": "", "St": "400 MPa"}}}, "gears.materials.contact_strength is missing"),
        ({"shafts": {"material": {"base": "1050-cd", "Sy": "900 MPa"}}}, "is above tensile_strength"),
        ({"housing": {"material": {"base": "steel", "densty": "7 g/cc"}}}, "Did you mean density?"),
        ({"name": "\ud800"}, "Give one line of text"),
        ({"\x1b[2J\n": 1}, "spec: \\x1b[2J\\n is not a known key"),
        ({"shafts": {"criterion": "goodmann"}}, "Did you mean goodman?"),
        ({"bearings": {"types": ["needle_roller"]}}, "the catalog has none of these"),
        ({"limits": {"efficiency": "95 %"}}, "For a floor, write {min = 0.95}"),
        ({"limits": {"mass": {"min": "9 kg", "max": "5 kg"}}}, "limits.mass = "),
        ({"layout": {"stages": 1, "inline": True}}, "cannot be met with one stage"),
        ({"ratio": {"speeds": [2, 1]}}, 'Set it to "two-shaft" or "countershaft"'),
        ({"ratio": {"speeds": [1, 2]}, "layout": {"kind": "two-shaft"}}, "Put first gear, the largest ratio, first"),
        ({"layout": {"stages": 1}, "design": {"stages": [{}, {}]}}, "a reducer of 1 stage has only 1"),
        ({"design": {"shafts": [{"diameter": "20 mm", "bore": "1 in"}]}}, "Give a smaller bore"),
        ({"design": {"support_width": 30}}, "design.support_width = 30 has no unit"),
        ({"gears": {"materials": {"name": "a", "St": "1 ksi"}}, "design": {"stages": [{"material": "a"}]}}, "missing"),
    ],
)
def test_one_mistake_gives_one_fault(tables, words):
    (fault,) = faults_of(Spec, **GOOD | tables)
    assert words in fault


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("power = 15 kW", "in quotes"),
        ("inline = True", "lower case"),
        ("overload = 1,25", "decimal point"),
        ('face_width = "1.5""', '"1.5 in"'),
        ('spectrum = "C:\\Users\\loads.csv"', "with /"),
        ("[duty]", "once"),
    ],
)
def test_bad_toml_is_explained(tmp_path, line, remedy):
    (tmp_path / "spec.toml").write_text(f"[duty]\n{line}\n")
    (fault,) = faults_of(load_spec, tmp_path / "spec.toml")
    assert f"spec.toml, line 2: `{line}`" in fault
    assert remedy in fault


def test_what_is_not_a_spec_file(tmp_path):
    (tmp_path / "picture.toml").write_bytes(bytes(range(256)))
    assert "no such file" in faults_of(load_spec, tmp_path / "absent.toml")[0]
    assert "folder" in faults_of(load_spec, tmp_path)[0]
    assert "not a text file" in faults_of(load_spec, tmp_path / "picture.toml")[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("torque [Nm],duration [h]\n80,1\n40,-2\n", "loads.csv, row 3: the duration is negative"),
        ("torque [Nm],time [h]\n80,100\n40,200\n", "clock readings or durations"),
        ("torque [Nm],share [%]\n80,30\n40,30\n", "add up to 60 %"),
        ("torque [Nm],speed [rpm]\n80,100\n", "no column for duration"),
    ],
)
def test_a_bad_spectrum_is_named_with_its_key(tmp_path, text, words):
    (tmp_path / "loads.csv").write_text(text)
    (fault,) = faults_of(Spec, **GOOD | {"duty": {"spectrum": tmp_path / "loads.csv", "input_speed": "900 rpm"}})
    assert fault.startswith("spec: duty.spectrum: ")
    assert words in fault


OVERSIZED = {
    "longer than 1000000 characters": lambda: "# " + "x" * 1_000_000,
    "nested too deep": lambda: "a = " + "[" * 100_000 + "]" * 100_000,
    "too many tables": lambda: "".join(f"[k{number}.a.b.c]\n" for number in range(40_000)),
    "nested too deep. Flatten": lambda: "a." * 100_000 + "a = 1",
    "nested more than 10 deep": lambda: "a = " + "[" * 20 + "]" * 20,
    "thousands of digits": lambda: "a = " + "9" * 100_000,
    "more than 100 keys": lambda: "".join(f"key{number} = 1\n" for number in range(101)),
    "Give at most 10000 entries": lambda: "[[duty.cases]]\n" * 10_001,
    "Give from 1 to 200 values": lambda: "gears.modules = [" + '"2 mm",' * 201 + "]",
    "from 5 to 1000": lambda: "gears.max_teeth = 1000000000",
    "Mend these 100 first": lambda: "[[duty.cases]]\n" * 200,
}


@pytest.mark.parametrize("words", OVERSIZED)
def test_oversized_files(tmp_path, words):
    (tmp_path / "spec.toml").write_text(OVERSIZED[words]())
    message = "\n".join(faults_of(load_spec, tmp_path / "spec.toml"))
    assert words in message
    assert len(message) < 30_000


def test_oversized_python_values():
    endless = {}
    endless["duty"] = endless
    assert "nested" in faults_of(Spec, **endless)[0]
    assert "more than 200000 values" in faults_of(Spec, layout={"stages": range(10**30)})[0]


FULL = {
    "name": "All tables",
    "units": "us",
    "duty": {"cases": [CASE | {"gear": 1}], "input_speed": "1000 rpm", "life": "100 h", "peak_torque": "200 Nm"},
    "ratio": {"speeds": [3, [1, 1.2]], "tolerance": "2 %"},
    "layout": {"kind": "countershaft", "speeds": 2, "stages": 2, "inline": True, "direct_drive": False},
    "envelope": {"length": "14 in"},
    "limits": {"mass": "50 kg", "efficiency": {"min": 0.9}},
    "gears": {"materials": ["nitrided-1", {"name": "a", "St": "400 MPa", "Sc": "1 GPa"}], "pinion_teeth": [14, 30]},
    "shafts": {"material": {"base": "9310", "Sy": "900 MPa"}, "input": {"kind": "splined", "teeth": 20}},
    "bearings": {
        "types": ["deep_groove_ball"],
        "catalog": [{"designation": "6206", "bore_mm": 30, "outer_mm": 62, "width_mm": 16, "dynamic_kN": 19.5}],
    },
    "housing": {"material": {"density": "2700 kg/m^3"}},
    "design": {
        "stages": [{"teeth": [17, 40], "diametral_pitch": 8, "material": "a", "factors": {"I": 0.1}}],
        "shafts": [{"diameter": "30 mm", "bore": "5 mm", "bearings": ["6206", "NU 206"], "material": "4023"}],
        "order": [2, 1],
    },
}


def places_in(value, at=()):
    for key, item in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield (*at, key)
        yield from places_in(item, (*at, key))


PLACES = list(places_in(FULL))
ODD = [None, True, 0, -1, 2, 10**40, 0.5, math.nan, "", "x", "\ud800", "0 rpm", "5 mm", b"1", 1j, [], {}, [{}], [[]]]
VALUES = st.recursive(
    st.sampled_from(ODD) | st.text(max_size=5) | st.floats(),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from([str(place[-1]) for place in PLACES] + ["embedded"]), inner, max_size=2)
    ),
    max_leaves=4,
)


def is_valid_or_refused(read, *arguments):
    try:
        spec = read(*arguments)
    except InputError as error:
        assert error.faults and all(fault.endswith((".", "?")) for fault in error.faults)
        str(error).encode("utf-8")
        return
    assert all(isinstance(text, str) for text in (*spec.defaults().values(), *spec.notes))
    assert all(0 < low <= high < math.inf for low, high in spec.ratio_windows())
    assert spec.load_cases().hours.sum() == pytest.approx(spec.duty.life)
    assert Spec(**tomllib.loads(spec.to_toml())) == spec


def changed(changes):
    tables = copy.deepcopy(FULL)
    # Deepest first, so that each place still exists when its turn comes.
    for (*parents, key), value in sorted(changes.items(), key=lambda change: -len(change[0])):
        holder = tables
        for parent in parents:
            holder = holder[parent]
        holder[key] = value
    return tables


@pytest.mark.filterwarnings("error")
@settings(max_examples=400)
@given(st.dictionaries(st.sampled_from(PLACES), VALUES, min_size=1, max_size=3))
def test_any_values_give_a_valid_spec_or_our_error(changes):
    is_valid_or_refused(Spec.from_dict, changed(changes))


@pytest.fixture(scope="module")
def full():
    return Spec(**FULL)


@settings(max_examples=200)
@given(place=st.sampled_from(PLACES), beyond=st.sampled_from(["", ".0", ".7", ".max", "."]), value=VALUES)
def test_any_replacement_gives_a_valid_spec_or_our_error(full, place, beyond, value):
    is_valid_or_refused(full.replace, {".".join(map(str, place)) + beyond: value})


@settings(max_examples=200)
@given(start=st.floats(0, 1), length=st.integers(0, 20), noise=st.binary(max_size=3))
def test_a_damaged_file_gives_a_valid_spec_or_our_error(full, tmp_path_factory, start, length, noise):
    content, path = full.to_toml().encode(), tmp_path_factory.getbasetemp() / "damaged.toml"
    at = int(start * len(content))
    path.write_bytes(content[:at] + noise + content[at + length :])
    is_valid_or_refused(load_spec, path)
