"""Every figure of the published worked examples. Each solver takes an example's inputs and gives our figures."""

import json
import re

import numpy as np
import pytest
from shaft_beams import bent

from gearopt.problems.catalog.materials import gear_material
from gearopt.problems.mechanics import beam, bearings, critical_speed, fatigue, gear_life, joints, notches
from gearopt.problems.mechanics import gear_rating as rating
from gearopt.problems.mechanics.gear_geometry import mesh_geometry, pitch_diameter, shift_sum
from gearopt.problems.mechanics.geometry_factors import pitch_point_factor
from gearopt.problems.mechanics.mesh_loads import mesh_forces

INCH, LBF = 25.4, 4.4482216
PSI = LBF / INCH**2
# fmt: off
UNITS = {
    "in": INCH, "1/in": 1 / INCH, "mm": 1, "lbf": LBF, "N": 1, "kN": 1e3, "lbf in": LBF * INCH, "N m": 1e3,
    "psi": PSI, "psi^0.5": PSI**0.5, "MPa": 1, "MPa^0.5": 1, "hp": 745.69987, "kW": 1e3, "rpm": 1, "rad/s": 30 / np.pi,
    "deg": np.pi / 180, "rad": 1, "ft/min": 0.00508, "m/s": 1, "h": 1, "rev": 1, "1e6 rev": 1e6, "in/lbf": INCH / LBF,
    "lbf/in3": LBF / INCH**3, "in/s2": INCH / 1000, "mm2/s": 1,
}
# fmt: on


def converted(value):
    if not (isinstance(value, list) and isinstance(value[-1], str)):
        return value
    if value[-1] == "kpsi":  # such as "Sut 68, Sy 57"
        return {name: float(number) * 1000 * PSI for name, number in re.findall(r"(\w+) ([\d.]+)", value[0])}
    return np.multiply(value[0], UNITS[value[1]])


def spur_rating(g):
    module, face, ratio = 1 / g["normal_diametral_pitch"], g["F"], g["NG"] / g["NP"]
    d = pitch_diameter(g["NP"], module, g["helix"])
    speed = rating.pitch_line_speed(d, g["pinion_speed"])
    force = g["power"] / speed
    kv, km = rating.dynamic_factor(speed, g["Qv"]), rating.load_distribution_factor(face, d, "commercial")
    i = pitch_point_factor(g["normal_pressure_angle"], ratio)
    ch, kr = rating.hardness_ratio_factor(g["HB_P"], g["HB_G"], ratio), rating.reliability_factor(g["reliability"])
    ours = {"dP": d, "V": speed, "Wt": force, "Kv": kv, "Km": km, "I": i, "CH": ch}
    for member, cycles, gain in ("P", g["pinion_cycles"], 1), ("G", g["pinion_cycles"] / ratio, ch):
        steel = gear_material(f"through-hardened-1-{g[f'HB_{member}']}hb")
        ks = rating.size_factor(face, module, rating.lewis_form_factor(g[f"N{member}"]))
        yn = gear_life.life_factor(cycles, gear_life.bending_curve(steel.treatment, steel.hardness))
        zn = gear_life.life_factor(cycles, gear_life.contact_curve(steel.treatment))
        bending = rating.bending_stress(force, face, module, g[f"J_{member}"], kv * ks * km)
        contact = rating.contact_stress(force, face, d, i, g["Cp"], kv * ks * km)
        figures = {"Ks": ks, "YN": yn, "ZN": zn, "sigma": bending, "sigma_c": contact}
        figures |= {"St": steel.bending_strength, "Sc": steel.contact_strength}
        figures["SF"] = rating.safety_factor(bending, steel.bending_strength, yn, kr)
        figures["SH"] = rating.safety_factor(contact, steel.contact_strength, zn, kr, gain)
        ours |= {f"{name}_{member}": value for name, value in figures.items()}
    return ours


