"""Chen and Liu's (1993) three stages, which estimate a model and its outliers jointly."""

from typing import NamedTuple

import numpy as np

from imsls.automatic_models.outlier_effects import (
    LEVEL_SHIFT,
    UNIDENTIFIED,
    Outlier,
    Signatures,
    total_effect,
)
from imsls.automatic_models.seasonal_model import Orders, SeasonalModel, least_squares_model, likelihood_model
from imsls.runtime import checks
from imsls.runtime.errors import fatal, refuse, warning
from imsls.time_series.arma_moments import Solver, solver
from imsls.time_series.arma_process import finite
from legacy_core.numerics.cholesky import cholesky, invert_factored
from legacy_core.types import Floats, Integers

# The median absolute deviation of a normal sample, times this, estimates its standard deviation.
_MAD_FACTOR = 1.483
# Statistics or columns that agree this closely differ only by rounding.
_ROUNDING = 1e-10
_MAX_REFITS = 50
_MAX_OUTLIERS = 2000
_MAX_WORK = 5 * 10**8

OUTLIER_ERRORS = {
    "UNIT_ROOT": "an estimated operator has a root on or inside the unit circle",
    "TOO_MANY_OUTLIERS": "more than half of the residuals are outliers",
    "LEAST_SQUARES_KEPT": "the likelihood has no admissible maximum, so least squares estimates are final (a warning)",
    "NOT_SETTLED": "the residual standard error still changes by more than epsilon (a warning)",
}
OUTLIER_READINGS = (
    "Outliers are measured against 1.483 times the residuals' median absolute deviation, taken once for each search. "
    "On a later edition's example, the root mean square would miss the stated outlier, and a deviation taken anew "
    "after each outlier would add a second. For the last search with d = 0, known level shifts are taken out first.",
    "Least squares estimates with a root on or inside the unit circle are an error. If only the likelihood's maximum "
    "is there, the least squares estimates are kept: a later edition fits such a model to its unemployment series.",
    "Intermediate estimates are by least squares with backcasting, and the final ones by exact likelihood. With d = 0 "
    "the mean is that of the adjusted series, and the first two stages allow for its being estimated. With d > 0 the "
    "constant is 0, as in the page's model.",
    "The page does not say by which of arma's methods the intermediate estimates come, so arma's erratum is not "
    "assumed. It would move the lynx coefficients by 0.0001.",
    "Residuals are conditional on the first p + s d values. Those have residuals of 0, are not counted in the residual "
    "standard error, and are never outliers. A time has at most one outlier; of types that fit equally, the first.",
    "The page names no error codes; these are ours.",
)


class Settings(NamedTuple):
    """The decay of a temporary change, the threshold for t values, and when estimates have settled."""

    delta: float
    critical: float
    epsilon: float
    rule: Solver


class JointFit(NamedTuple):
    """A model, its outliers in order of time, the series without them, and that series' residuals."""

    model: SeasonalModel
    outliers: list[Outlier]
    adjusted: Floats
    residuals: Floats

    @property
    def variance(self) -> float:
        return float(np.mean(self.residuals**2))

    @property
    def padded_residuals(self) -> Floats:
        return np.append(np.zeros(len(self.adjusted) - len(self.residuals)), self.residuals)

    def statistics(self, first_time: int) -> Integers:
        """The time and the type of each outlier. At the last time, all types look alike."""
        last = len(self.adjusted) - 1
        rows = [(first_time + o.time, UNIDENTIFIED if o.time == last else o.kind) for o in self.outliers]
        return np.array(rows, dtype=np.int64).reshape(-1, 2)


def checked_settings(delta: float, critical: float, epsilon: float, relative_error: float = 1e-10) -> Settings:
    return Settings(
        checks.number("delta", delta, above=0, below=1),
        checks.number("critical", critical, above=0),
        checks.number("epsilon", epsilon, above=0),
        solver(relative_error),
    )


def _robust_scale(residuals: Floats) -> float:
    """The scaled median absolute deviation, or the root mean square if most residuals are equal."""
    deviation = _MAD_FACTOR * float(np.median(abs(residuals - np.median(residuals))))
    root_mean_square = float(np.sqrt(np.mean(residuals**2)))
    if not root_mean_square > 0:
        fatal("NO_VARIANCE", "the model and its outliers leave no residual variance")
    return deviation if deviation > _ROUNDING * root_mean_square else root_mean_square


def _check_count(count: int, residuals: Floats) -> None:
    if 2 * count > len(residuals):
        fatal("TOO_MANY_OUTLIERS", "more than half of the residuals are outliers: raise critical, or try other orders")
    checks.affordable("critical", count, _MAX_OUTLIERS, "outliers")
    checks.affordable("critical", count * len(residuals), _MAX_WORK, "outliers times observations")


