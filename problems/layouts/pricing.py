"""A bound on the gears and the shell together.

Spans alone pair the smallest gears with the narrowest face, though small gears need a wide one. So each size of a
stage gets a price: the least mass of shell that a mm of it adds. No pair can then cost less than the cheapest in
its window, and a pair that costs more than the mass to spare can be struck out.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gearopt.problems.layouts.gearset import GearSets
from gearopt.problems.layouts.scanning import BUDGET, PRICE_OF_CENTER, PRICE_OF_FACE, PRICE_OF_TIP, PRICES
from gearopt.problems.layouts.stage_table import StageTable
from gearopt.problems.mechanics.arrays import Array

_ROUNDING = 1e-9
_WORTH = 0.15  # the share of a stage's range of cost that a budget must cut off, to be worth a scan


class Quote:
    """The prices of some nodes, and the least and most that each stage costs at them."""

    def __init__(self, tables: Sequence[StageTable], nodes: Any, sets: GearSets, floors: Array) -> None:
        self.layout, self.prices = sets.layout, _prices(sets, floors)
        self.costs = [table.costs(nodes, k, self.prices[k]) for k, table in enumerate(tables)]
        self.surcharge = np.zeros(len(nodes))  # what the mass must exceed that of the spans' low ends by
        for k, (size, price) in enumerate(zip(sets.sizes, self.prices, strict=True)):
            lows = np.column_stack([sets.dials[k].low, size.center.low, size.tip1.low, size.tip2.low])
            corner = sets.gear_masses[k] + (price[:, :BUDGET] * lows).sum(axis=1)
            self.costs[k][0] = np.maximum(self.costs[k][0] * (1 - _ROUNDING), corner)
            self.surcharge += self.costs[k][0] - corner

    def set_budgets(self, nodes: Any, spare: Array) -> None:
        """Lets no stage, nor an inner support, cost more than its least and the mass to spare."""
        for k, (least, most, _) in enumerate(self.costs):
            self.prices[k][:, BUDGET] = budget = (least + spare) * (1 + 3 * _ROUNDING)
            cuts = most - budget > _WORTH * (most - least)
            nodes["prices"][:, k] = self.prices[k]
            nodes["stale"][:, k] |= cuts
        if (dial := self.layout.support) is not None:
            widths = np.array(self.layout.dials[dial].values)
            widest = widths[nodes["first"][:, dial]] + spare / self.prices[0][:, PRICE_OF_FACE]
            last = np.searchsorted(widths, widest * (1 + _ROUNDING), side="right") - 1
            nodes["last"][:, dial] = np.clip(last, nodes["first"][:, dial], nodes["last"][:, dial])


def _prices(sets: GearSets, floors: Array) -> Array:
    """By stage, set and size.

    The shell is linear in each side of the box, and grows faster as the others grow. So its slopes at the low ends
    are the least that it has, and each side is at least the sum of sizes that makes it there.
    """
    layout, every = sets.layout, np.arange(sets.count)
    prices, sides = np.zeros((len(sets.sizes), sets.count, PRICES)), sets.extents(floors)[1:]
    shell = sets.shell_mass(*sides)
    prices[:, :, PRICE_OF_FACE] = (sets.shell_mass(*sides, longer=1.0) - shell) * layout.faces_lengthen_cavity
    radii = np.array(sets.radii(floors))
    for plane, side in enumerate(sides):
        slope = sets.shell_mass(sides[0] + (plane == 0), sides[1] + (plane == 1)) - shell
        tops = np.array([axis[plane].low + radius for axis, radius in zip(sets.section.axes, radii, strict=True)])
        bottoms = np.array([radius - axis[plane].high for axis, radius in zip(sets.section.axes, radii, strict=True)])
        spans = tops.max(axis=0) + bottoms.max(axis=0) >= side  # else one shaft's own diameter sets the side
        for sense, reach in ((1, tops), (-1, bottoms)):
            outermost = np.where(spans, reach.argmax(axis=0), radii.argmax(axis=0))
            for shaft in np.unique(outermost).tolist():
                own = slope * (outermost == shaft)
                for stage, way in sets.section.arms[shaft] if sets.section.arms else ():
                    outward = way[plane].low if sense > 0 else -way[plane].high
                    prices[stage, :, PRICE_OF_CENTER] += own * spans * np.maximum(outward, 0.0)
                for seat in (seat for seat in layout.plans[shaft].seats if seat.stage is not None):
                    tip = sets.of_seat(seat, "tip").low + layout.housing.gap + layout.housing.wall
                    sets_radius = tip >= radii[shaft, every]
                    prices[seat.stage, :, PRICE_OF_TIP + seat.member] += own * sets_radius
                    own = own * ~sets_radius
    return prices
