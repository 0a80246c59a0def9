"""Factorial experiments, completely randomised or in complete blocks, with locations and missing plots."""

from math import nan, prod
from typing import ClassVar, NamedTuple

import numpy as np

from imsls.anova.sweeping import MAX_FACTORS, Layout, Term, factors_of, interactions, term_of
from imsls.anova.trials import (
    AT_SEVERAL_LOCATIONS,
    BLOCK,
    LOCATION,
    TABLE_COLUMNS,
    Source,
    Trial,
    TrialAnova,
    identifiers,
    is_like_the_example,
)
from imsls.distributions.beta_kernels import f_upper_tail
from imsls.linear_models.anova_table import f_test
from imsls.runtime import checks
from imsls.runtime.declaration import c_function
from imsls.runtime.errors import refuse
from imsls.runtime.results import unavailable
from imsls.runtime.tables import Labels
from legacy_core.errata import Erratum, Example
from legacy_core.types import ArrayLike, Floats, Integers

_MAX_PLOTS = 5e7
_ABSENT = "Plots that unequal replication leaves out are estimated like missing ones, but not counted in n_missing."
_IDENTIFIERS = "The identifiers of the last rows count from the order of the model, as in the examples."

UNREDUCED_DF = Erratum(
    "crd-factorial-missing-f",
    "defect",
    "With missing plots and no replication, F divides by a residual mean square whose degrees of freedom are not "
    "reduced, so it is too large. The true F is the ratio of the mean squares in the table.",
    "The example prints mean squares of 6.530 and 1.665 with F = 7.843, twice their ratio, and takes the p-value on "
    "the reduced single degree of freedom. Whether replicated designs are affected is unknown; they are left right.",
    Example(
        "imsls.crd_factorial",
        (1, (2, 3, 1), tuple((1, a, b) for a in (1, 2) for b in (1, 2, 3)), (1, 2, 4, 3, 7, nan)),
        "-1 1 18.375 18.375 16.333 0.1544 -1 2 14.583 7.2917 6.4815 0.2676 -3 1 2.25 2.25 nan nan "
        "-4 4 35.208 nan nan nan",
        "-1 1 18.375 18.375 8.1667 0.2143 -1 2 14.583 7.2917 3.2407 0.3656 -3 1 2.25 2.25 nan nan "
        "-4 4 35.208 nan nan nan",
        output="value",
    ),
)


class FactorialTrialAnova(TrialAnova):
    """The outputs of `crd_factorial` and `rcbd_factorial`."""

    cv: float
    factor_means: Floats
    factor_std_errors: Floats
    two_way_means: Floats
    two_way_std_errors: Floats
    treatment_std_error: Floats
    labels: ClassVar = {
        "value": Labels(columns=TABLE_COLUMNS),
        **dict.fromkeys(("factor_std_errors", "two_way_std_errors"), Labels(columns=("standard error", "df"))),
    }


class _Plots(NamedTuple):
    """The complete layout of location, replicate and factors, with NaN for each plot that has no value."""

    layout: Layout
    y: Floats
    shape: list[int]
    n_missing: int

    @property
    def factors(self) -> range:
        return range(2, len(self.shape))


def _rank_within(groups: Integers) -> Integers:
    """Number the members of each group from 0, in their order."""
    order = np.argsort(groups, kind="stable")
    ranks = np.empty_like(order)
    ranks[order] = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return ranks


def _block_codes(places: Integers, labels: Floats) -> Integers:
    """Number each location's blocks from 0, whatever the other locations call theirs."""
    cells = Layout(np.array([places, identifiers("model", labels, len(labels))])).cells(BLOCK)
    _, first, block = np.unique(cells, return_index=True, return_inverse=True)
    return _rank_within(places[first])[block]


