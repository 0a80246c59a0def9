"""ARMA parameters by least squares with backcasting (Box and Jenkins 1976, chapter 7)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from imsls.runtime import checks
from imsls.runtime.errors import fatal, refuse, warning
from imsls.runtime.precision import epsilon
from imsls.runtime.results import unavailable
from imsls.time_series.arma_forecasts import ArmaInfo, forecasts
from imsls.time_series.arma_process import Operator, conditional_shocks
from legacy_core.errata import Erratum, Example
from legacy_core.numerics.cholesky import cholesky, invert_factored
from legacy_core.numerics.constants import EPSILON
from legacy_core.optimisation.differences import derivative
from legacy_core.optimisation.least_squares import LeastSquares, Rules, Stop, levenberg_marquardt
from legacy_core.types import Floats

_MAX_BACKCASTS = 10**6
_MAX_WORK = 10**10

DOUBLED_BACKCASTS = Erratum(
    "arma-doubled-backcasts",
    "defect",
    "Least squares puts the backcasts before the series twice, and drops as many observations from its end. The "
    "estimates, their covariances and the residuals are those of that spliced series. Pass corrected=True for the "
    "documented method.",
    "At the estimates that NSLSE's example prints, the spliced series gives both printed sums of squares, 23374.4 and "
    "20931.75, the four standard errors to 0.21%, and the lack-of-fit pages' Q = 14.572. The documented series "
    "gives 22451.6, 22131.6 and 15.663. Its least squares coefficients are 1.241, -0.575 and -0.384; the spliced "
    "series' are 1.531, -0.894 and -0.132.",
    Example(
        "imsls.fortran.NSLSE",
        ((9.0, 6.0, 5.0, 2.0, 1.0, -2.0, 3.0, -4.0), (0.5,), (1,), (), (), 2),
        legacy="0.9437",
        true="0.8514",
        output="par",
    ),
)
LEAST_SQUARES_EVIDENCE = (
    "For least squares, the example's sums of squares and standard errors follow from its printed estimates, and its "
    "second and third iterations from its first. How the first step was damped is not recovered, and the stopping "
    "rule is partly a guess that was chosen to fit the example. With it, our coefficients end up to 0.007 away."
)
LEAST_SQUARES_READINGS = (
    "Backcasts come from one backward pass over the series. The first that is below the tolerance ends them, and is "
    "not used. The example uses all that it allows; fewer are assumed to be doubled likewise.",
    "Each of the example's three iterations lowers the sum of squares by less than its tolerance, so the documented "
    "stopping rule is not the whole rule. Unless corrected is set, no coefficient may move by more than that fraction "
    "of itself either. This is a guess, one of several that end the example after three iterations.",
    "The page does not say how small a gradient counts as zero. The warning is given if a further Gauss-Newton step "
    "promises to lower the sum of squares by more than the cube root of the machine epsilon, relatively.",
)


class Backcasting(NamedTuple):
    """At most `length` values are backcast, and none from the first that is smaller than `tolerance`.

    `doubled` asks for the erratum `DOUBLED_BACKCASTS`, and for the original's search with it.
    """

    length: int
    tolerance: float
    doubled: bool = False


class Parameters(NamedTuple):
    """A model about a mean, which is None if the series is not centred."""

    mean: float | None
    ar: Operator
    ma: Operator

    @property
    def constant(self) -> float:
        return 0.0 if self.mean is None else float(self.mean * (1 - self.ar.coefficients.sum()))

    @property
    def vector(self) -> Floats:
        return np.concatenate([[] if self.mean is None else [self.mean], self.ar.coefficients, self.ma.coefficients])

    def moved_to(self, vector: Floats) -> "Parameters":
        """The same model with other values, in the order of `vector`."""
        first = 0 if self.mean is None else 1
        ar, ma = np.split(vector[first:], [len(self.ar.lags)])
        return Parameters(float(vector[0]) if first else None, Operator(ar, self.ar.lags), Operator(ma, self.ma.lags))


class LeastSquaresFit(NamedTuple):
    """The estimates, their covariances (or `unavailable`), and the residuals, of which those of backcasts are first.

    `spliced` says whether the search met the erratum `DOUBLED_BACKCASTS`; the caller gives the warning.
    """

    parameters: Parameters
    covariances: Floats
    residuals: Floats
    sum_of_squares: float
    variance: float
    iterations: int
    spliced: bool


def backcast_residuals(series: Floats, model: Parameters, backcasting: Backcasting) -> Floats:
    """The shocks of the series once it has been extended into the past by forecasting it in reverse."""
    centred = series - (model.mean or 0.0)
    backcasts = forecasts(ArmaInfo(centred[::-1], 0.0, model.ar, model.ma, 1.0), backcasting.length)[:, 0]
    count = np.append(abs(backcasts) < backcasting.tolerance, True).argmax()
    past = backcasts[:count][::-1]
    if backcasting.doubled:
        centred = np.append(past, centred)[: len(series)]
    return conditional_shocks(np.append(past, centred), model.ar, model.ma)


def checked_backcasting(series: Floats, length: int, tolerance: float, corrected: bool) -> Backcasting:
    """A tolerance of 0 asks for a hundredth of the series' standard deviation."""
    return Backcasting(
        checks.integer("backcasting length", length, 0, _MAX_BACKCASTS),
        checks.number("backcasting tolerance", tolerance, least=0) or 0.01 * float(series.std()),
        doubled=not checks.flag("corrected", corrected),
    )