def helical_rating(g):
    module, face, pair = g["mn"], g["b"], (g["z1"], g["z2"], g["normal_pressure_angle"], g["helix"])
    shift = shift_sum(*pair, g["operating_centre_distance"] / module)
    mesh = mesh_geometry(*pair, shift / 2, shift / 2)
    d = 2 * mesh.pitch_radius1 * module
    speed = rating.pitch_line_speed(d, g["n1"])
    force = mesh_forces(g["T1"], d, mesh.operating_normal_pressure_angle, mesh.operating_helix).tangential
    kv, cpm = (
        rating.dynamic_factor(speed, 17 - g["Av"]),
        rating.pinion_offset_factor(g["pinion_offset"], g["bearing_span"]),
    )
    km = rating.load_distribution_factor(face, d, "precision", rating.CROWNED, cpm)
    contact = rating.contact_stress(force, face, d, g["ZI"], g["ZE"], kv * km)
    ours = {"d1": pitch_diameter(g["z1"], module, g["helix"]), "dw1": d, "vt": speed, "Ft": force, "P": force * speed}
    ours |= {"KV": kv, "KH": km, "sigma_H": contact, "KHpf": rating.pinion_proportion_factor(face, d)}
    ours["KHma"] = rating.mesh_alignment_factor(face, "precision")
    for k in 1, 2:
        cycles = 60 * g["life"] * g["n1"] * g["z1"] / g[f"z{k}"]
        yn = gear_life.life_factor(cycles, gear_life.bending_curve("carburized", 253))
        zn = gear_life.life_factor(cycles, gear_life.contact_curve("carburized"))
        bending = rating.bending_stress(force, face, module / np.cos(g["helix"]), g[f"YJ{k}"], kv * km)
        ours |= {f"YN{k}": yn, f"ZN{k}": zn, f"sigma_F{k}": bending}
        ours[f"SF{k}"] = rating.safety_factor(bending, g["sigma_FP"], yn, g["YZ"])
        ours[f"SH{k}"] = rating.safety_factor(contact, g["sigma_HP"], zn, g["YZ"])
    return ours | {"Paz": ours["P"] * ours["SH1"] ** 2, "Pay": ours["P"] * ours["SF1"]}


def shoulder_fatigue(g):
    tensile, yield_, d = g["Sut"], g["Sy"], g["d"]
    q, qs = notches.bending_sensitivity(tensile, g["r"]), notches.torsion_sensitivity(tensile, g["r"])
    kf, kfs = notches.notch_factor(g["Kt"], q), notches.notch_factor(g["Kts"], qs)
    ka, kb = fatigue.surface_factor(tensile, g["finish"]), fatigue.size_factor(d)
    endurance = ka * kb * fatigue.reliability_factor(g["reliability"]) * fatigue.specimen_endurance(tensile)
    a, m, top = (fatigue.von_mises(*load, kf, kfs, d, 0) for load in [(g["Ma"], 0), (0, g["Tm"]), (g["Ma"], g["Tm"])])
    ours = {"q": q, "qs": qs, "Kf": kf, "Kfs": kfs, "ka": ka, "kb": kb, "Se": endurance, "sigma_a": a, "sigma_m": m}
    codes = {"goodman": fatigue.GOODMAN, "gerber": fatigue.GERBER}
    for name, code in (codes | {"asme": fatigue.ASME_ELLIPTIC, "soderberg": fatigue.SODERBERG}).items():
        ours[f"n_{name}"] = fatigue.fatigue_factor(code, a, m, endurance, tensile, yield_)
    return ours | {"sigma_max": top, "n_yield": yield_ / top, "n_yield_quick": yield_ / (a + m)}


def goodman(moment, torque, kf, kfs, d, endurance, tensile):
    a, m = fatigue.von_mises(moment, 0, kf, kfs, d, 0), fatigue.von_mises(0, torque, kf, kfs, d, 0)
    return fatigue.fatigue_factor(fatigue.GOODMAN, a, m, endurance, tensile, tensile)


def first_diameter(g):
    return {"d_goodman": (g["n"] / goodman(g["Ma"], g["Tm"], g["Kf"], g["Kfs"], 1, g["Se"], g["Sut"])) ** (1 / 3)}


