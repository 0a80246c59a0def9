"""Estimates for the gaps in a time series."""

from collections.abc import Callable

import numpy as np

from imsls.automatic_models.seasonal_model import BACKCASTS
from imsls.autoregression.lagged_regression import is_exact, lag_triangle, nested_aic, nested_variances
from imsls.runtime import checks
from imsls.runtime.declaration import c_function
from imsls.runtime.errors import refuse
from imsls.runtime.results import Result
from imsls.time_series.arma_least_squares import DOUBLED_BACKCASTS, Parameters, checked_backcasting, least_squares_fit
from imsls.time_series.arma_moments import Solver, moment_estimates, sample_mean, solver
from imsls.time_series.arma_process import finite, operator
from legacy_core.numerics.cholesky import solve_upper
from legacy_core.types import ArrayLike, Floats, Integers

MEDIAN, SPLINE, AR_1, AR_P = range(4)

_LONGEST_GAP = 3
_NEIGHBOURS = 4
_MAX_REFITTED = 10**9
# A lag of which the lower lags leave less than this share is a combination of them, but for rounding.
_DEPENDENT = 1e-10


class CompletedSeries(Result):
    """The outputs of `estimate_missing`."""

    value: Floats
    ntimes: int
    times_array: Integers
    missing_index: Integers


def _spline(knots: Integers, values: Floats, points: Integers) -> Floats:
    """The not-a-knot cubic spline through a few points; through two or three, the line or the parabola."""

    def basis(x: Integers) -> Floats:
        powers = np.vander(x - points[0], min(len(knots), 4))
        return np.hstack([powers, np.maximum(x[:, None] - knots[2:-2], 0) ** 3]).astype(np.float64)

    estimates: Floats = basis(points) @ np.linalg.solve(basis(knots), values - values[0]) + values[0]
    return estimates


def _ar_1_forecast(
    past: Floats, mean: float | None, tolerance: float, rule: Solver, corrected: bool
) -> tuple[float, bool]:
    """The forecast, and whether its model met the erratum `DOUBLED_BACKCASTS`."""
    if past.min() == past.max():
        return float(past[-1]), False
    centre = sample_mean(past) if mean is None else mean
    start = Parameters(centre, operator(moment_estimates(past, 1, 0, centre, rule).ar), operator([]))
    fit = least_squares_fit(past, start, checked_backcasting(past, BACKCASTS, 0, corrected), tolerance)
    return float(fit.parameters.constant + fit.parameters.ar.coefficients[0] * past[-1]), fit.spliced


def _ar_p_forecast(past: Floats, mean: float | None, max_lag: int) -> float:
    """The forecast of `auto_uni_ar`'s model, or of the lowest order that fits exactly, where AIC has no minimum."""
    centre = sample_mean(past) if mean is None else mean
    centred, rows = past - centre, len(past) - max_lag
    triangle = lag_triangle(centred[:, None], max_lag)
    dependent = abs(triangle.diagonal()) <= _DEPENDENT * np.linalg.norm(triangle, axis=0)
    highest = int(np.append(dependent[:-1], True).argmax())
    variances = nested_variances(triangle[:, -1], rows)[: min(highest + 1, rows)]
    exact = [order for order in range(len(variances)) if is_exact(variances[: order + 1])]
    p = exact[0] if exact else int(nested_aic(variances, rows).argmin())
    return float(centre + solve_upper(triangle[:p, :p], triangle[:p, -1]) @ centred[::-1][:p])


def _checked_places(times: Integers) -> Integers:
    """The index of each observation in the completed series."""
    steps = np.diff(times)
    if (steps < 1).any():
        refuse("tpoints", f"must be strictly increasing, but is not at index {(steps < 1).argmax() + 1}")
    if (steps > _LONGEST_GAP + 1).any():
        refuse("tpoints", f"must leave gaps of at most {_LONGEST_GAP} values", int(steps.max()) - 1)
    places: Integers = times - times[0]
    return places