def _detect(
    residuals: Floats, signatures: Signatures, scale: float, known: list[Outlier], critical: float
) -> list[Outlier]:
    """Take the most significant new outlier out of the residuals, until none is significant on this scale."""
    squares = signatures.squares()
    squares[:, [outlier.time - signatures.first for outlier in known]] = np.inf
    found: list[Outlier] = []
    while True:
        products = signatures.products(residuals)
        taus = products / (scale * np.sqrt(squares))
        largest = abs(taus).max()
        if not largest > critical:
            return found
        kind, place = divmod(int((abs(taus) >= largest * (1 - _ROUNDING)).argmax()), len(residuals))
        omega = float(products[kind, place] / squares[kind, place])
        found.append(Outlier(signatures.first + place, kind, omega, float(taus[kind, place])))
        _check_count(len(known) + len(found), residuals)
        residuals = residuals - omega * signatures.trace(found[-1])
        # A time that is taken has t values of 0 from now on.
        squares[:, place] = np.inf


def _remove(series: Floats, outliers: list[Outlier], model: SeasonalModel, settings: Settings) -> Floats:
    return finite(series - total_effect(outliers, model, settings.delta, len(series)), "the outliers' effects")


def _estimate_jointly(
    series: Floats, model: SeasonalModel, outliers: list[Outlier], settings: Settings, free_mean: bool
) -> list[Outlier]:
    """Estimate the outliers together, and drop the least significant until all are significant."""
    if not outliers:
        return []
    signatures = Signatures(model, settings.delta, len(series), free_mean)
    cells = [o.kind for o in outliers], [o.time - signatures.first for o in outliers]
    matrix = np.array([signatures.products(signatures.trace(outlier))[cells] for outlier in outliers])
    right = signatures.products(model.residuals(series))[cells]
    kept = list(range(len(outliers)))
    while kept:
        inverse = invert_factored(cholesky(matrix[np.ix_(kept, kept)], _ROUNDING).r)
        omegas, spreads = inverse @ right[kept], np.sqrt(inverse.diagonal())
        sized = [outliers[i]._replace(omega=float(omega)) for i, omega in zip(kept, omegas, strict=True)]
        scale = _robust_scale(model.residuals(_remove(series, sized, model, settings)))
        # An outlier that the others determine has no spread, and goes first.
        taus = np.divide(omegas, scale * spreads, out=np.zeros(len(kept)), where=spreads > 0)
        if abs(taus).min() > settings.critical:
            return [outlier._replace(tau=float(tau)) for outlier, tau in zip(sized, taus, strict=True)]
        del kept[int(abs(taus).argmin())]
    return []


def _locate(series: Floats, orders: Orders, settings: Settings) -> tuple[SeasonalModel, list[Outlier]]:
    """Stage 1: fit the model and look for outliers in turn, until no new one is found."""
    outliers: list[Outlier] = []
    while True:
        model = least_squares_model(series, orders, settings.rule)
        residuals, signatures = model.residuals(series), Signatures(model, settings.delta, len(series), free_mean=True)
        found = _detect(residuals, signatures, _robust_scale(residuals), outliers, settings.critical)
        if not found:
            return model, outliers
        outliers += found
        series = _remove(series, found, model, settings)


def _refine(
    series: Floats, model: SeasonalModel, outliers: list[Outlier], settings: Settings
) -> tuple[SeasonalModel, list[Outlier]]:
    """Stage 2: estimate the outliers and the model in turn, until the residual standard error settles."""
    previous = np.inf
    for _ in range(_MAX_REFITS):
        outliers = _estimate_jointly(series, model, outliers, settings, free_mean=True)
        adjusted = _remove(series, outliers, model, settings)
        model = least_squares_model(adjusted, model.orders, settings.rule)
        error = float(np.sqrt(np.mean(model.residuals(adjusted) ** 2)))
        if abs(error - previous) <= settings.epsilon * error:
            break
        previous = error
    else:
        warning("NOT_SETTLED", f"the residual standard error has not settled to epsilon after {_MAX_REFITS} fits")
    return likelihood_model(adjusted, model), outliers


def _seek_anew(series: Floats, model: SeasonalModel, outliers: list[Outlier], settings: Settings) -> list[Outlier]:
    """Stage 3: find and estimate the outliers of the original series once more, under the final model."""
    # Without differences a level shift moves all later residuals, and would inflate even a robust scale.
    shifts = [outlier for outlier in outliers if outlier.kind == LEVEL_SHIFT and model.orders.d == 0]
    scale = _robust_scale(model.residuals(_remove(series, shifts, model, settings)))
    signatures = Signatures(model, settings.delta, len(series), free_mean=False)
    candidates = _detect(model.residuals(series), signatures, scale, [], settings.critical)
    return sorted(_estimate_jointly(series, model, candidates, settings, free_mean=False))


def joint_fit(name: str, series: Floats, orders: Orders, settings: Settings) -> JointFit:
    """All three stages, for the series that the user calls `name`."""
    if len(series) < orders.least_length:
        refuse(name, f"must span at least {orders.least_length} times for this model", len(series))
    model, outliers = _locate(series, orders, settings)
    if outliers:
        model, outliers = _refine(series, model, outliers, settings)
        outliers = _seek_anew(series, model, outliers, settings)
    else:
        model = likelihood_model(series, model)
    adjusted = _remove(series, outliers, model, settings)
    return JointFit(model, outliers, adjusted, model.residuals(adjusted))
