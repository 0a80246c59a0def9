"""Estimation and forecasting of ARMA models."""

import numpy as np

from imsls.runtime import checks
from imsls.runtime.declaration import fortran_routine
from imsls.runtime.errors import Numbered, refuse
from imsls.runtime.results import Result, alias, show_outputs, unavailable
from imsls.runtime.tables import Labels, show, write
from imsls.time_series.arma_forecasts import (
    FORECAST_READING,
    WRONG_SHOCKS,
    ArmaInfo,
    forecast_table,
    is_like_the_example,
)
from imsls.time_series.arma_least_squares import (
    DOUBLED_BACKCASTS,
    LEAST_SQUARES_EVIDENCE,
    LEAST_SQUARES_READINGS,
    LeastSquaresFit,
    Parameters,
    checked_backcasting,
    least_squares_fit,
)
from imsls.time_series.arma_likelihood import LIKELIHOOD_READINGS, maximum_likelihood
from imsls.time_series.arma_moments import (
    MAX_ORDER,
    SOLVER_READING,
    autoregressive_moments,
    moment_estimates,
    moving_average_moments,
    sample_mean,
    solver,
)
from imsls.time_series.arma_process import Operator, operator
from legacy_core.types import ArrayLike, Floats

SOLVER_ERRORS = dict.fromkeys(
    ("IMSLS_TOO_MANY_CALLS", "IMSLS_INCREASE_ERRREL", "IMSLS_NEW_INITIAL_GUESS"),
    Numbered(4, 1, "the moving average equations were not solved to RELERR within MAXIT iterations"),
)
SOLVER_NAMES = {"relative_error": "relerr", "max_iterations": "maxit"}


class PreliminaryArma(Result):
    """The outputs of NSPE."""

    cnst: float
    par: Floats
    pma: Floats
    avar: float
    wmean: float
    value = alias("cnst")


class LeastSquaresArma(Result):
    """The outputs of NSLSE."""

    par: Floats
    pma: Floats
    cnst: float
    cov: Floats
    avar: float
    wmean: float
    na: int
    a: Floats
    value = alias("par")


class LikelihoodArma(Result):
    """The outputs of MAX_ARMA."""

    par: Floats
    pma: Floats
    avar: float
    f: float
    value = alias("par")


def has_default_relerr(*_: object, relerr: float = 0.0, **__: object) -> bool:
    """A loose bound makes the estimates depend on the original's iteration, which nothing printed shows."""
    return not relerr


def _operator(name: str, coefficients: ArrayLike, lags_name: str, lags: ArrayLike) -> Operator:
    values = checks.vector(name, coefficients, empty=True)
    return operator(values, checks.integers(lags_name, lags, len(values), 1))


def _autocovariances(maxlag: int, acv: ArrayLike, parameters: int) -> Floats:
    covariances = checks.vector("acv", acv, checks.integer("maxlag", maxlag, parameters) + 1)
    checks.number("acv[0]", covariances[0], above=0)
    return covariances


@fortran_routine(
    8, double="DARMME", errors={"ILL_CONDITIONED": Numbered(4, 1, "the equations are too ill-conditioned to solve")}
)
def ARMME(maxlag: int, acv: ArrayLike, npma: int, npar: int, *, iprint: int = 0) -> Floats:
    """The `npar` autoregressive parameters of an ARMA(npar, npma) model, from the extended Yule-Walker equations.

    `acv` holds the autocovariances at lags 0 to `maxlag`, which is at least npar + npma. `iprint` 1 prints the result.

    >>> ARMME(2, [4, 2, 0.5], 1, 1)
    array([0.25])
    """
    p, q = checks.integer("npar", npar, 1, MAX_ORDER), checks.integer("npma", npma, 0)
    par = autoregressive_moments(_autocovariances(maxlag, acv, p + q), p, q)
    if checks.integer("iprint", iprint, 0, 1):
        show("PAR", par)
    return par


