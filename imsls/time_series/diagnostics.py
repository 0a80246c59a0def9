"""What a correlation function tells of a model: partial autocorrelations, and the portmanteau test."""

import numpy as np

from imsls.distributions.chi_squared import EXPANSION_TRUNCATED, WILSON_HILFERTY
from imsls.distributions.chi_squared_kernels import chi_squared_probability
from imsls.runtime import checks
from imsls.runtime.declaration import Facts, c_function
from imsls.runtime.errors import fatal, refuse, warning
from imsls.time_series.covariance_functions import durbin_levinson
from legacy_core.errata import Erratum, Example
from legacy_core.types import ArrayLike, Floats

_MOST_PARTIAL_LAGS = 10**5
# Lets through an autocorrelation at lag 0 that was computed in single precision.
_UNIT_ROUNDING = 1e-6

WRONG_TAIL = Erratum(
    "lack-of-fit-lower-tail",
    "defect",
    "The p-value is the probability of a smaller Q, not of a larger one, so a bad fit looks good. The true p-value is "
    "1 minus the one returned.",
    "Both manuals print 0.9761 for Q = 14.572 with 6 degrees of freedom, where the upper tail is 0.0239. "
    "They share that example, so this rests on one number.",
    Example("imsls.fortran.LOFCF", (100, 1, 2, (1.0, 0.3, 0.2), 0), legacy="0.9988", true="0.0012", output="pvalue"),
)
LACK_OF_FIT_FACTS = Facts(
    errata=[WRONG_TAIL, WILSON_HILFERTY, EXPANSION_TRUNCATED],
    evidence="Reproduces the printed Q and p-value, from the residuals at the estimates that NSLSE's page prints. The "
    "wrong tail is inferred from that one example, and nothing printed has a first lag other than 1.",
    confirmed=False,
    readings=["The page's formula for Q leaves the correlations unsquared; Ljung and Box's test squares them."],
)


def _up_to(lagmax: int, cf: ArrayLike) -> Floats:
    correlations = checks.vector("cf", cf)
    if len(correlations) <= lagmax:
        refuse("cf", f"must have the {lagmax + 1} elements for lags 0 to {lagmax}", len(correlations))
    return correlations[: lagmax + 1]


@c_function(8)
def partial_autocorrelation(lagmax: int, cf: ArrayLike) -> Floats:
    """The partial autocorrelations at lags 1 to `lagmax`, from the autocorrelations `cf`, which start with 1 at lag 0.

    Method: Durbin's recursion. A result beyond 1 comes with a warning, since no stationary series has such a `cf`.

    >>> partial_autocorrelation(2, [1, 0.5, 0.25]).tolist()
    [0.5, 0.0]
    """
    max_lag = checks.integer("lagmax", lagmax, 1)
    checks.affordable("lagmax", max_lag, _MOST_PARTIAL_LAGS, "lags")
    correlations = _up_to(max_lag, cf)
    if abs(correlations[0] - 1) > _UNIT_ROUNDING:
        refuse("cf", "must start with 1, the autocorrelation at lag 0", float(correlations[0]))
    try:
        partials = np.array([fit.coefficients[-1] for fit in durbin_levinson(np.append(1.0, correlations[1:]))])
    except ZeroDivisionError:
        fatal("SINGULAR_CORRELATIONS", "a partial autocorrelation is 1 or -1, so the later ones are not defined")
    if not np.isfinite(partials).all():
        raise OverflowError("overflow in Durbin's recursion")
    if np.abs(partials).max() > 1:
        warning("NOT_STATIONARY", "a partial autocorrelation exceeds 1: no stationary series has these correlations")
    return partials


def portmanteau(n_observations: int, cf: ArrayLike, lagmin: int, lagmax: int, npfree: int) -> tuple[float, float]:
    """Check the arguments, and give Ljung and Box's statistic and the probability of a smaller one."""
    n = checks.integer("n_observations", n_observations, 2)
    first = checks.integer("lagmin", lagmin, 0, n - 1)
    last = checks.integer("lagmax", lagmax, max(first, 1), n - 1)
    df = last - first + 1 - checks.integer("npfree", npfree, 0, min(last - 1, last - first))
    squares = np.square(_up_to(last, cf)[first:])
    statistic = float(np.sum(squares / (n - np.arange(first, last + 1))) * n * (n + 2))
    return statistic, chi_squared_probability(statistic, float(df))


@c_function(8, **LACK_OF_FIT_FACTS)
def lack_of_fit(n_observations: int, cf: ArrayLike, lagmax: int, npfree: int, *, lagmin: int = 1) -> Floats:
    """Ljung and Box's test of a fitted model: an array of the statistic Q and the original's p-value.

    cf: the correlations of the residuals, from lag 0. Those from `lagmin` to `lagmax` are tested; take `lagmin` as 0
        for the cross-correlations of a transfer function model.
    npfree: the number of parameters fitted. Q has lagmax - lagmin + 1 - npfree degrees of freedom.
    As in the original, the p-value is the wrong tail, and comes with a warning: subtract it from 1.

    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore"):
    ...     lack_of_fit(100, [1, 0.3, 0.2], 2, 0).round(4).tolist()
    [13.436, 0.9988]
    """
    outcome = portmanteau(n_observations, cf, lagmin, lagmax, npfree)
    WRONG_TAIL.warn("lack_of_fit")
    return np.array(outcome)
