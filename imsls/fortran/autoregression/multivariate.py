"""Automatic autoregressions of several series, and the controller that is designed from one."""

import numpy as np

from imsls.autoregression.control import loss_weights, optimal_gain, system_fit
from imsls.autoregression.prediction_error import check_size, covariance_matrices, minimum_fpe_fit
from imsls.autoregression.subset import subset_autoregression
from imsls.runtime import checks
from imsls.runtime.declaration import fortran_routine
from imsls.runtime.errors import refuse
from imsls.runtime.results import Result, alias, show_outputs, unavailable
from imsls.runtime.tables import show
from legacy_core.types import ArrayLike, Floats, Integers

_MAX_STAGES = 10**5
_CCV_READING = (
    "The page does not say which series leads in CCV. Element (i, j, k + 1) is taken as the covariance of series i "
    "with series j, k steps later, as in MCCF."
)


class AicMultivariateAutoregression(Result):
    """The outputs of AUTO_MUL_AR."""

    nmatrix: int
    par: Floats
    avar: Floats
    npar: Integers
    aic: float
    value = alias("nmatrix")


class FpeMultivariateAutoregression(Result):
    """The outputs of AUTO_FPE_MUL_AR."""

    nmatrix: int
    par: Floats
    avar: Floats
    fpe: float
    value = alias("nmatrix")


class Controller(Result):
    """The outputs of OPT_DES."""

    npar: int
    gain: Floats
    transy: Floats
    gammax: Floats
    avar: Floats
    fpe: float
    aic: float
    value = alias("npar")


def _channels(name: str, series: ArrayLike, rows: int | None = None) -> Floats:
    """A column for each channel. A vector is one channel."""
    values = checks.array(name, series)
    return checks.matrix(name, values[:, None] if values.ndim == 1 else values, rows)


def _highest_lag(maxlag: int, most: int, series: Floats) -> int:
    if most < 1:
        refuse("x", f"has too few rows to fit {series.shape[1]} channels", len(series))
    return checks.integer("maxlag", maxlag, 1, most)