def sections(g):
    d, torque = g["d"], g["Tm"]
    soft, hard = (g["steel_1020"]["Se"], g["steel_1020"]["Sut"]), (g["Se_1050"], g["steel_1050"]["Sut"])
    return {
        "n_shoulder_I_1020": goodman(g["shoulder_I_Ma"], torque, *g["shoulder_I_Kf_Kfs"], d, *soft),
        "n_keyseat_1020": goodman(g["keyseat_Ma"], torque, *g["keyseat_1020_Kf_Kfs"], d, *soft),
        "n_keyseat_1050": goodman(g["keyseat_Ma"], torque, *g["keyseat_1050_Kf_Kfs"], d, *hard),
        "n_groove_1050": goodman(g["groove_Ma"], 0, g["groove_Kf"], 1, d, *hard),
        "n_shoulder_M_1050": goodman(g["shoulder_M_Ma"], 0, g["shoulder_M_Kf"], 1, g["shoulder_M_d"], *hard),
    }


def countershaft(g, stations, rigidity):
    """Bend it with z as the real plane and y as the imaginary one. Gives the nodes and the beam's rows."""
    x = np.unique(np.concatenate([stations, g["bearing_x"], g["gear_x"]]))
    force = np.zeros(len(x), dtype=complex)
    force[np.searchsorted(x, g["gear_x"])] = g["force_z"] + 1j * g["force_y"]
    return x, bent(x, rigidity(x), force, np.zeros(len(x)), np.searchsorted(x, g["bearing_x"]))


def statics(g):
    force, stations = g["force_z"] + 1j * g["force_y"], [2.75, 7.5, 8.5, 9.5, 10.25]
    a, b = beam.reactions(force.sum(), force @ g["gear_x"], *g["bearing_x"])
    x, out = countershaft(g, np.multiply(stations, INCH), np.ones_like)
    ours = {f"M_{at}": abs(out[beam.MOMENT_AFTER, np.searchsorted(x, at * INCH)]) for at in stations}
    return ours | {"RAz": a.real, "RAy": a.imag, "RBz": b.real, "RBy": b.imag, "T": force[0].real * g["gear3_radius"]}


def deflections(g):
    ends, rigidity = g["segment_end_x"], g["E"] * np.pi * g["segment_diameter"] ** 4 / 64
    x, out = countershaft(g, ends, lambda x: rigidity[np.searchsorted(ends[:-1], x, side="right")])
    ours = {}
    for name, at in zip(["A", "B", "gear3", "gear4"], [*g["bearing_x"], *g["gear_x"]], strict=True):
        for kind, row in ("slope", beam.SLOPE), ("defl", beam.DEFLECTION):
            value = out[row, np.searchsorted(x, at)]
            planes = {"xz": value.real, "xy": value.imag, "total": value}
            ours |= {f"{kind}_{name}_{plane}": abs(part) for plane, part in planes.items()}
    return ours


def whirling(g):
    x, rigidity = np.array([0, *g["positions"], g["span"]]), np.full(4, g["E"] * np.pi * g["d"] ** 4 / 64)
    delta = np.array(
        [bent(x, rigidity, unit, np.zeros(4), (0, 3))[beam.DEFLECTION, 1:3].real for unit in np.eye(4)[1:3]]
    )
    masses, sag, own = g["weights"] / g["g"], delta @ g["weights"], np.diag(delta)
    bare = critical_speed.uniform_shaft_speed(g["d"], g["span"], g["E"], g["weight_density"] / g["g"])
    return {"d11": own[0], "d22": own[1], "d12": delta[0, 1], "y1": sag[0], "y2": sag[1], "shaft_alone": bare} | {
        "rayleigh": critical_speed.rayleigh_speed(masses, sag),
        "w11": critical_speed.dunkerley_speed(masses[:1], own[:1]),
        "dunkerley": critical_speed.dunkerley_speed(masses, own),
        "dunkerley_with_shaft": critical_speed.dunkerley_speed(masses, own, bare),
    }


