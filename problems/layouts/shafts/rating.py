"""One option of a shaft, a diameter and two bearings: its checks, mass and traits."""

from gearopt.problems.layouts.checks import PASS
from gearopt.problems.layouts.shafts import records as r
from gearopt.problems.layouts.shafts.records import Parts, Record, Work
from gearopt.problems.layouts.shafts.response import exceeds
from gearopt.problems.layouts.shafts.seats import (
    body_steel,
    free_length,
    holds_end,
    mount,
    seats_fail,
    sleeve_diameter,
    sleeve_mass,
)
from gearopt.problems.layouts.shafts.stiffness import stiffness_fails
from gearopt.problems.layouts.shafts.strength import extension_fails, steel_of, strength_fails
from gearopt.problems.layouts.shafts.supports import bearings_fail, end_fails, locating_end, step_fails, suit

MASS, VIOLATION = r.TRAIT_COUNT, r.TRAIT_COUNT + 1  # columns of `rate_all`, after the traits


def end_mass(shaft: Record, job: Record, seats: Record, d: float, bearing: Record, end: int, holds: bool) -> float:
    """A bearing with its journal, boss, extension and spacer."""
    length = shaft.gap if seats[0].kind == r.CARRIER else free_length(job, seats, end)
    return bearing.mass + sleeve_mass(shaft, d, sleeve_diameter(shaft, d, holds, bearing.shoulder), length)


def set_traits(shaft: Record, d: float, a: Record, b: Record, mass: float, body_inertia: float, work: Work) -> None:
    """All but the friction, which rating the bearings gives. Spacers are too light to count in the inertia."""
    traits = work.traits
    traits[r.OUTER_A], traits[r.OUTER_B], traits[r.WIDTH_A], traits[r.WIDTH_B] = a.outer, b.outer, a.width, b.width
    traits[r.GIRTH] = max(r.COLLAR * d, a.shoulder, b.shoulder)
    traits[r.COST] = a.cost + b.cost + shaft.price * (mass - a.mass - b.mass)
    traits[r.INERTIA] = a.inertia + b.inertia + body_inertia


def pair_fails(
    parts: Parts, job: Record, seats: Record, diameter: Record, a: Record, b: Record, work: Work, quiet: Work
) -> bool:
    """The checks that need both bearings. `quiet` is `work` without notes."""
    shaft, states = parts.shaft[0], parts.states
    if shaft.driven_end != r.NO_END:
        steel = steel_of(shaft, seats, work)
        if extension_fails(shaft, states, job, b if shaft.driven_end else a, steel, work):
            return True
    locating = locating_end(shaft, states, job, seats, a, b, work, quiet)
    return (
        bearings_fail(shaft, states, job, seats, a, b, locating, work)
        or stiffness_fails(shaft, states, job, seats, diameter.d, a, b, work)
        or strength_fails(shaft, states, job, seats, diameter, a, b, work)
    )


def rate(
    parts: Parts, job: Record, seats: Record, d_row: int, a_row: int, b_row: int, work: Work, quiet: Work
) -> float:
    """The option's mass, with its traits left in `work`; infinite where a quick rating meets a failure."""
    shaft, diameter, a, b = parts.shaft[0], parts.diameters[d_row], parts.ends_a[a_row], parts.ends_b[b_row]
    d = diameter.d
    mount(seats, diameter, work)
    mass, inertia = body_steel(shaft, job, seats, d, work)
    for end in range(2):
        bearing = b if end else a
        if end_fails(shaft, job, bearing, end, work) or step_fails(d, bearing, end, work):
            return float("inf")
        mass += end_mass(shaft, job, seats, d, bearing, end, holds_end(shaft, seats, end, work))
    set_traits(shaft, d, a, b, mass, inertia, work)
    failed = (
        exceeds(work, r.ARRANGEMENT, 0.0 if suit(a, b) else 2.0, 1.0)
        or seats_fail(shaft, parts.states, job, seats, diameter, work)
        or pair_fails(parts, job, seats, diameter, a, b, work, quiet)
    )
    return float("inf") if failed else mass


def rate_all(parts: Parts, jobs: Record, seats: Record, rows: Record, work: Work, quiet: Work, out: Record) -> None:
    """Rates in full the option `rows[i]` for each job. The notes of the last one stay in `work`."""
    notes = work.notes
    for index in range(len(jobs)):
        for row in range(len(notes)):
            notes[row, 0] = 0.0
        option = rows[index]
        out[index, MASS] = rate(parts, jobs[index], seats[index], option[0], option[1], option[2], work, quiet)
        for trait in range(r.TRAIT_COUNT):
            out[index, trait] = work.traits[trait]
        excess = 0.0
        for row in range(len(notes)):
            if notes[row, 0] > PASS:
                excess += notes[row, 0] - 1
        out[index, VIOLATION] = excess