@fortran_routine(
    8,
    double="DMAMME",
    errors=SOLVER_ERRORS,
    names=SOLVER_NAMES,
    confirmed=has_default_relerr,
    readings=[SOLVER_READING],
)
def MAMME(
    maxlag: int, acv: ArrayLike, par: ArrayLike, *, npma: int, iprint: int = 0, relerr: float = 0.0, maxit: int = 0
) -> Floats:
    """The `npma` moving average parameters of an ARMA model by the method of moments, in the signs of NSPE.

    `acv` holds the autocovariances at lags 0 to `maxlag`, and `par` the autoregressive parameters, if any. Newton's
    iteration stops at the relative error `relerr` (0 means 100 machine epsilons), and fails after `maxit` steps
    (0 means 200). `iprint` 1 prints the result.

    >>> MAMME(1, [5, 2], [], npma=1).round(6)
    array([-0.5])
    """
    ar, q = checks.vector("par", par, empty=True), checks.integer("npma", npma, 1, MAX_ORDER)
    checks.affordable("par", len(ar), MAX_ORDER, "parameters")
    pma, _ = moving_average_moments(_autocovariances(maxlag, acv, len(ar) + q), ar, q, solver(relerr, maxit))
    if checks.integer("iprint", iprint, 0, 1):
        show("PMA", pma)
    return pma


@fortran_routine(
    8, double="DNSPE", errors=SOLVER_ERRORS, names=SOLVER_NAMES, confirmed=has_default_relerr, readings=[SOLVER_READING]
)
def NSPE(
    w: ArrayLike,
    *,
    iprint: int = 0,
    imean: int = 1,
    wmean: float = 0.0,
    npar: int = 0,
    npma: int = 0,
    relerr: float = 0.0,
    maxit: int = 0,
) -> PreliminaryArma:
    """Preliminary estimates of an ARMA(npar, npma) model, by the method of moments.

    The model is w[t] = cnst + par[1] w[t-1] + ... + a[t] - pma[1] a[t-1] - ..., and `avar` is the variance of a.
    The series is centred about its mean, or with `imean` 0 about `wmean`; the output `wmean` is the value used.
    `relerr` and `maxit` are as in MAMME. `iprint` 1 prints the results.

    >>> NSPE([1, 2, 4, 5, 4, 2], npar=1).par.round(4)
    array([0.3333])
    """
    series = checks.vector("w", w)
    p, q = checks.integer("npar", npar, 0, MAX_ORDER), checks.integer("npma", npma, 0, MAX_ORDER)
    if len(series) < p + q + 2:
        refuse("w", f"must have at least npar + npma + 2 = {p + q + 2} observations", len(series))
    mean = sample_mean(series) if checks.integer("imean", imean, 0, 1) else checks.number("wmean", wmean)
    fit = moment_estimates(series, p, q, mean, solver(relerr, maxit))
    result = PreliminaryArma(cnst=fit.constant, par=fit.ar, pma=fit.ma, avar=fit.variance, wmean=mean)
    if checks.integer("iprint", iprint, 0, 1):
        show_outputs(result)
    return result


def _show_iteration(title: str, fit: LeastSquaresFit, without_backcasts: int, final: bool) -> None:
    mean, ar, ma = fit.parameters
    names = ["WMEAN"] * (mean is not None) + [f"PAR lag {k}" for k in ar.lags] + [f"PMA lag {k}" for k in ma.lags]
    columns = [fit.parameters.vector]
    if final and isinstance(fit.covariances, np.ndarray) and fit.covariances.diagonal().all():
        errors = np.sqrt(fit.covariances.diagonal())
        columns += [errors, columns[0] / errors]
    show(title, np.column_stack(columns), Labels(names, ["estimate", "standard error", "t-ratio"]))
    write(f"residual SS with backcasts: {fit.sum_of_squares:.8g}, of {len(fit.residuals)} residuals")
    if final:
        observed = fit.residuals[-without_backcasts:]
        write(f"residual SS without backcasts: {observed @ observed:.8g}, of {without_backcasts} residuals")
        write(f"CNST: {fit.parameters.constant:.8g}\nAVAR: {fit.variance:.8g}")


