"""The lightest option of a shaft that passes a job, or all the options under a mass.

Options are ordered by mass and then by number. The job's `floor` is a mass under which all are known to fail.
"""

import math

from gearopt.problems.layouts.checks import MAY_PASS
from gearopt.problems.layouts.shafts import records as r
from gearopt.problems.layouts.shafts.rating import MASS, end_mass, pair_fails, rate, set_traits
from gearopt.problems.layouts.shafts.records import Parts, Record, Work
from gearopt.problems.layouts.shafts.response import least_response, sense_of
from gearopt.problems.layouts.shafts.seats import body_steel, holds_end, mount, seats_fail
from gearopt.problems.layouts.shafts.strength import extension_fails
from gearopt.problems.layouts.shafts.supports import end_fails, suit
from gearopt.problems.mechanics.bearings import BALL_EXPONENT, ROLLER_EXPONENT

NUMBER = MASS + 1  # the column that follows the traits and the mass
_ROUNDING = 1e-12
_WIDENING = 1.1  # of the first window of mass; each later one is wider by the square of the last


def option_number(parts: Parts, d_row: int, a_row: int, b_row: int) -> int:
    return (d_row * len(parts.ends_a) + a_row) * len(parts.ends_b) + b_row


def option_rows(parts: Parts, number: Record) -> tuple[Record, Record, Record]:
    rest = number // len(parts.ends_b)
    return rest // len(parts.ends_a), rest % len(parts.ends_a), number % len(parts.ends_b)


def _within_caps(job: Record, work: Work, with_loss: bool) -> bool:
    for trait in range(r.TRAIT_COUNT):
        if (with_loss or trait != r.LOSS) and work.traits[trait] > job.caps[trait]:
            return False
    return True


def _rating_needed(
    parts: Parts, job: Record, seats: Record, end: int, near: float, far: float, exponent: float, work: Work
) -> float:
    """The dynamic rating that the radial load alone asks of a bearing whose load center is at its shoulder.

    The other bearing's center is from `near` to `far` outside its own shoulder.
    """
    shaft = parts.shaft[0]
    span = job.x_b - job.x_a + near
    shrink, slack = span / (span + job.stretch), job.stretch + far - near
    for seat in range(len(seats)):
        lever = near + (seats[seat].x - job.x_a if end else job.x_b - seats[seat].x)
        turn = 1.0 if end else -1.0
        work.weights[seat, 0], work.weights[seat, 1] = lever / span * shrink, (lever + slack) / (span + slack)
        work.weights[seat, 2], work.weights[seat, 3] = turn / span, turn / (span + slack)
    worst = 0.0
    for rotation in range(shaft.first_sense, shaft.last_sense + 1):
        damage = 0.0
        for state in parts.states:
            torque = state.ball_torque if exponent == BALL_EXPONENT else state.roller_torque
            load = torque * least_response(seats, state, sense_of(state, rotation), work)
            damage += state.revolutions / job.most_ratio[state.speed] * load**exponent
        worst = max(worst, damage)
    return (worst * shaft.revolution_scale / (1e6 * shaft.life_factor)) ** (1 / exponent)


def _list_bearings(
    parts: Parts, job: Record, seats: Record, end: int, heaviest: float, largest_d: float, work: Work
) -> int:
    """Lists the bearings of one end that no partner and no diameter would rule out."""
    shaft, ends, others = parts.shaft[0], parts.ends_b if end else parts.ends_a, parts.ends_a if end else parts.ends_b
    near, far, opposed_near = math.inf, 0.0, math.inf
    for other in others:
        if other.mass > heaviest:
            break
        far = max(far, other.center)
        if other.kind >= r.ANGULAR:
            opposed_near = min(opposed_near, other.center)
        else:
            near = min(near, other.center)
    needed = (
        _rating_needed(parts, job, seats, end, min(near, far), far, BALL_EXPONENT, work),
        _rating_needed(parts, job, seats, end, min(near, far), far, ROLLER_EXPONENT, work),
        _rating_needed(parts, job, seats, end, min(opposed_near, far), far, BALL_EXPONENT, work),
        _rating_needed(parts, job, seats, end, min(opposed_near, far), far, ROLLER_EXPONENT, work),
    )
    spans = job.x_b - job.x_a + min(near, far), job.x_b - job.x_a + min(opposed_near, far)
    count, steel, sound_bore = 0, (shaft.tensile, shaft.yield_, shaft.endurance), -1.0
    for row in range(len(ends)):
        bearing = ends[row]
        if bearing.mass > heaviest:
            break
        opposed = int(bearing.kind >= r.ANGULAR)
        relief = spans[opposed] / (spans[opposed] + max(bearing.center, 0.0))
        if (
            bearing.dynamic * MAY_PASS**2 < relief * needed[2 * opposed + int(bearing.exponent != BALL_EXPONENT)]
            or bearing.bore > largest_d * MAY_PASS
            or bearing.outer > job.caps[r.OUTER_A + end]
            or bearing.width > job.caps[r.WIDTH_A + end]
            or end_fails(shaft, job, bearing, end, work)
        ):
            continue
        if end == shaft.driven_end and bearing.bore != sound_bore:
            if extension_fails(shaft, parts.states, job, bearing, steel, work):
                continue
            sound_bore = bearing.bore
        work.listed[end, count] = row
        count += 1
    return count