def _check_size(series: Floats, start: Parameters, backcasting: Backcasting) -> None:
    count = len(start.vector)
    if not count:
        refuse("z", "has no parameter to estimate: the model needs a mean, or an autoregressive or moving average term")
    least = max(start.ar.degree + start.ma.degree, count) + 1
    if len(series) < least:
        refuse("z", f"must have at least {least} observations for this model", len(series))
    checks.affordable("z", (len(series) + backcasting.length) * count * count, _MAX_WORK, "operations in an iteration")


def _legacy_search(residuals: Callable[[Floats], Floats], start: Floats, rules: Rules, has_mean: bool) -> LeastSquares:
    """The search as far as the example's iterations show it.

    Scaling by the Jacobian's columns, as in MINPACK, gives the first step its direction. That step stays within the
    first region, although the linear model is accurate there.
    """

    def settled(before: Floats, after: Floats) -> bool:
        return bool((abs(after - before) <= rules.relative_sse * abs(after))[int(has_mean) :].all())

    with np.errstate(all="ignore"):
        sizes = np.sqrt(np.mean(derivative(residuals, start) ** 2, axis=0))
    scale = np.where(np.isfinite(sizes) & (sizes > 0), sizes, 1.0)
    return levenberg_marquardt(residuals, start, scale=scale, rules=rules._replace(stretch=False, settled=settled))


def _has_converged(found: LeastSquares) -> bool:
    if found.stop in (Stop.SMALL_SSE, Stop.SMALL_GRADIENT):
        return True
    promised = found.jacobian @ np.linalg.lstsq(found.jacobian, found.residuals, rcond=None)[0]
    return found.stop is not Stop.ITERATIONS and bool(promised @ promised <= epsilon() ** (1 / 3) * found.sse)


def _covariances(found: LeastSquares, units: Floats, freedom: int) -> Floats:
    factor = cholesky(found.jacobian.T @ found.jacobian, 100 * EPSILON)
    covariances: Floats = invert_factored(factor.r) * np.outer(units, units) * (found.sse / freedom)
    return covariances if factor.rank == len(units) else unavailable("the data do not determine every parameter")


def least_squares_fit(
    series: Floats, start: Parameters, backcasting: Backcasting, tolerance: float = 0.0, steps: int | None = None
) -> LeastSquaresFit:
    """Minimise the sum of squared shocks, until an iteration lowers it by less than the fraction `tolerance`.

    With `steps`, stop after so many iterations, and do not warn.
    """
    _check_size(series, start, backcasting)
    # The search works in standard deviations from the first mean, so that its path does not depend on the units.
    spread = float(series.std()) or 1.0
    standard = (series - (start.mean or 0.0)) / spread
    first, units = start.vector, np.ones(len(start.vector))
    if start.mean is not None:
        first[0], units[0] = 0.0, spread
    rule = backcasting._replace(tolerance=backcasting.tolerance / spread)
    observed, spliced = len(series) - start.ar.degree, False

    def padded_residuals(vector: Floats) -> Floats:
        nonlocal spliced
        residuals = backcast_residuals(standard, start.moved_to(vector), rule)
        spliced |= rule.doubled and len(residuals) > observed
        return np.append(np.zeros(observed + rule.length - len(residuals)), residuals)

    rules = Rules(relative_sse=tolerance or epsilon() ** (2 / 3), max_iterations=steps or 100)
    if rule.doubled:
        found = _legacy_search(padded_residuals, first, rules, has_mean=start.mean is not None)
    else:
        found = levenberg_marquardt(padded_residuals, first, rules=rules)
    if found.stop is Stop.NOT_FINITE:
        fatal("RESIDUALS_OVERFLOW", "the residuals overflow: start from a stationary and invertible model")
    if steps is None and not _has_converged(found):
        warning(
            "IMSLS_LEAST_SQUARES_FAILED",
            "least squares stopped short of a minimum; try other tolerances, more backcasts, or a new start from here",
        )
    estimates = start.moved_to(found.x)
    residuals = backcast_residuals(standard, estimates, rule) * spread
    if start.mean is not None:
        estimates = estimates._replace(mean=start.mean + spread * float(found.x[0]))
    freedom, total = len(series) - len(units), float(residuals @ residuals)
    covariances = _covariances(found, units, freedom)
    return LeastSquaresFit(estimates, covariances, residuals, total, total / freedom, found.iterations, spliced)
