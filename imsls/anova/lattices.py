"""Balanced and partially balanced square lattices, with recovery of the information between blocks.

The formulas are the classical ones of Cochran and Cox, which the page cites. In them k is the size of a block, r the
number of replicates in the basic plan, and p the number of times that the plan is repeated.
"""

from itertools import combinations
from math import isqrt, nan, sqrt
from typing import NamedTuple

import numpy as np

from imsls.anova.latin_squares import SquareAnova
from imsls.anova.lattice_errata import BALANCED_MISSING_PLOT, FACTOR_TWICE, REPEATED_TESTS
from imsls.anova.mean_squares import MeanSquare, tested
from imsls.anova.sweeping import Layout, Partition, cell_means, centred, completed, swept
from imsls.anova.trials import (
    LOCATION,
    Source,
    identifiers,
    location_codes,
    numbered,
    percent_of_mean,
    plots_by_location,
    refuse_missing,
    row_labels,
    table_labels,
)
from imsls.linear_models.anova_table import mean_square
from imsls.runtime import checks
from imsls.runtime.declaration import c_function
from imsls.runtime.errors import refuse
from legacy_core.types import ArrayLike, Floats, Integers

_REP, _BLOCK, _TREATMENT = 2, 4, 8
_SOURCES = (
    Source("Locations", LOCATION),
    Source("Replicates within Locations", LOCATION | _REP),
    Source("Treatments (unadjusted)", _TREATMENT),
    Source("Treatments (adjusted)", _TREATMENT),
    Source("Blocks (adjusted)", LOCATION | _BLOCK),
    Source("Intra-Block Error", LOCATION | _BLOCK | _TREATMENT),
)
_NO_TEST = MeanSquare(nan, nan)
_SWEEPS = 6


class LatticeAnova(SquareAnova):
    """The outputs of `lattice`."""

    labels = table_labels(_SOURCES)