def key(g):
    given = g["T"], g["d"], g["square_key"], g["Sy"], g["n"]
    ours = {"F": joints.key_force(g["T"], g["d"]), "Ssy": joints.SHEAR_YIELD * g["Sy"]}
    return ours | {"length_shear": joints.key_shear_length(*given), "length_crush": joints.key_crushing_length(*given)}


def weibull_rating(g, load, reliability, exponent):
    """The book writes 1 − R for ln(1 / R): that is the exact formula at the reliability exp(R − 1)."""
    factor = bearings.weibull_life_factor(np.exp(reliability - 1), *g["weibull_x0_theta_b"]) * g["rating_life"] / 1e6
    return bearings.required_rating(g["af"] * load, 60 * g["life"] * g["n"], exponent, factor)


def ball_rating(g):
    return {"xD": 60 * g["life"] * g["n"] / g["rating_life"], "C10": weibull_rating(g, g["Fr"], g["R"], 3)}


def combined_load(g):
    # The book heads the same two rows of the table with Fa / C0, where ISO 281 has f0 Fa / C0.
    entry = np.interp(g["Fa"] / g["C0"], [0.084, 0.110], [1.03, 1.38])
    y = bearings.deep_groove_thrust_factor(entry)
    load = bearings.equivalent_load(g["Fr"], g["Fa"], bearings.DEEP_GROOVE_X, y)
    hours = bearings.rating_life(g["C10"], load, bearings.BALL_EXPONENT) / (60 * g["n"])
    return {"e": bearings.deep_groove_thrust_limit(entry), "Y": y, "Fe": load, "L10h": hours}


def duty_cycle(g):
    return {"Feq": bearings.duty_cycle_load(g["Fe"] * g["af"], g["n"] * g["time_share"], g["exponent"])}


def tapered_pair(g):
    ours, radial = {}, np.array([g["FrA"], g["FrB"]])
    for trial in 1, 2:
        k = g[f"K_trial_{trial}"]
        induced = bearings.induced_thrust(radial, k * 0.5 / 0.47)  # Timken has 0.47 Fr / K for ISO's 0.5 Fr / Y
        loads = bearings.equivalent_load(
            radial, np.array(bearings.opposed_thrusts(*induced, g["thrust_towards_A"])), 0.4, k
        )
        ratings = weibull_rating(g, loads, g["R_each"], bearings.ROLLER_EXPONENT)
        for name, values in ("Fi", induced), ("Fe", loads), ("C10", ratings):
            ours |= {f"{name}A_{trial}": values[0], f"{name}B_{trial}": values[1]}
    return ours


def basic_life(g):
    life = bearings.rating_life(g["C"], g["Fr"], bearings.BALL_EXPONENT)
    return {"L10": life, "L10h": life / (60 * g["n"]), "dm": (g["d"] + g["D"]) / 2}


SOLVERS = {
    "shigley-14-4": spur_rating,
    "agma2101-annexB": helical_rating,
    "shigley-7-1": shoulder_fatigue,
    "shigley-7-2-statics": statics,
    "shigley-7-3": deflections,
    "shigley-7-2-first-diameter": first_diameter,
    "shigley-7-2-sections": sections,
    "shigley-7-5": whirling,
    "shigley-7-6": key,
    "shigley-11-3": ball_rating,
    "shigley-11-4": combined_load,
    "shigley-11-5": duty_cycle,
    "shigley-11-8": tapered_pair,
    "skf-6309-basic": basic_life,
}


@pytest.fixture(scope="module")
def examples(shared):
    cases = json.loads((shared / "reference" / "worked_examples.json").read_text(encoding="utf-8"))
    return {case["id"]: case for case in cases}


def test_every_example_has_a_solver(examples):
    assert set(examples) == set(SOLVERS)


@pytest.mark.parametrize("name", SOLVERS)
def test_worked_example(examples, name):
    case = examples[name]
    ours = SOLVERS[name]({key: converted(value) for key, value in case["inputs"].items()})
    published = {key: float(converted(value)) for key, value in case["expected"].items()}
    assert {key: float(ours[key]) for key in published} == pytest.approx(published, rel=case["tolerance_pct"] / 100)
