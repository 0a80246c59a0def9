"""The ARIMA (p, 0, q) x (0, d, 0)_s model: its orders, its estimates and its information criteria."""

from math import log, pi
from typing import NamedTuple

import numpy as np

from imsls.runtime import checks
from imsls.runtime.errors import ImslError, fatal, refuse, warning
from imsls.time_series.arma_least_squares import Parameters, checked_backcasting, least_squares_fit
from imsls.time_series.arma_likelihood import maximum_likelihood
from imsls.time_series.arma_moments import Solver, moment_estimates, sample_mean
from imsls.time_series.arma_process import Operator, conditional_shocks, operator, to_partials
from imsls.time_series.transformations import differenced
from legacy_core.types import ArrayLike, Floats

#: The largest p, q or d.
MAX_ORDER = 100
#: What `arma` backcasts by default.
BACKCASTS = 10
# A partial autocorrelation this close to 1 in size is taken for a root on the unit circle.
_UNIT_ROOT_MARGIN = 1e-6
_LEAST_SQUARES_STEPS = 100

CRITERIA_READING = (
    "The criteria are n (1 + ln(2 pi variance)) plus 2 r (AIC), 2 r n / (n - r - 1) (AICC) or r ln(n) (BIC), with "
    "r = p + q + 1. The penalties are those of IMSL's later Python library. The first term is a guess, and may differ "
    "from the original's by far more than rounding. n counts the values before differencing."
)


class Orders(NamedTuple):
    """p autoregressive and q moving average terms, after d differences at lag s."""

    p: int
    q: int
    s: int
    d: int

    @property
    def least_length(self) -> int:
        """The shortest series that leaves more residuals than parameters, and an AICC."""
        return self.s * self.d + 2 * self.p + self.q + 3

    def difference(self, series: Floats) -> Floats:
        return differenced(series, [self.s], [self.d])

    def centre(self, series: Floats) -> tuple[Floats, float]:
        """The differenced series about its mean, and that mean. Differences have mean 0 in this model."""
        mean = 0.0 if self.d else sample_mean(series)
        return self.difference(series) - mean, mean


class SeasonalModel(NamedTuple):
    """Estimates for the differenced series."""

    orders: Orders
    mean: float
    ar: Floats
    ma: Floats

    @property
    def constant(self) -> float:
        return float(self.mean * (1 - self.ar.sum()))

    @property
    def parameters(self) -> Floats:
        return np.concatenate([[self.constant], self.ar, self.ma])

    @property
    def operators(self) -> tuple[Operator, Operator]:
        """The autoregressive operator with the differences multiplied in, and the moving average operator."""
        polynomial, gap = np.append(1, -self.ar), np.zeros(self.orders.s if self.orders.d else 0)
        for _ in range(self.orders.d):
            polynomial = np.append(polynomial, gap) - np.append(gap, polynomial)
        lags = np.union1d(np.flatnonzero(polynomial), [len(polynomial) - 1])[1:]
        return operator(-polynomial[lags], lags), operator(self.ma)

    def residuals(self, series: Floats) -> Floats:
        """The shocks after the first p + s d values, given that the earlier ones are 0."""
        return conditional_shocks(self.orders.difference(series) - self.mean, operator(self.ar), operator(self.ma))


class Criteria(NamedTuple):
    """The information criteria, in the order of their codes."""

    aic: float
    aicc: float
    bic: float


def criteria(variance: float, n: int, terms: int) -> Criteria:
    """The criteria of a model with p + q = `terms` and this innovation variance."""
    if not variance > 0:
        fatal("NO_VARIANCE", "the model leaves no residual variance")
    deviance, count = n * (1 + log(2 * pi * variance)), terms + 1
    return Criteria(deviance + 2 * count, deviance + 2 * count * n / (n - count - 1), deviance + count * log(n))


def checked_orders(model: ArrayLike) -> Orders:
    p, q, s, d = checks.integers("model", model, 4, 0).tolist()
    if s < 1:
        refuse("model", "must have a period s of at least 1", s)
    if max(p, q, d) > MAX_ORDER:
        refuse("model", f"must have p, q and d of at most {MAX_ORDER}", max(p, q, d))
    return Orders(p, q, s, d)


def _roots_are_outside(coefficients: Floats) -> bool:
    partials = to_partials(coefficients)
    return partials is not None and bool((abs(partials) < 1 - _UNIT_ROOT_MARGIN).all())


def _start(centred: Floats, p: int, q: int, rule: Solver) -> tuple[Floats, Floats]:
    """The moment estimates. Outliers often leave those without an admissible solution: then an autoregression."""
    try:
        moments = moment_estimates(centred, p, q, 0.0, rule)
    except ImslError as error:
        if error.code == "IMSLS_INCREASE_ERRREL":
            raise
    else:
        if _roots_are_outside(moments.ar) and _roots_are_outside(moments.ma):
            return moments.ar, moments.ma
    return moment_estimates(centred, p, 0, 0.0, rule).ar, np.zeros(q)


def least_squares_model(series: Floats, orders: Orders, rule: Solver) -> SeasonalModel:
    """Estimates by least squares with backcasting, which must be stationary and invertible."""
    centred, mean = orders.centre(series)
    if not centred.std() > 0:
        fatal("NO_VARIANCE", "the series is constant once its differences are taken and its outliers removed")
    ar, ma = _start(centred, orders.p, orders.q, rule)
    if orders.p + orders.q:
        start = Parameters(None, operator(ar), operator(ma))
        backcasting = checked_backcasting(centred, BACKCASTS, 0, corrected=True)
        found = least_squares_fit(centred, start, backcasting, steps=_LEAST_SQUARES_STEPS).parameters
        ar, ma = found.ar.coefficients, found.ma.coefficients
    for name, coefficients in (("autoregressive", ar), ("moving average", ma)):
        if not _roots_are_outside(coefficients):
            fatal("UNIT_ROOT", f"the {name} operator has a root on or inside the unit circle: try other orders")
    return SeasonalModel(orders, mean, ar, ma)


def likelihood_model(series: Floats, start: SeasonalModel) -> SeasonalModel:
    """Estimates by exact likelihood, or `start` with a warning if no admissible maximum is found."""
    centred, mean = start.orders.centre(series)
    try:
        fit = maximum_likelihood(centred, start.orders.p, start.orders.q, (start.ar, start.ma))
    except ImslError as error:
        if error.code not in ("NONSTATIONARY_SOLUTION", "TOO_MANY_ITERATIONS"):
            raise
    else:
        if _roots_are_outside(fit.ar) and _roots_are_outside(fit.ma):
            return SeasonalModel(start.orders, mean, fit.ar, fit.ma)
    warning(
        "LEAST_SQUARES_KEPT",
        "no maximum of the likelihood was found with all roots outside the unit circle; least squares is used instead",
    )
    return start