def _shortlist(
    parts: Parts, job: Record, seats: Record, d: float, end: int, listed: int, room: float, work: Work
) -> int:
    """Those of the listed bearings that suit a diameter, by their mass with the spacer."""
    shaft, ends, count = parts.shaft[0], parts.ends_b if end else parts.ends_a, 0
    holds = holds_end(shaft, seats, end, work)
    for index in range(listed):
        row = work.listed[end, index]
        bearing = ends[row]
        if bearing.mass > room:
            break
        if bearing.bore <= d * MAY_PASS and d <= bearing.largest_d * MAY_PASS:
            mass, place = end_mass(shaft, job, seats, d, bearing, end, holds), count
            while place > 0 and work.listed_mass[end, place - 1] > mass:
                work.listed_mass[end, place] = work.listed_mass[end, place - 1]
                work.listed[2 + end, place] = work.listed[2 + end, place - 1]
                place -= 1
            work.listed_mass[end, place], work.listed[2 + end, place] = mass, row
            count += 1
    return count


def _keep(work: Work, mass: float, number: int, out: Record) -> None:
    for trait in range(r.TRAIT_COUNT):
        out[trait] = work.traits[trait]
    out[MASS], out[NUMBER] = mass, number


def scan(
    parts: Parts, job: Record, seats: Record, lightest: float, heaviest: float, every: bool, work: Work, out: Record
) -> int:
    """Looks through a window of mass. Improves on `out[0]`, or with `every` fills `out`; gives the number found."""
    shaft, found, largest_d = parts.shaft[0], 0, job.caps[r.GIRTH] / r.COLLAR
    for seat in seats:
        if seat.kind != r.SPLINED:
            largest_d = min(largest_d, 2 * seat.root)
    listed_a = _list_bearings(parts, job, seats, r.END_A, heaviest, largest_d, work)
    listed_b = _list_bearings(parts, job, seats, r.END_B, heaviest, largest_d, work)
    if listed_a == 0 or listed_b == 0:
        return 0
    least_a, least_b = parts.ends_a[work.listed[0, 0]].mass, parts.ends_b[work.listed[1, 0]].mass
    for d_row in range(len(parts.diameters)):
        diameter = parts.diameters[d_row]
        if diameter.d > largest_d * MAY_PASS:
            break
        mount(seats, diameter, work)
        body, inertia = body_steel(shaft, job, seats, diameter.d, work)
        if body + least_a + least_b > heaviest or seats_fail(shaft, parts.states, job, seats, diameter, work):
            continue
        count_a = _shortlist(parts, job, seats, diameter.d, r.END_A, listed_a, heaviest - body - least_b + 1e-9, work)
        count_b = _shortlist(parts, job, seats, diameter.d, r.END_B, listed_b, heaviest - body - least_a + 1e-9, work)
        for i in range(count_a):
            a_row = work.listed[2, i]
            for j in range(count_b):
                mass, b_row = body + work.listed_mass[0, i] + work.listed_mass[1, j], work.listed[3, j]
                if mass > heaviest:
                    break
                a, b = parts.ends_a[a_row], parts.ends_b[b_row]
                if mass < lightest or mass < job.after_mass or not suit(a, b):
                    continue
                number = option_number(parts, d_row, a_row, b_row)
                if mass == job.after_mass and number <= job.after:
                    continue
                if not every and mass == out[0, MASS] and number >= out[0, NUMBER]:
                    continue
                set_traits(shaft, diameter.d, a, b, mass, inertia, work)
                if not _within_caps(job, work, False) or pair_fails(parts, job, seats, diameter, a, b, work, work):
                    continue
                if _within_caps(job, work, True):
                    if not every:
                        heaviest = mass
                    if not every or found < len(out):
                        _keep(work, mass, number, out[found if every else 0])
                    found += 1
    return found


def size_all(parts: Parts, jobs: Record, seats: Record, every: bool, work: Work, out: Record) -> int:
    """The lightest option of each job into its row of `out`, with an infinite mass where none is under the ceiling.

    With `every`, all the options of the one job: as many as `out` holds, and the number that there are.
    """
    found = 0
    for index in range(len(jobs)):
        job, own = jobs[index], out if every else out[index : index + 1]
        own[0, MASS] = math.inf
        if job.ceiling < job.floor:
            continue
        lightest, widening = job.floor * (1 - _ROUNDING), _WIDENING
        heaviest = job.ceiling if every else max(lightest, parts.ends_a[0].mass + parts.ends_b[0].mass) * widening
        if job.hint >= 0:
            d_row, a_row, b_row = option_rows(parts, job.hint)
            mass = rate(parts, job, seats[index], d_row, a_row, b_row, work, work)
            if mass < math.inf and _within_caps(job, work, True):
                _keep(work, mass, job.hint, own[0])
                if mass <= job.floor * (1 + _ROUNDING):
                    continue
                heaviest = mass
        while True:
            heaviest = min(heaviest, job.ceiling)
            found = scan(parts, job, seats[index], lightest, heaviest, every, work, own)
            if own[0, MASS] < math.inf or heaviest >= job.ceiling:
                break
            widening *= widening
            lightest, heaviest = heaviest, heaviest * widening if widening < 5 else job.ceiling
    return found