def _fill(places: Integers, values: Floats, method: int, forecast: Callable[[Floats, int], float]) -> Floats:
    """Fill the gaps in order. `forecast` takes the series so far, and the length that it had before the gap."""
    series = np.zeros(places[-1] + 1)
    series[places] = values
    shortest_past = {AR_1: 3, AR_P: 2}.get(method, len(series))
    for after in np.flatnonzero(np.diff(places) > 1) + 1:
        gap = np.arange(places[after - 1] + 1, places[after])
        knots = np.append(np.arange(max(gap[0] - _NEIGHBOURS, 0), gap[0]), places[after : after + _NEIGHBOURS])
        if gap[0] >= shortest_past:
            for place in gap:
                series[place] = forecast(series[:place], int(gap[0]))
        else:
            series[gap] = _spline(knots, series[knots], gap) if method == SPLINE else np.median(series[knots])
    return finite(series, "the estimates")


@c_function(
    8,
    errata=[DOUBLED_BACKCASTS],
    evidence=(
        "The page has no example. Its methods are followed; the spline agrees with SciPy's, and the autoregressive "
        "forecasts with those of arma and of statsmodels."
    ),
    confirmed=False,
    readings=[
        "The page names no end condition for the spline. It is not-a-knot here.",
        "The four values before a gap include earlier estimates. The four after it are the next four observations.",
        "The page has method 2 call arma's least squares, so it is given that function's erratum.",
        "missing_index counts from 0, as an index into a C array.",
        "Method 2 forecasts a constant past by that constant. Method 3 takes the lowest order that fits exactly, if "
        "one does, and leaves out the orders whose lags are linearly dependent.",
    ],
)
def estimate_missing(
    tpoints: ArrayLike,
    z: ArrayLike,
    *,
    method: int = 3,
    max_lag: int = 10,
    mean_estimate: float | None = None,
    convergence_tolerance: float | None = None,
    relative_error: float | None = None,
    max_iterations: int = 200,
    corrected: bool = False,
) -> CompletedSeries:
    """Fill the gaps, of at most 3 values each, in a series `z` that was observed at the whole times `tpoints`.

    `method` 0 takes the median of the four values on each side of a gap, and 1 the cubic spline through them. 2 and 3
    forecast each value from all before it: 2 by a least squares AR(1) model, and 3 by the autoregression of least AIC,
    up to order `max_lag` or half the length before the gap. A gap after fewer than 3 values (method 2) or 2 values
    (method 3) gets the median. In the first 2 max_lag or so values, method 3 compares models that have nearly as many
    coefficients as observations, and its estimates can be wild: lower `max_lag` for a gap there.

    `mean_estimate`, by default the mean so far, is the centre for method 3 and the first guess at it for method 2.
    `corrected`, `convergence_tolerance`, `relative_error` and `max_iterations` are those of `arma`, for method 2, which
    shares its erratum. The last two govern moving average equations, of which an AR(1) model has none, so they do not
    change the result.

    `value` is the whole series, at the `ntimes` times in `times_array`; `missing_index` locates the estimates, from 0.

    >>> estimate_missing([1, 2, 4, 5], [1, 4, 16, 25], method=1).value.round(6).tolist()
    [1.0, 4.0, 9.0, 16.0, 25.0]
    """
    times = checks.integers("tpoints", tpoints)
    values, places = checks.vector("z", z, len(times)), _checked_places(times)
    method, max_lag = checks.integer("method", method, MEDIAN, AR_P), checks.integer("max_lag", max_lag, 1)
    mean = None if mean_estimate is None else checks.number("mean_estimate", mean_estimate)
    given = 0.0 if convergence_tolerance is None else convergence_tolerance
    tolerance, rule = checks.number("convergence_tolerance", given, least=0), solver(relative_error, max_iterations)
    indices = np.arange(places[-1] + 1)
    missing = np.setdiff1d(indices, places, assume_unique=True)
    if method in (AR_1, AR_P):
        checks.affordable("tpoints", int(missing.sum()), _MAX_REFITTED, "observations in all the refitted models")

    if checks.flag("corrected", corrected) and method != AR_1:
        refuse("corrected", "applies only with method=2")
    spliced = False

    def forecast(past: Floats, length: int) -> float:
        nonlocal spliced
        if method != AR_1:
            return _ar_p_forecast(past, mean, min(max_lag, length // 2))
        estimate, met = _ar_1_forecast(past, mean, tolerance, rule, corrected)
        spliced |= met
        return estimate

    series = _fill(places, values, method, forecast)
    if spliced:
        DOUBLED_BACKCASTS.warn("estimate_missing")
    return CompletedSeries(value=series, ntimes=len(series), times_array=times[0] + indices, missing_index=missing)
