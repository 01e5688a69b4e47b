"""Every pair that one stage could use, gathered into a tree of ever smaller groups of like pairs.

A group holds the span of each size over its pairs, and the narrowest face that any of them could pass with.
"""

from collections.abc import Callable, Iterator

import numpy as np

from gearopt.problems.errors import InputError
from gearopt.problems.layouts.checks import MAY_PASS, all_pass
from gearopt.problems.layouts.intervals import Span
from gearopt.problems.layouts.pairs import Pairs, Sizes, count_checks, geometry_checks, make_pairs, size_columns
from gearopt.problems.layouts.teeth import Teeth, ToothRating
from gearopt.problems.mechanics.arrays import Array, quiet

MOST_PAIRS = 3_000_000
NO_FACE = 32_000

_LEVELS = 96  # steps of `before` at which faces are tabulated, where the other stages leave it wide open
_CELLS = 12_000_000  # the most pairs × levels
# Each level of the tree: the widths of its cells in ln(center distance) and ln(ratio), and whether kinds are apart.
_TREE = (
    (1.28, 99, False),
    (0.64, 0.64, False),
    (0.32, 0.32, False),
    (0.32, 0.32, True),
    (0.16, 0.16, True),
    (0.08, 0.08, True),
    (0.04, 0.04, True),
    (0.02, 0.02, True),
    (0.01, 0.01, True),
)


class StageTable:
    """The first `len(table)` groups hold one pair each; the group `root` holds them all."""

    @quiet
    def __init__(self, rating: ToothRating, before: Callable[[Array], Span]) -> None:
        """`before` gives, for the stage's own ratios, the ratios that may precede it; reversed where none may."""
        self.rating, self.faces = rating, np.array(rating.stage.faces)
        pairs = _candidates(rating, before)
        teeth, reach = rating.teeth(pairs), before(pairs.driven / pairs.driver)
        self.levels = _levels(reach)
        first, last = self._face_indices(teeth, reach)
        rows = np.flatnonzero(first[0] <= last)
        kind = np.unique(teeth.helix[rows], return_inverse=True)[1] * 64 + teeth.material[rows]
        center, ratio = (pairs.mesh.center_distance * pairs.module)[rows], (pairs.driven / pairs.driver)[rows]
        order, starts = _cells(center, ratio, kind)
        rows = rows[order]
        self.pairs, self.teeth = pairs.take(rows), teeth.take(rows)
        if len(rows):
            self._grow(starts, np.array(size_columns(rating.stage, self.pairs)), first[:, rows], last[rows])

    def __len__(self) -> int:
        return len(self.pairs.driver)

    def columns(self) -> tuple[Array, ...]:
        """Of each pair, as a design's row has them."""
        pairs = self.pairs
        return pairs.driver, pairs.driven, pairs.module, pairs.mesh.helix, pairs.material

    def sizes(self, groups: Array) -> Sizes:
        return Sizes(*map(Span, self.low[:, groups], self.high[:, groups]))

    def face_bounds(self, groups: Array, least_before: Array) -> tuple[Array, Array]:
        level = np.maximum(np.searchsorted(self.levels, least_before, side="right") - 1, 0)
        return self.first_face[level, groups], self.last_face[groups]

    def _face_indices(self, teeth: Teeth, reach: Span) -> tuple[Array, Array]:
        """For each level and pair, the first face that could pass; and each pair's last allowed face."""
        allowed = self.rating.face_range(teeth)
        face = np.searchsorted(self.faces, allowed.low / MAY_PASS)
        last = np.searchsorted(self.faces, allowed.high * MAY_PASS, side="right") - 1
        first = np.full((len(self.levels), len(face)), NO_FACE, dtype=np.int16)
        top = np.maximum(np.searchsorted(self.levels, reach.high, side="right") - 1, 0)
        rounds = 1 if len(self.levels) == 1 else 3
        rows = np.flatnonzero((face <= last) & self.rating.within_reach(teeth, allowed, reach))
        while len(rows):
            highest = self.rating.highest_ratio(teeth.take(rows), self.faces[face[rows]], reach.high[rows], rounds)
            level = np.maximum(np.searchsorted(self.levels, highest, side="right") - 1, 0)
            passes = highest >= reach.low[rows]
            at = level[passes], rows[passes]
            first[at] = np.minimum(first[at], face[at[1]])
            face[rows] += 1
            rows = rows[(face[rows] <= last[rows]) & ~(passes & (level >= top[rows]))]
        for level in range(len(first) - 2, -1, -1):
            np.minimum(first[level], first[level + 1], out=first[level])
        return first, last

    def _grow(self, starts: list[Array], sizes: Array, first: Array, last: Array) -> None:
        """Builds the levels from the pairs up. A cell with one child is left out: the child stands for it."""
        count = len(last)
        low, high, first_face, last_face = [sizes], [sizes], [first], [last]
        members, below, total = np.arange(count), np.arange(count), count
        child_lists, child_counts = [np.empty(0, int)], [np.zeros(count, int)]
        current = sizes, sizes, first, last
        for cells in reversed(starts):
            at = np.searchsorted(below, cells)
            number = np.diff(at, append=len(below))
            current = _merged(current, at, number)
            shared = number > 1
            for store, values in zip((low, high, first_face, last_face), current, strict=True):
                store.append(values[..., shared])
            child_lists.append(members[np.repeat(shared, number)])
            child_counts.append(number[shared])
            members = np.where(shared, total + np.cumsum(shared) - 1, members[at])
            below, total = cells, total + int(shared.sum())
        self.root = int(members[0])
        self.low, self.high = np.concatenate(low, axis=1), np.concatenate(high, axis=1)
        self.first_face, self.last_face = np.concatenate(first_face, axis=1), np.concatenate(last_face)
        self.children, self.child_count = np.concatenate(child_lists), np.concatenate(child_counts)
        self.first_child = np.cumsum(self.child_count) - self.child_count