def _plots(n_locations: int, n_levels: ArrayLike, model: ArrayLike, y: ArrayLike, blocked: bool) -> _Plots:
    *levels, replicates = checks.integers("n_levels", n_levels, least=2 if blocked else 1).tolist()
    checks.integers("n_levels", levels, least=2)
    checks.affordable("n_levels", len(levels), MAX_FACTORS, "factors")
    shape = [checks.integer("n_locations", n_locations, 1), replicates, *levels]
    checks.affordable("n_levels", prod(shape), _MAX_PLOTS, "plots")
    responses = checks.vector("y", y, missing=True)
    n = len(responses)
    columns = checks.matrix("model", model, n, len(levels) + 1 + blocked).T
    places = identifiers("model", columns[0], n, shape[0]) if shape[0] > 1 else np.zeros(n, np.int64)
    codes = [identifiers("model", labels, n, k) for labels, k in zip(columns[1 + blocked :], levels, strict=True)]
    cells = np.ravel_multi_index([places, *codes], [shape[0], *levels])
    replicate = _block_codes(places, columns[1]) if blocked else _rank_within(cells)
    if replicate.max() >= replicates:
        refuse("model", f"has more replicates or blocks at a location than the {replicates} of n_levels")
    positions = np.ravel_multi_index([places, replicate, *codes], shape)
    counts = np.bincount(positions, minlength=prod(shape))
    copies = int(counts.max())
    if copies > 1 and counts.min() < copies:
        refuse("model", "has a treatment twice in one block: then list each equally often in all, with NaN for gaps")
    complete = np.full((prod(shape), copies), nan)
    complete[positions, _rank_within(positions)] = responses
    layout = Layout(np.indices(shape).reshape(len(shape), -1).repeat(copies, axis=1))
    return _Plots(layout, complete.ravel(), shape, int(np.isnan(responses).sum()))


def _treatment_sources(plots: _Plots, order: int) -> list[Source]:
    terms = interactions(plots.factors, order)
    return [Source("x".join(f"[{factor - 1}]" for factor in factors_of(term)), term) for term in terms]


def _table(trial: Trial, leading: int, order: int) -> Floats:
    """The table, with each effect's order for its identifier. The `leading` rows are for locations and blocks."""
    table = trial.table()
    for row, source in zip(table, trial.sources, strict=False):
        row[0] = -source.term.bit_count()
    errors = sum(source.stratum for source in trial.sources[leading:])
    table[:leading, 0] = -1
    table[-1 - errors : -1, 0] = -order - 1 - np.arange(errors)
    table[-1, 0] = -order - 3
    return table


def _result(plots: _Plots, trial: Trial, table: Floats) -> FactorialTrialAnova:
    singles = interactions(plots.factors, 1)
    pairs = interactions(plots.factors, 2)[len(singles) :]
    treatments = term_of(plots.factors)
    no_pairs = unavailable("there is only one factor")

    def errors(terms: list[Term]) -> Floats:
        return np.array([trial.simple_error(term, tested_as=singles[0]) for term in terms])

    return FactorialTrialAnova(
        value=table,
        n_missing=plots.n_missing,
        grand_mean=trial.grand_mean,
        treatment_means=trial.means(treatments),
        anova_row_labels=(*(source.label for source in trial.sources), "Total"),
        cv=trial.cv(trial.sources[-1].term),
        factor_means=trial.means(*singles),
        factor_std_errors=errors(singles),
        two_way_means=trial.means(*pairs) if pairs else no_pairs,
        two_way_std_errors=errors(pairs) if pairs else no_pairs,
        treatment_std_error=errors([treatments])[0],
    )


def _inflate_tests(table: Floats, n_estimated: int) -> None:
    df_error = float(table[-2, 1])
    for row in table[:-2]:
        if row[4] >= 0:
            row[4] *= (df_error + n_estimated) / df_error
            row[5] = f_upper_tail(float(row[4]), float(row[1]), df_error)
    UNREDUCED_DF.warn("crd_factorial")