@fortran_routine(
    8,
    double="DNSLSE",
    errors={"IMSLS_LEAST_SQUARES_FAILED": Numbered(3, 1, "least squares stopped short of a minimum")},
    names={"z": "w", "backcasting length": "maxbc", "backcasting tolerance": "tolbc"},
    errata=[DOUBLED_BACKCASTS],
    evidence=LEAST_SQUARES_EVIDENCE,
    confirmed=False,
    readings=LEAST_SQUARES_READINGS,
)
def NSLSE(
    w: ArrayLike,
    par: ArrayLike,
    lagar: ArrayLike,
    pma: ArrayLike,
    lagma: ArrayLike,
    maxbc: int,
    *,
    iprint: int = 0,
    imean: int = 0,
    wmean: float = 0.0,
    tolbc: float = 0.0,
    tolss: float = 0.0,
    corrected: bool = False,
) -> LeastSquaresArma:
    """Least-squares estimates of an ARMA model with backcasting, in the signs of NSPE.

    `par` and `pma` are the starting values for the terms at the lags `lagar` and `lagma`. With `imean` 1 a mean is
    estimated too, from `wmean`. At most `maxbc` values are backcast, until one is within `tolbc` of the mean (0 means
    a hundredth of the standard deviation). The search stops when the sum of squares, and unless `corrected` also par
    and pma, change by less than the fraction `tolss` (0 means epsilon^(2/3)); warning 1 says that this was not at a
    minimum.

    The original uses the backcasts twice and loses as many observations at the end, and so does this routine, with an
    ErratumWarning. `corrected=True`, which the original does not have, fits the series as it is.

    `a` holds the `na` residuals, those of the backcasts first, and `avar` is their sum of squares over n less the
    number of parameters. `cov` has the covariances of the mean (if any), par and pma. `cnst` is the model's constant.
    `iprint` 1 prints the results with standard errors, and 2 each iteration too.

    >>> NSLSE([8, 4, 2, 1], [0.1], [1], [], [], 0).par.round(6)
    array([0.5])
    """
    series, level = checks.vector("w", w), checks.integer("iprint", iprint, 0, 2)
    mean = checks.number("wmean", wmean) if checks.integer("imean", imean, 0, 1) else None
    start = Parameters(mean, _operator("par", par, "lagar", lagar), _operator("pma", pma, "lagma", lagma))
    backcasting = checked_backcasting(series, maxbc, tolbc, corrected)
    problem = series, start, backcasting, checks.number("tolss", tolss, least=0, below=1)
    fit = least_squares_fit(*problem)
    if fit.spliced:
        DOUBLED_BACKCASTS.warn("NSLSE")
    observed = len(series) - start.ar.degree
    if level == 2:
        for step in range(1, fit.iterations):
            _show_iteration(f"iteration {step}", least_squares_fit(*problem, steps=step), observed, final=False)
    if level:
        _show_iteration(f"final results, iteration {fit.iterations}", fit, observed, final=True)
    return LeastSquaresArma(
        par=fit.parameters.ar.coefficients,
        pma=fit.parameters.ma.coefficients,
        cnst=fit.parameters.constant,
        cov=fit.covariances,
        avar=fit.variance,
        wmean=unavailable("imean is 0") if fit.parameters.mean is None else fit.parameters.mean,
        na=len(fit.residuals),
        a=fit.residuals,
    )