def _merged(values: tuple[Array, ...], at: Array, number: Array) -> tuple[Array, Array, Array, Array]:
    """The extremes over each run of `number` columns from `at`. Runs are short, where reduceat is slow."""
    low, high, first, last = (np.take(value, at, axis=-1) for value in values)
    runs = np.arange(len(at))
    for step in range(1, int(number.max())):
        runs = runs[number[runs] > step]
        for into, value, pick in zip((low, high, first, last), values, (np.minimum, np.maximum) * 2, strict=True):
            into[..., runs] = pick(np.take(into, runs, axis=-1), np.take(value, at[runs] + step, axis=-1))
    return low, high, first, last


def _candidates(rating: ToothRating, before: Callable[[Array], Span]) -> Pairs:
    stage = rating.stage
    driver, driven = (grid.ravel() for grid in np.meshgrid(stage.driver_teeth, stage.driven_teeth, indexing="ij"))
    reach = before(driven / driver)
    rows = np.flatnonzero(all_pass(count_checks(stage, driver, driven)) & (reach.low <= reach.high))
    lists = rows, stage.helix_angles, stage.modules, range(len(stage.materials))
    if (count := int(np.prod([len(values) for values in lists], dtype=float))) > MOST_PAIRS:
        raise InputError(
            f"gears: the lists allow {count:,} pairs in {stage.name}, and the limit is {MOST_PAIRS:,}. "
            "Narrow pinion_teeth, max_teeth, modules, helix_angles or materials."
        )
    row, helix, module, material = (grid.ravel() for grid in np.meshgrid(*lists, indexing="ij"))
    pairs = make_pairs(stage, driver[row], driven[row], module, helix, material)
    return pairs.take(np.flatnonzero(all_pass(geometry_checks(stage, pairs))))


def _levels(reach: Span) -> Array:
    count = len(reach.low)
    if not count or np.max(reach.high / reach.low) < 1.15:
        return np.zeros(1)
    return np.geomspace(reach.low.min(), reach.high.max(), max(min(_LEVELS, _CELLS // count), 2), endpoint=False)


def _cells(center: Array, ratio: Array, kind: Array) -> tuple[Array, list[Array]]:
    """An order of the pairs in which every cell is a run, and where the runs of each level start."""
    if not len(center):
        return np.empty(0, int), []
    logs = np.log(center), np.log(ratio) - np.log(ratio.min())

    def digits() -> Iterator[tuple[Array, int]]:
        widths, apart = (np.inf, np.inf), False
        for *new_widths, new_apart in _TREE:
            digit, base = np.zeros(len(center), np.int64), 1
            for values, old, new in zip(logs, widths, new_widths, strict=True):
                parts = round(min(old / new, 16))
                digit, base = digit * parts + np.floor(values / new).astype(np.int64) % parts, base * parts
            yield (kind, 8192) if new_apart and not apart else (digit, base)
            widths, apart = (new_widths[0], new_widths[1]), new_apart

    keys = [np.zeros(len(center), np.int64)]
    for digit, base in digits():
        keys.append(keys[-1] * base + digit)
    order = np.argsort(keys[-1], kind="stable")
    return order, [np.flatnonzero(np.diff(key[order], prepend=-1)) for key in keys]