@c_function(
    4,
    errata=[UNREDUCED_DF],
    evidence="The example's search stopped at 5.0374 for its missing plot, short of the least-squares 5.0394 used "
    "here. Given the former, every printed number follows. " + AT_SEVERAL_LOCATIONS,
    confirmed=False,
    readings=(_ABSENT, _IDENTIFIERS),
)
def crd_factorial(n_locations: int, n_levels: ArrayLike, model: ArrayLike, y: ArrayLike) -> FactorialTrialAnova:
    """Analysis of a completely randomised factorial at `n_locations` random locations.

    `n_levels` has each factor's levels, and last the replicates at a location. A row of `model` has the location and
    the factors' labels for one plot of `y`. NaN is estimated by Yates's method. Effects are tested against their pooled
    interactions with locations, or else the residual; without replication that is the highest interaction.

    `value` has rows, named by `anova_row_labels`, of identifier, df, sum of squares, mean square, F and p-value.
    `factor_means`, `two_way_means` and `treatment_means` run with the last factor fastest. `factor_std_errors`,
    `two_way_std_errors` and `treatment_std_error` have the standard error of a difference of two of them, and its df.
    There are also `n_missing`, `grand_mean` and `cv` (percent).

    In `value`, NaN marks what does not apply or is 0 / 0. `cv` is NaN if the grand mean is 0.

    >>> crd_factorial(1, [2, 2], [[1, 1], [1, 1], [1, 2], [1, 2]], [1, 3, 6, 8]).value[0, :5].tolist()
    [-1.0, 1.0, 25.0, 25.0, 12.5]
    """
    plots = _plots(n_locations, n_levels, model, y, blocked=False)
    several, replicated = plots.shape[0] > 1, plots.shape[1] > 1
    order = len(plots.factors) - (not several and not replicated)
    if not order:
        refuse("n_levels", "must have replicates or a second factor, at a single location")
    treatments = term_of(plots.factors)
    sources = _treatment_sources(plots, order)
    if several:
        sources = [Source("Location", LOCATION), *sources, Source("Error", LOCATION | treatments, stratum=True)]
    if replicated or not several:
        sources.append(Source("Residual", BLOCK | treatments, stratum=True))
    trial = Trial(plots.layout, plots.y, sources)
    table = _table(trial, several, order)
    if replicated or not several:
        table[-2, 0] = -order - 2
    if trial.n_missing and order < len(plots.factors):
        _inflate_tests(table, trial.n_missing)
    return _result(plots, trial, table)


def _is_complete_at_one_location(n_locations: int, n_levels: ArrayLike, _model: ArrayLike, y: ArrayLike) -> bool:
    """Plots that have no row, and replication within blocks, rest on readings."""
    return is_like_the_example(n_locations, y) and np.size(y) == prod(checks.integers("n_levels", n_levels).tolist())


@c_function(
    4,
    evidence="Reproduces the example but for one mean square, printed as 0.07, which is 0.06496 at the exact minimum. "
    "It follows the page's formulas for several locations.",
    confirmed=_is_complete_at_one_location,
    readings=(
        _ABSENT,
        _IDENTIFIERS,
        "The page's model leaves out the highest interaction, but the example has it.",
        "The page mentions replication within blocks, but its count of rows has none for it. It joins the last error.",
    ),
)
def rcbd_factorial(n_locations: int, n_levels: ArrayLike, model: ArrayLike, y: ArrayLike) -> FactorialTrialAnova:
    """Analysis of a factorial in randomised complete blocks at `n_locations` random locations.

    `n_levels` has each factor's levels, and last the blocks at a location. A row of `model` has the location, the block
    and the factors' labels for one plot of `y`. NaN is estimated by Yates's method. Effects are tested against their
    pooled interactions with locations, or else with blocks; locations against blocks; and blocks not at all. Blocks
    may hold each treatment several times, all equally often; the variation among such plots joins the last error.

    The outputs are those of `crd_factorial`.

    In `value`, NaN marks what does not apply or is 0 / 0. `cv` is NaN if the grand mean is 0.

    >>> model = [[1, 1, 1], [1, 1, 2], [1, 2, 1], [1, 2, 2]]
    >>> rcbd_factorial(1, [2, 2], model, [1, 6, 2, 9]).value[1, :5].tolist()
    [-1.0, 1.0, 36.0, 36.0, 36.0]
    """
    plots = _plots(n_locations, n_levels, model, y, blocked=True)
    several, order, treatments = plots.shape[0] > 1, len(plots.factors), term_of(plots.factors)
    sources = [Source("Blocks", BLOCK, stratum=True), *_treatment_sources(plots, order)]
    if several:
        sources = [Source("Location", LOCATION), *sources, Source("Error", LOCATION | treatments, stratum=True)]
    sources.append(Source("Residual" if several else "Error", BLOCK | treatments, stratum=True))
    trial = Trial(plots.layout, plots.y, sources)
    table = _table(trial, 1 + several, order)
    if several:
        table[0, 4:] = f_test(table[0, 2], table[0, 1], table[1, 2], table[1, 1])
    table[int(several), 4:] = nan
    return _result(plots, trial, table)