@fortran_routine(
    8,
    double="D_MAX_ARMA",
    errors={
        "NONSTATIONARY_START": Numbered(3, 1, "the initial PAR is not stationary, and was replaced"),
        "TOO_MANY_ITERATIONS": Numbered(4, 1, "the search needs more than MAXIT iterations"),
        "NONSTATIONARY_SOLUTION": Numbered(4, 2, "the search ended at a model that is not stationary"),
    },
    names={"initial_estimates": "pma"},
    evidence="At the example's printed estimates, the likelihood and the variance are the printed ones. The original's "
    "search stopped a little short of the maximum, and is not reproduced.",
    confirmed=False,
    readings=[*LIKELIHOOD_READINGS, "A start that is not invertible is refused, as on the C page."],
)
def MAX_ARMA(w: ArrayLike, par: ArrayLike, pma: ArrayLike, *, iprint: int = 0, maxit: int = 500) -> LikelihoodArma:
    """Exact maximum likelihood estimates of an ARMA model about the series' mean, in the signs of NSPE.

    The search starts from `par` and `pma`, and may take `maxit` iterations. `avar` is the variance of the shocks, and
    `f` is -2 ln(likelihood) less n (1 + ln(2 pi)). `iprint` 1 prints the results, and 2 each iteration too.

    >>> MAX_ARMA([1, 2, 4, 5, 4, 2], [], []).avar
    2.0
    """
    series = checks.vector("w", w)
    ar, ma = checks.vector("par", par, empty=True), checks.vector("pma", pma, empty=True)
    limit, level = checks.integer("maxit", maxit, 1), checks.integer("iprint", iprint, 0, 2)
    fit = maximum_likelihood(series - sample_mean(series), len(ar), len(ma), (ar, ma), limit, level)
    return LikelihoodArma(par=fit.ar, pma=fit.ma, avar=fit.variance, f=fit.deviance)


def _has_printed_lags(*arguments: object, corrected: bool = False, **options: object) -> bool:
    return is_like_the_example(options["lagma"] if "lagma" in options else arguments[4], corrected)


@fortran_routine(
    8,
    double="DNSBJF",
    names={"n_predict": "mxlead", "backward_origin": "mxbkor"},
    errata=[WRONG_SHOCKS],
    evidence="Reproduces the printed table, from which the rule for the past shocks is inferred. It has one moving "
    "average term, at lag 1; other such terms are not confirmed.",
    confirmed=_has_printed_lags,
    readings=[FORECAST_READING, "The example sets ICONST but passes ICNST. Its output includes the constant."],
)
def NSBJF(
    w: ArrayLike,
    par: ArrayLike,
    lagar: ArrayLike,
    pma: ArrayLike,
    lagma: ArrayLike,
    icnst: int,
    cnst: float,
    avar: float,
    alpha: float,
    mxbkor: int,
    mxlead: int,
    *,
    iprint: int = 0,
    corrected: bool = False,
) -> Floats:
    """Box-Jenkins forecasts, with probability limits, from an ARMA model in the signs of NSPE.

    The model has the parameters `par` and `pma` at the lags `lagar` and `lagma`, the constant `cnst` if `icnst` is 1,
    and shocks of variance `avar`. The result has a row for each lead time from 1 to `mxlead`. Its first `mxbkor` + 1
    columns are the forecasts made after n - mxbkor, ..., n observations. Then come the half-widths of the limits of
    probability 1 - `alpha`, and the psi weights. `iprint` 1 prints it.

    The original mishandles moving average terms, and so does this routine, with an ErratumWarning. `corrected=True`,
    which the original does not have, gives the true forecasts.

    >>> NSBJF([3, 1, 4], [0.5], [1], [], [], 1, 1.0, 1.0, 0.05, 0, 2).round(3)
    array([[3.   , 1.96 , 0.5  ], [2.5  , 2.191, 0.25 ]])
    """
    series, included = checks.vector("w", w), checks.integer("icnst", icnst, 0, 1)
    ar, ma = _operator("par", par, "lagar", lagar), _operator("pma", pma, "lagma", lagma)
    least = included + ar.degree + ma.degree + 1
    if len(series) < least:
        refuse("w", f"must have at least {least} observations for this model", len(series))
    constant = checks.number("cnst", cnst) if included else 0.0
    model = ArmaInfo(series, constant, ar, ma, checks.number("avar", avar, above=0))
    table = forecast_table("NSBJF", model, mxlead, mxbkor, checks.number("alpha", alpha, above=0, below=1), corrected)
    if checks.integer("iprint", iprint, 0, 1):
        origins = range(len(series) - table.shape[1] + 3, len(series) + 1)
        leads = [f"lead {lead + 1}" for lead in range(len(table))]
        show("FCST", table, Labels(leads, [*(f"from {origin}" for origin in origins), "deviation", "psi"]))
    return table
