"""The C functions that fit ARMA models."""

from typing import Any

import numpy as np

from imsls.runtime import checks
from imsls.runtime.declaration import c_function
from imsls.runtime.errors import refuse
from imsls.runtime.results import Result, unavailable
from imsls.time_series.arma_forecasts import ArmaInfo
from imsls.time_series.arma_least_squares import (
    DOUBLED_BACKCASTS,
    LEAST_SQUARES_EVIDENCE,
    LEAST_SQUARES_READINGS,
    Parameters,
    checked_backcasting,
    least_squares_fit,
)
from imsls.time_series.arma_likelihood import LIKELIHOOD_READINGS, maximum_likelihood
from imsls.time_series.arma_moments import (
    MAX_ORDER,
    SOLVER_READING,
    MomentEstimates,
    moment_estimates,
    sample_mean,
    solver,
)
from imsls.time_series.arma_process import operator
from imsls.time_series.covariance_functions import autocovariances
from legacy_core.types import ArrayLike, Floats, Integers


class Arma(Result):
    """The outputs of arma."""

    value: Floats
    mean_estimate: float
    autocov: Floats
    residual: Floats
    param_est_cov: Floats
    ss_residual: float
    arma_info: ArmaInfo


class MaxArma(Result):
    """The outputs of max_arma."""

    value: Floats
    log_likelihood: float
    var_noise: float
    mean_estimate: float
    arma_info: ArmaInfo


def _estimates(model: ArmaInfo) -> Floats:
    return np.concatenate([[model.constant], model.ar.coefficients, model.ma.coefficients])


def _initial_estimates(given: Any, p: int, q: int) -> tuple[Floats, Floats]:
    """The part for an order of 0 is not read."""
    ar, ma = checks.parts("initial_estimates", given, "ar", "ma")
    return checks.vector("initial_estimates", ar if p else (), p), checks.vector(
        "initial_estimates", ma if q else (), q
    )


def _lags(name: str, given: ArrayLike | None, count: int) -> Integers:
    return np.arange(1, count + 1) if given is None else checks.integers(name, given, count, 1)


def _only_for_least_squares(**options: Any) -> None:
    for name, value in options.items():
        if value is not None:
            refuse(name, "applies only with least_squares=True")


def _by_moments(series: Floats, moments: MomentEstimates, mean: float, centred: bool) -> Arma:
    constant = moments.constant if centred else 0.0
    model = ArmaInfo(series, constant, operator(moments.ar), operator(moments.ma), moments.variance)
    absent = unavailable("it needs least_squares=True")
    return Arma(
        value=_estimates(model),
        mean_estimate=mean,
        autocov=moments.covariances,
        residual=absent,
        param_est_cov=absent,
        ss_residual=absent,
        arma_info=model,
    )


def _is_like_the_first_example(*_arguments: Any, **options: Any) -> bool:
    # The page does not say whether the method of moments refuses the options of least squares, as ours does.
    unused = "ar_lags", "ma_lags", "initial_estimates", "backcasting", "convergence_tolerance"
    other_path = any(map(options.get, ("least_squares", "no_constant", "relative_error", "corrected")))
    return not other_path and all(options.get(name) is None for name in unused)