class _Plan:
    """A lattice's classifications, and the fit of its blocks after replicates and treatments."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.p, self.r, self.k = layout.count(LOCATION), layout.count(_REP), isqrt(layout.count(_TREATMENT))
        self.treatments = layout.cells(_TREATMENT)
        self._complete_blocks = [layout.cells(LOCATION | _REP), self.treatments]
        self._blocks, self._like_blocks = layout.cells(LOCATION | _BLOCK), layout.cells(_BLOCK)

    def block_effects(self, y: Floats) -> tuple[Floats, Floats]:
        """For each plot, what its block shares with the like blocks at other locations, and what is its own."""
        left = swept(self._complete_blocks, y)
        shared = cell_means(self._like_blocks, left)[self._like_blocks]
        return shared, cell_means(self._blocks, left - shared)[self._blocks]

    def residuals(self, y: Floats) -> Floats:
        # One part in r of a contrast between like blocks is lost to the treatments.
        shared, own = self.block_effects(y)
        return swept(self._complete_blocks, y - own - shared * (self.r / (self.r - 1)))

    def balanced_residuals(self, y: Floats) -> Floats:
        """The residuals at one location if its lattice is balanced; the original takes them for any lattice.

        Setting a plot's to 0 gives the classical formula for a missing plot, whose divisor is k (k - 1)^2.
        """
        k, (reps, treatments) = self.k, self._complete_blocks

        def totals(cells: Integers, values: Floats) -> Floats:
            return np.bincount(cells, values).astype(float)[cells]

        treatment, block = totals(treatments, y), totals(self._blocks, y)
        crossed = totals(self._blocks, treatment) + totals(treatments, block)
        fitted: Floats = (k * k * treatment + k * (k + 1) * block - totals(reps, y) + y.sum() - k * crossed) / k**3
        return y - fitted


class _Analysis(NamedTuple):
    table: Floats
    error: MeanSquare
    weight: float
    adjusted_means: Floats


def _weight(plan: _Plan, blocks: float, error: float) -> float:
    """The classical mu: 0 if the blocks' mean square is no larger than the error's."""
    if blocks <= error:
        return 0.0
    return plan.p * (blocks - error) / (plan.k * (plan.p * (plan.r - 1) * blocks + (plan.p - 1) * error))


def _rows(parts: Partition, adjusted_ss: float, corrected: bool) -> list[list[float]]:
    """`parts` has locations, replicates, treatments, blocks and error."""
    places, reps, treatments, blocks, residual = zip(parts.df.tolist(), parts.ss.tolist(), strict=True)
    error = MeanSquare(mean_square(residual[1], residual[0]), residual[0])
    pooled_df, pooled_ss = blocks[0] + residual[0], blocks[1] + residual[1]
    pooled = MeanSquare(mean_square(pooled_ss, pooled_df), pooled_df)
    if not places[0]:
        return [
            [nan] * 5,
            tested(*reps, _NO_TEST),
            tested(*treatments, pooled),
            tested(treatments[0], adjusted_ss, error),
            tested(*blocks, _NO_TEST),
            tested(*residual, _NO_TEST),
        ]
    return [
        tested(*places, MeanSquare(blocks[1] / blocks[0], blocks[0])),
        tested(*reps, error),
        # Uncorrected, these two rows are the erratum REPEATED_TESTS.
        tested(*treatments, pooled if corrected else pooled._replace(value=pooled_ss)),
        tested(treatments[0], adjusted_ss, error if corrected else error._replace(df=treatments[0])),
        tested(*blocks, error),
        tested(*residual, _NO_TEST),
    ]


def _analyse(plan: _Plan, y: Floats, n_missing: int, corrected: bool) -> _Analysis:
    k, r, layout, deviations = plan.k, plan.r, plan.layout, centred(y)
    df, ss = layout.partition(y, [LOCATION, LOCATION | _REP, _TREATMENT])
    shared, own = plan.block_effects(deviations)
    shared_ss = float(shared @ shared) * r / (r - 1)
    df_blocks, ss_blocks = plan.p * r * (k - 1), shared_ss + float(own @ own)
    df_error, ss_error = float(df[-1]) - df_blocks - n_missing, float(np.square(plan.residuals(deviations)).sum())
    error = MeanSquare(mean_square(ss_error, df_error), df_error)
    mu = _weight(plan, ss_blocks / df_blocks, error.value)
    unadjusted_blocks = layout.partition(y, [_REP, _REP | _BLOCK]).ss[1]
    adjusted_ss = ss[2] - k * mu * (r * unadjusted_blocks / (1 + k * mu) - (r - 1) * shared_ss)
    parts = Partition(np.array([*df[:3], df_blocks, df_error]), np.array([*ss[:3], ss_blocks, ss_error]))
    means = layout.means(y, _TREATMENT) - mu * k * r * cell_means(plan.treatments, shared)
    return _Analysis(numbered(_rows(parts, max(adjusted_ss, 0.0), corrected), parts), error, mu, means)


def _standard_errors(plan: _Plan, analysis: _Analysis) -> Floats:
    k, r, mu = plan.k, plan.r, analysis.weight
    together, apart, average = 1 + (r - 1) * mu, 1 + r * mu if r <= k else nan, 1 + r * k * mu / (k + 1)
    variance = 2 * analysis.error.value / (r * plan.p)
    return np.array([*(sqrt(variance * factor) for factor in (together, apart, average)), analysis.error.df])


def _legacy_standard_errors(plan: _Plan, analysis: _Analysis, last_location: _Analysis) -> Floats:
    errors, k, r = _standard_errors(plan, analysis), plan.k, plan.r
    if last_location.error.df > 0 and (plan.p > 1 or analysis.weight > 0):
        effective_error = last_location.error.value * (1 + k * last_location.weight)
        errors[2] = sqrt(2 * effective_error / r * (1 + r * k * analysis.weight / (k + 1)))
        FACTOR_TWICE.warn("lattice")
    return errors


def _legacy_estimates(locations: list[tuple[_Plan, Integers]], observed: Floats, least_squares: Floats) -> Floats:
    """The erratum BALANCED_MISSING_PLOT. A location that cannot estimate its plots alone keeps `least_squares`."""
    filled = least_squares.copy()
    for plan, plots in locations:
        estimates = completed(observed[plots], plan.balanced_residuals, _SWEEPS)
        if estimates is not None:
            filled[plots] = estimates
    BALANCED_MISSING_PLOT.warn("lattice")
    return filled


def _check_plan(layout: Layout, r: int, k: int) -> None:
    if layout.count(LOCATION | _REP | _TREATMENT) != layout.size:
        refuse("treatment", "must have each treatment once in every replicate")
    if layout.count(_REP | _BLOCK) != r * k or layout.count(_BLOCK | _TREATMENT) != r * k * k:
        refuse("block", "must keep each block in one replicate, with the same treatments at every location")
    blocks = np.zeros((r, k * k), np.int64)
    blocks[layout.codes[1], layout.codes[3]] = layout.codes[2]
    repeats = (Layout(np.array(pair)).count(3) < k * k for pair in combinations(blocks, 2))
    if (np.bincount(blocks.ravel()) != k).any() or any(repeats):
        refuse("block", f"must form a lattice: blocks of {k} plots, and no two treatments together twice")


@c_function(
    4,
    errata=[FACTOR_TWICE, REPEATED_TESTS, BALANCED_MISSING_PLOT],
    evidence="Reproduces both examples but for the digits that single precision lost. The rules for a missing plot, "
    "and for the standard error at several locations, are each inferred from one printed number.",
    confirmed=False,
    readings=(
        "The page's error df at several locations do not add up to its total; example 2 has those used here.",
        "The examples do not print std_errors[0] and [1], which are the classical ones here.",
        "Several missing plots at a location are given the values at which the formula for one holds for each.",
        "Where a location is left with too few plots for the rule of an erratum, the classical value is given.",
    ),
)
def lattice(
    n_locations: int,
    n_reps: int,
    n_blocks: int,
    n_treatments: int,
    rep: ArrayLike,
    block: ArrayLike,
    treatment: ArrayLike,
    y: ArrayLike,
    *,
    locations: ArrayLike | None = None,
    corrected: bool = False,
) -> LatticeAnova:
    """Analysis of a lattice of k * k treatments in `n_reps` replicates of k blocks, the same at each location.

    `rep`, `block`, `treatment` and `locations` label each plot of `y`; `n_blocks` is `n_reps` * k. NaN marks a missing
    plot, which is estimated.

    The original has defects in those estimates, in `std_errors[2]`, and in two tests at several locations. So has this
    function, with ErratumWarnings. `corrected=True`, which the original does not have, removes them: missing plots
    then make the intra-block error least.

    `value` has 7 rows, named by `anova_row_labels`, of identifier, df, sum of squares, mean square, F and p-value;
    `location_anova_table` has the same for each location. `treatment_means` are adjusted for blocks. `std_errors`
    compares two of them that share a block, two that do not (NaN if all do), and two on average; the df follow.
    There are also `n_missing`, `grand_mean` and `cv` (percent).

    In `value` and `location_anova_table`, NaN marks what does not apply or is 0 / 0. `cv` is NaN if the grand mean is
    0.

    >>> rep, block, treatment = [1] * 4 + [2] * 4, [1, 1, 2, 2, 3, 3, 4, 4], [1, 2, 3, 4, 1, 3, 2, 4]
    >>> lattice(1, 2, 4, 4, rep, block, treatment, [3, 5, 14, 19, 8, 12, 4, 9], corrected=True).value[1:, 1].tolist()
    [1.0, 3.0, 3.0, 2.0, 1.0, 7.0]
    """
    t, corrected = checks.integer("n_treatments", n_treatments, 4), checks.flag("corrected", corrected)
    k = isqrt(t)
    if k * k != t:
        refuse("n_treatments", "must be a square", t)
    r = checks.integer("n_reps", n_reps, 2, k + 1)
    checks.integer("n_blocks", n_blocks, r * k, r * k)
    observed = checks.vector("y", y, checks.integer("n_locations", n_locations, 1) * r * t, missing=True)
    factors = ("rep", rep, r), ("block", block, r * k), ("treatment", treatment, t)
    codes = [identifiers(name, labels, len(observed), count) for name, labels, count in factors]
    layout = Layout(np.array([location_codes(n_locations, locations, len(observed)), *codes]))
    _check_plan(layout, r, k)
    plan, absent = _Plan(layout), np.isnan(observed)
    filled = completed(observed, plan.residuals, _SWEEPS)
    if filled is None:
        refuse_missing()
    places = [(_Plan(Layout(layout.codes[:, plots])), plots) for plots in plots_by_location(layout)]
    if not corrected and absent.any() and (plan.p > 1 or r <= k):
        filled = _legacy_estimates(places, observed, filled)
    analysis = _analyse(plan, filled, int(absent.sum()), corrected)
    singly = [_analyse(place, filled[plots], int(absent[plots].sum()), corrected) for place, plots in places]
    errors = _standard_errors(plan, analysis) if corrected else _legacy_standard_errors(plan, analysis, singly[-1])
    if plan.p > 1 and not corrected:
        REPEATED_TESTS.warn("lattice")
    mean = float(layout.means(filled, 0)[0])
    return LatticeAnova(
        value=analysis.table,
        n_missing=int(absent.sum()),
        grand_mean=mean,
        treatment_means=analysis.adjusted_means,
        anova_row_labels=row_labels(_SOURCES),
        cv=percent_of_mean(analysis.error.value, mean),
        std_errors=errors,
        location_anova_table=np.array([place.table for place in singly]),
    )
