import csv

import openpyxl
import pytest

from gearopt.problems.catalog.bearing_file import read_bearing_catalog
from gearopt.problems.catalog.bearings import BEARING_TYPES, BearingCatalog, builtin_bearings
from gearopt.problems.errors import InputError


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "parts.csv").write_text(text, encoding=encoding)
        return read_bearing_catalog(tmp_path / "parts.csv")

    return read


def test_a_makers_file_works_unchanged(shared):
    path = shared / "data" / "maker_bearings.csv"
    parts = read_bearing_catalog(path)
    with open(path, encoding="utf-8", newline="") as file:
        assert parts == BearingCatalog.from_rows(csv.DictReader(file))
    assert (len(parts), set(parts.type), parts.generic) == (886, set(BEARING_TYPES), False)
    assert parts.dynamic[parts.find("6311")] == 74_100
    assert any("mass (1)" in note for note in parts.notes)


@pytest.mark.parametrize(
    "text",
    [
        "designation,bore_mm,outer_mm,width_mm,dynamic_kN,static_kN\n6206,30,62,16,19.5,11.3\n",
        "Part No.,d,D,B,Cr,C0r\n6206,30,62,16,19.5,11.3\n",
        "Part No.,D,d,B,C0r [N],Cr [N]\n6206,62,30,16,11300,19500\n",
        "Stock list\n\nBearing;d;D;B;C;C0\n;mm;mm;mm;kN;kN\n6206;30;62;16;19,5;11,3\n",
        "MODEL\tTYPE\tID (cm)\tOD (cm)\tWIDTH (cm)\tC (kN)\tCo (kN)\n6206\tBall\t3\t6.2\t1.6\t19.5\t11.3\n",
        "Designation,Bore diameter d [mm],Outside diameter D [mm],Width B [mm],Basic dynamic load rating C [kN],"
        "Basic static load rating C0 [kN],Da max [mm]\n6206,30,62,16,19.5,11.3,56\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_forms_of_one_bearing(read, text, encoding):
    row = {"designation": "6206", "bore_mm": 30, "outer_mm": 62, "width_mm": 16, "dynamic_kN": 19.5, "static_kN": 11.3}
    assert read(text, encoding) == BearingCatalog.from_rows([row])


def test_us_units(read):
    part = read("Part,Type,d (in),D (in),B (in),C (lbf),Weight (lb)\nR-1,ball,1,2.5,0.75,5058,0.5\n")
    assert (part.bore[0], part.outer[0], part.width[0]) == (25.4, 63.5, 19.05)
    assert (part.dynamic[0], part.mass[0]) == pytest.approx((22_499, 0.2268), rel=1e-4)


def test_tapered_table_with_cone_and_cup_widths(read):
    part = read("Part,d [mm],D [mm],T [mm],B [mm],C [mm],Cr [kN],Y,a [mm]\n30206,30,62,17.25,16,14,43,1.6,14\n")
    assert (part.width[0], part.dynamic[0], part.Y[0], part.load_center[0]) == (17.25, 43_000, 1.6, 14)


def test_contact_angle_and_price(read):
    part = read("Part,d,D,B,C,Contact angle,Price\n7206,30,62,16,22,25,31.50\n")
    assert (part.Y[0], part.price[0]) == (0.87, 31.5)


def test_workbook_with_numbers_for_names(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Part No.", "d", "D", "B", "Cr [kN]"], [6206, 30, 62, 16, 19.5], ["NJ206", 30, 62, 16, 39]):
        book.active.append(row)
    book.save(tmp_path / "parts.xlsx")
    parts = read_bearing_catalog(tmp_path / "parts.xlsx")
    assert (parts.designation.tolist(), parts.one_way_locating.tolist()) == (["6206", "NJ206"], [False, True])


def test_faults_name_the_files_own_rows(read):
    with pytest.raises(InputError) as error:
        read("Stock\n\nPart,d,D,B,C\n6206,30,62,16,19.5\n6207,72,35,17,25\n6208,40,80,-18,29\n6206,30,62,16,20\n")
    expected = ("row 5 (6207): bore_mm", "row 6 (6208): width_mm", "row 7 (6206): designation repeats row 4")
    assert all(f"parts.csv, {words}" in fault for words, fault in zip(expected, error.value.faults, strict=True))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Part,d,D,B,C\n6206,30,62,16,19500\n", "not credible"),
        ("Part,d,D,B,C\n6206,30,62,16,4384\n", "not credible"),
        ("Part,d,D,B,C\n6206,1.181,2.441,0.63,19.5\n", "not credible"),
        ("Part,d,D,C\n6206,30,62,19.5\n", "no column for width"),
        ("Part,d,D,B\n6206,30,62,16\n", "no column for dynamic"),
    ],
)
def test_unstated_units_and_missing_columns_are_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_pounds_taken_for_kilograms_are_noted(read):
    assert "heavier than solid steel" in read("Part,d,D,B,C,Weight\n6206,30,62,16,19.5,0.44\n").notes[-1]


def test_ten_thousand_rows(tmp_path):
    rows = builtin_bearings().to_rows()
    with open(tmp_path / "big.csv", "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows[number % len(rows)] | {"designation": f"P{number}"} for number in range(10_000))
    parts = read_bearing_catalog(tmp_path / "big.csv")
    assert (len(parts), parts.find("p9999")) == (10_000, 9999)
    assert parts.take([len(rows) + 300]).to_rows() == [rows[300] | {"designation": f"P{len(rows) + 300}"}]