def _covariances(series: Floats, predicted: int, maxlag: int, ccv: ArrayLike | None) -> Floats:
    """The covariances that were given, or else those of the series."""
    n, channels = series.shape
    maxlag = _highest_lag(maxlag, min(n // (2 * predicted), (n - 2) // channels), series)
    check_size(channels, maxlag)
    if ccv is None:
        return covariance_matrices(series, maxlag)
    given, shape = checks.array("ccv", ccv), (channels, channels, maxlag + 1)
    if given.shape != shape:
        refuse("ccv", f"must have the shape {shape}", given.shape)
    return given


def _computes_covariances(*_: object, ccv: object = None, **__: object) -> bool:
    return ccv is None


@fortran_routine(
    8,
    double="D_AUTO_MUL_AR",
    evidence=(
        "Reproduces every printed coefficient. The page does not describe the search for regressors, which is taken "
        "from TIMSAC-78's MULMAR, and it prints no AVAR, NPAR or AIC."
    ),
    confirmed=False,
    readings=[
        "Where the search adds lags of the first channel, it skips the first of them if that led the previous equation "
        "(in the first equation, if it is lag 1). So the example's second equation has that channel at lag 2 alone.",
        "NPAR counts the regressors of each equation, the present values of earlier channels among them.",
        "AIC is the page's formula, whose constant does not grow with the number of channels.",
    ],
)
def AUTO_MUL_AR(x: ArrayLike, maxlag: int, *, iprint: int = 0) -> AicMultivariateAutoregression:
    """A multivariate autoregression of the columns of `x`, with the lags up to `maxlag` that AIC supports.

    Each centred channel is fitted by least squares, on the last m = n - maxlag rows, to the past of all channels and
    the present of those before it. A stepwise search chooses each channel's range of lags, so the result depends on the
    order of the columns. m must be at least channels (maxlag + 1). `iprint` 1 prints the results, 2 the search too.

    `par[k, i, j]`, for k below `nmatrix`, is the effect on channel i of channel j at lag k + 1. `avar` is the
    innovations' covariance matrix, and `npar` counts each equation's regressors.
    `aic` is m (ln det(avar) + ln(2 pi) + 1), plus 2 for each element of `par` that is not 0.

    >>> import imsls
    >>> AUTO_MUL_AR(imsls.data_sets(8)[:, [2, 3, 1]], 10).par[0, 0].round(3).tolist()
    [0.822, 0.0, 0.0]
    """
    series, level = _channels("x", x), checks.integer("iprint", iprint, 0, 2)
    n, channels = series.shape
    maxlag = _highest_lag(maxlag, (n - channels) // (channels + 1), series)
    fit = subset_autoregression(series - series.mean(axis=0), maxlag, level == 2)
    result = AicMultivariateAutoregression(
        nmatrix=len(fit.matrices),
        par=fit.matrices,
        avar=fit.covariances,
        npar=fit.counts,
        aic=fit.aic(n - maxlag),
    )
    if level:
        show_outputs(result)
    return result


@fortran_routine(
    8,
    double="D_AUTO_FPE_MUL_AR",
    evidence=(
        "Follows the method that the page describes. The example was printed in single precision, to more digits than "
        "that holds: the coefficients agree to 2e-6, and AVAR and FPE to 6e-6 of their values."
    ),
    confirmed=_computes_covariances,
    readings=[_CCV_READING, "The example asks for an AIC, which the routine's list of arguments does not have."],
)
def AUTO_FPE_MUL_AR(
    x: ArrayLike, maxlag: int, *, iprint: int = 0, ccv: ArrayLike | None = None
) -> FpeMultivariateAutoregression:
    """The Yule-Walker autoregression of the columns of `x` that has the least final prediction error.

    The order runs from 0 to `maxlag`, which is at most n / (2 channels). `ccv[i, j, k]`, if given, replaces the sample
    covariance of channel i with channel j, k steps later. `iprint` 1 prints the results, 2 every order's error too.

    `par[k, i, j]` is the effect on channel i of channel j at lag k + 1; of its `maxlag` matrices, those after the first
    `nmatrix` are 0. `avar` is the innovations' covariance matrix. With c = nmatrix channels + 1, `fpe` is
    det(avar) ((n + c) / (n - c))^channels.

    >>> import imsls
    >>> AUTO_FPE_MUL_AR(imsls.data_sets(8)[:, 1:], 10).nmatrix
    2
    """
    series, level = _channels("x", x), checks.integer("iprint", iprint, 0, 2)
    covariances = _covariances(series, series.shape[1], maxlag, ccv)
    fit = minimum_fpe_fit(covariances, len(series), slice(None), level == 2)
    par = np.zeros((covariances.shape[2] - 1, *fit.covariances.shape))
    par[: len(fit.matrices)] = fit.matrices
    result = FpeMultivariateAutoregression(nmatrix=len(fit.matrices), par=par, avar=fit.covariances, fpe=fit.fpe)
    if level:
        show_outputs(result)
    return result


@fortran_routine(
    8,
    double="D_OPT_DES",
    evidence=(
        "Follows Akaike and Nakagawa's design, which the page outlines. Its example calls AUTO_MUL_AR instead, so "
        "nothing printed confirms it. The gain tends to that of SciPy's solution of Riccati's equation."
    ),
    confirmed=False,
    readings=[
        _CCV_READING,
        "The channels of CCV are taken in the order of the arguments: those of X, then those of Y.",
        "GAIN has NPAR times NCHANY columns, one for each element of the state. The page's NPAR holds for one channel.",
        "The page's final prediction error has an undefined k. The count of coefficients in an equation is used: the "
        "order times all channels. AIC, which the page does not define, is N ln det(AVAR) plus twice their total.",
        "AVAR is singular if an output is a linear combination of the others. Every order then has an FPE of 0, so the "
        "order is chosen without that output. Channels that are dependent in any other way are an error.",
    ],
)
def OPT_DES(
    maxlag: int,
    x: ArrayLike,
    y: ArrayLike,
    *,
    q: ArrayLike | None = None,
    r: ArrayLike | None = None,
    iprint: int = 0,
    nstage: int = 20,
    ccv: ArrayLike | None = None,
) -> Controller:
    """The feedback that best steadies the outputs `y` by the inputs `x`. Each has a column for each channel.

    The centred outputs are fitted as y(t) = the sum of `transy`[k] y(t - 1 - k) + `gammax`[k] x(t - 1 - k), plus noise
    with the covariance matrix `avar`. The order `npar`, from 0 to `maxlag`, minimises the final prediction error `fpe`;
    `aic` is that model's. `ccv` is as in AUTO_FPE_MUL_AR, for the channels of x and then of y.

    x(t) = `gain` z(t) minimises the expected sum of y'`q`y + x'`r`x over the next `nstage` steps. The state z(t) has
    `npar` blocks: y(t), and then the terms of y(t + 1), y(t + 2), ... that come from before time t. By default q is the
    inverse of `avar`, and r is diagonal with the reciprocals of the inputs' variances. `iprint` 1 prints the results,
    and 2 every order's error and the weights too.

    If an output is a linear combination of earlier ones, `avar` is singular. Then the default q is diagonal with the
    reciprocals of its diagonal, `fpe` is 0, and `aic` is not defined.

    >>> import imsls
    >>> furnace = imsls.data_sets(7)
    >>> OPT_DES(3, furnace[:, 0], furnace[:, 1]).gain.shape
    (1, 3)
    """
    inputs, level = _channels("x", x), checks.integer("iprint", iprint, 0, 2)
    outputs, stages = _channels("y", y, len(inputs)), checks.integer("nstage", nstage, 1, _MAX_STAGES)
    (n, nx), ny = inputs.shape, outputs.shape[1]
    covariances = _covariances(np.hstack([inputs, outputs]), ny, maxlag, ccv)
    fit, singular = system_fit(covariances, n, nx, level == 2)
    if q is None:
        on_outputs = np.linalg.inv(np.diag(fit.covariances.diagonal()) if singular else fit.covariances).astype(float)
    else:
        on_outputs = loss_weights("q", q, ny, definite=False)
    on_inputs = (
        np.diag(1 / covariances[:, :, 0].diagonal()[:nx]) if r is None else loss_weights("r", r, nx, definite=True)
    )
    if level == 2:
        show("Q", on_outputs)
        show("R", on_inputs)
    gammax, transy = fit.matrices[:, :, :nx], fit.matrices[:, :, nx:]
    result = Controller(
        npar=len(transy),
        gain=optimal_gain(transy, gammax, on_outputs, on_inputs, stages),
        transy=transy,
        gammax=gammax,
        avar=fit.covariances,
        fpe=fit.fpe,
        aic=unavailable("avar is singular") if singular else fit.aic(n),
    )
    if level:
        show_outputs(result)
    return result