@c_function(
    8,
    errors={
        "IMSLS_LEAST_SQUARES_FAILED": "least squares stopped short of a minimum (a warning)",
        "IMSLS_TOO_MANY_CALLS": "the moving average equations are unsolved after max_iterations",
        "IMSLS_INCREASE_ERRREL": "relative_error is too small to be reached",
        "IMSLS_NEW_INITIAL_GUESS": "the iteration on the moving average equations makes no progress",
    },
    errata=[DOUBLED_BACKCASTS],
    evidence=f"The method of moments reproduces the printed numbers. {LEAST_SQUARES_EVIDENCE}",
    confirmed=_is_like_the_first_example,
    unconfirmed_outputs=["autocov"],
    readings=[
        SOLVER_READING,
        *LEAST_SQUARES_READINGS,
        "autocov is given the length p + q + 1 and also a lag of p + q + 1. The length is followed.",
        "With no_constant, moments are taken about mean_estimate if it is given, and otherwise about 0.",
        "With ar_lags or ma_lags, the default start is still the moment estimates for lags 1 to p and 1 to q.",
    ],
)
def arma(
    z: ArrayLike,
    p: int,
    q: int,
    *,
    no_constant: bool = False,
    constant: bool = False,
    ar_lags: ArrayLike | None = None,
    ma_lags: ArrayLike | None = None,
    method_of_moments: bool = False,
    least_squares: bool = False,
    backcasting: tuple[int, float] | None = None,
    convergence_tolerance: float | None = None,
    relative_error: float | None = None,
    max_iterations: int = 200,
    mean_estimate: float | None = None,
    initial_estimates: tuple[ArrayLike, ArrayLike] | None = None,
    corrected: bool = False,
) -> Arma:
    """Fit an ARMA(p, q) model by the method of moments (the default) or by least squares with backcasting.

    The model is z[t] = c + ar[1] z[t-1] + ... + a[t] - ma[1] a[t-1] - ...: note the minus signs. `value` holds c, ar
    and ma; `autocov` the autocovariances at lags 0 to p + q; and `arma_info` what `arma_forecast` needs.

    The series is centred about `mean_estimate`, by default its mean; least squares improves on that, and the output of
    the same name is the final mean. With `no_constant`, c is 0. `relative_error` (by default 100 machine epsilons) and
    `max_iterations` stop the iteration for the moment estimates of ma; 0 asks for the default.

    Only for `least_squares`:

    - `ar_lags`, `ma_lags`: the lag of each parameter, by default 1, 2, ....
    - `initial_estimates`: (ar, ma), by default the moment estimates.
    - `backcasting`: (length, tolerance). At most `length` (10) values before the series are estimated, until one is
      within `tolerance` (a hundredth of the standard deviation) of the mean.
    - `convergence_tolerance`: the relative fall in the sum of squares at which to stop; by default epsilon^(2/3).
      Unless `corrected`, ar and ma must change by less than this fraction too.
    - `corrected`, which the original does not have: fit the series as it is. The original uses the backcasts twice and
      loses as many observations at the end, and so does this function by default, with an ErratumWarning.
    - Outputs: `residual`, with those of the backcasts first; their sum of squares `ss_residual`; and `param_est_cov`,
      the covariances of the mean (unless `no_constant`), ar and ma.

    >>> arma([1, 2, 4, 5, 4, 2], 1, 0).value.round(4)
    array([2.    , 0.3333])
    """
    series = checks.vector("z", z).copy()
    p, q = checks.integer("p", p, 0, MAX_ORDER), checks.integer("q", q, 0, MAX_ORDER)
    if len(series) < p + q + 2:
        refuse("z", f"must have at least p + q + 2 = {p + q + 2} observations", len(series))
    centred = checks.one_flag(no_constant=no_constant, constant=constant) != "no_constant"
    method = checks.one_flag(method_of_moments=method_of_moments, least_squares=least_squares)
    rule = solver(relative_error, max_iterations)
    mean = sample_mean(series) if centred else 0.0
    if mean_estimate is not None:
        mean = checks.number("mean_estimate", mean_estimate)
    if method != "least_squares":
        _only_for_least_squares(ar_lags=ar_lags, ma_lags=ma_lags, initial_estimates=initial_estimates)
        _only_for_least_squares(backcasting=backcasting, convergence_tolerance=convergence_tolerance)
        _only_for_least_squares(corrected=checks.flag("corrected", corrected) or None)
        return _by_moments(series, moment_estimates(series, p, q, mean, rule), mean, centred)

    mean = mean if centred else 0.0
    lags = _lags("ar_lags", ar_lags, p), _lags("ma_lags", ma_lags, q)
    most, least = (10, 0.0) if backcasting is None else checks.parts("backcasting", backcasting, "length", "tolerance")
    given = 0.0 if convergence_tolerance is None else convergence_tolerance
    tolerance = checks.number("convergence_tolerance", given, least=0)
    if initial_estimates is None:
        _, ar, ma, _, _ = moment_estimates(series, p, q, mean, rule)
    else:
        ar, ma = _initial_estimates(initial_estimates, p, q)
    start = Parameters(mean if centred else None, operator(ar, lags[0]), operator(ma, lags[1]))
    fit = least_squares_fit(series, start, checked_backcasting(series, most, least, corrected), tolerance)
    if fit.spliced:
        DOUBLED_BACKCASTS.warn("arma")
    model = ArmaInfo(series, fit.parameters.constant, fit.parameters.ar, fit.parameters.ma, fit.variance)
    return Arma(
        value=_estimates(model),
        mean_estimate=fit.parameters.mean or 0.0,
        autocov=autocovariances(series, p + q, mean),
        residual=fit.residuals,
        param_est_cov=fit.covariances,
        ss_residual=fit.sum_of_squares,
        arma_info=model,
    )


@c_function(
    8,
    evidence="The page has no example. The likelihood is that of the Fortran MAX_ARMA, whose printed value it gives, "
    "and its maximum agrees with statsmodels'. The original's search, which stops a little short, is not reproduced.",
    confirmed=False,
    readings=[
        *LIKELIHOOD_READINGS,
        "Where the moment equations have no solution, the search starts from the Yule-Walker estimates.",
    ],
)
def max_arma(
    w: ArrayLike,
    p: int,
    q: int,
    *,
    initial_estimates: tuple[ArrayLike, ArrayLike] | None = None,
    print_level: int = 0,
    max_iterations: int = 300,
    mean_estimate: float | None = None,
) -> MaxArma:
    """Fit a stationary ARMA(p, q) model by exact maximum likelihood.

    `value` holds the constant, ar and ma, in the signs of `arma`. The series is centred about `mean_estimate`, by
    default its mean. `var_noise` is the variance of the shocks, `log_likelihood` is -2 ln(likelihood) less the constant
    n (1 + ln(2 pi)), and `arma_info` is what `arma_forecast` needs.

    The search finds a local maximum from `initial_estimates`, (ar, ma), by default the moment estimates. An ar that is
    not stationary is replaced, with a warning; an ma that is not invertible is an error. So is a search that needs
    more than `max_iterations`, or ends at a unit root of ar. `print_level` 1 prints the result, and 2 each iteration.

    >>> max_arma([1, 2, 4, 5, 4, 2], 0, 0).var_noise
    2.0
    """
    series = checks.vector("w", w).copy()
    p, q = checks.integer("p", p, 0), checks.integer("q", q, 0)
    mean = sample_mean(series) if mean_estimate is None else checks.number("mean_estimate", mean_estimate)
    start = None if initial_estimates is None else _initial_estimates(initial_estimates, p, q)
    limit, level = checks.integer("max_iterations", max_iterations, 1), checks.integer("print_level", print_level, 0, 2)
    fit = maximum_likelihood(series - mean, p, q, start, limit, level)
    model = ArmaInfo(series, float(mean * (1 - fit.ar.sum())), operator(fit.ar), operator(fit.ma), fit.variance)
    return MaxArma(
        value=_estimates(model),
        log_likelihood=fit.deviance,
        var_noise=fit.variance,
        mean_estimate=mean,
        arma_info=model,
    )
