"""ARMA estimation and forecasts, against statsmodels, SciPy and dense linear algebra."""

import contextlib
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg, optimize, signal, stats
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma2ma, arma_acovf
from statsmodels.tsa.stattools import acovf, ccovf, levinson_durbin

import imsls
from imsls import fortran
from imsls.time_series.arma_likelihood import exact_likelihood
from imsls.time_series.covariance_functions import autocovariances, cross_covariances, durbin_levinson
from legacy_core import registry
from legacy_core.fast import compilation

MODELS = [([0.6], []), ([], [0.5, -0.3]), ([1.2, -0.55], [-0.4]), ([0.5], [0.2, -0.3, 0.1]), ([0.3, 0.2, -0.4], [0.6])]


def polynomial(coefficients):
    return np.append(1, -np.array(coefficients, dtype=float))


def simulated(ar, ma, n=200, seed=1):
    shocks = np.random.default_rng(seed).normal(size=n + 100)
    return 10 + 3 * signal.lfilter(polynomial(ma), polynomial(ar), shocks)[100:]


SERIES = simulated([1.2, -0.55], [-0.4])


@contextlib.contextmanager
def error(code):
    with pytest.raises(imsls.ImslError) as caught:
        yield
    assert caught.value.code == code


@pytest.mark.parametrize("lags", [5, 300])
def test_covariance_functions(lags):
    x, y = simulated([0.6], [], 400), simulated([], [0.5], 400)
    assert_allclose(autocovariances(x, lags, x.mean()), acovf(x, nlag=lags), atol=1e-12)
    before, after = (ccovf(a, b, adjusted=False)[: lags + 1] for a, b in ((x, y), (y, x)))
    assert_allclose(cross_covariances(x, y, lags, x.mean(), y.mean()), [*before[:0:-1], *after], atol=1e-12)
    *_, last = durbin_levinson(acovf(x, nlag=5))
    variance, coefficients, *_ = levinson_durbin(x, 5)
    assert_allclose([last.variance, *last.coefficients], [variance, *coefficients])


@pytest.mark.parametrize(("ar", "ma"), MODELS)
def test_moments_recover_a_model_from_its_autocovariances(ar, ma):
    acv = 7 * arma_acovf(polynomial(ar), polynomial(ma), 7)
    if ar:
        assert_allclose(fortran.ARMME(6, acv, len(ma), len(ar)), ar)
    if ma:
        assert_allclose(fortran.MAMME(6, acv, ar, npma=len(ma)), ma)


@pytest.mark.parametrize(("ar", "ma"), MODELS)
def test_the_moment_model_has_the_sample_autocovariances(ar, ma):
    z, p, q = simulated(ar, ma, 2000), len(ar), len(ma)
    fit, twin = imsls.arma(z, p, q, method_of_moments=True, constant=True), fortran.NSPE(z, npar=p, npma=q)
    assert_allclose(fit.autocov, acovf(z, nlag=p + q))
    assert_allclose(arma_acovf(polynomial(twin.par), polynomial(twin.pma), p + q + 1, twin.avar), fit.autocov)
    assert_array_equal(fit.value, [twin.cnst, *twin.par, *twin.pma])
    assert twin.cnst == pytest.approx(z.mean() * (1 - twin.par.sum()))


def test_moments_about_a_given_mean():
    centred = SERIES - 9
    expected = centred[1:] @ centred[:-1] / (centred @ centred)
    assert_allclose(imsls.arma(SERIES, 1, 0, mean_estimate=9).value, [9 * (1 - expected), expected])
    assert_allclose(imsls.arma(centred, 1, 0, no_constant=True).value, [0, expected])
    assert_allclose(fortran.NSPE(SERIES, npar=1, imean=0, wmean=9).par, [expected])


def test_the_errors_of_the_moment_equations():
    with error("IMSLS_NEW_INITIAL_GUESS"):
        imsls.arma(SERIES, 0, 1)
    with error("IMSLS_TOO_MANY_CALLS"):
        imsls.arma(SERIES, 2, 1, max_iterations=1)
    with error("IMSLS_INCREASE_ERRREL"):
        imsls.arma(SERIES, 0, 30, relative_error=1e-300)
    with error(1):
        fortran.NSPE(SERIES, npar=2, npma=1, maxit=1)
    with error(1):
        fortran.MAMME(1, [1, 0.6], [], npma=1)
    with error(1):
        fortran.ARMME(2, [1, 1, 1], 0, 2)
    assert fortran.MAMME(1, [5, 2], [], npma=1, relerr=0.2) == pytest.approx(-0.4)


def test_least_squares_without_backcasts_is_a_regression():
    fit = imsls.arma(SERIES, 2, 0, least_squares=True, no_constant=True, ar_lags=[1, 3], backcasting=(0, 0))
    design = np.column_stack([SERIES[2:-1], SERIES[:-3]])
    coefficients, (total,), *_ = np.linalg.lstsq(design, SERIES[3:])
    assert_allclose(fit.value, [0, *coefficients], atol=1e-7)
    assert_allclose(fit.residual, SERIES[3:] - design @ coefficients, atol=1e-5)
    assert fit.ss_residual == pytest.approx(total)
    assert_allclose(fit.param_est_cov, total / 198 * np.linalg.inv(design.T @ design), rtol=1e-5)


def test_long_backcasting_minimises_the_exact_quadratic_form():
    def quadratic_form(x):
        centred = SERIES - x[0]
        return centred @ linalg.solve_toeplitz(arma_acovf(polynomial(x[1:3]), polynomial(x[3:]), 200), centred)

    fit = imsls.arma(SERIES, 2, 1, least_squares=True, backcasting=(200, 1e-9), mean_estimate=8, corrected=True)
    found = np.array([fit.mean_estimate, *fit.value[1:]])
    assert fit.ss_residual == pytest.approx(quadratic_form(found), rel=1e-9)
    assert abs(optimize.approx_fprime(found, quadratic_form)).max() < 1e-4 * fit.ss_residual
    twin = fortran.NSLSE(SERIES, [1, -0.5], [1, 2], [0], [1], 200, imean=1, wmean=8, tolbc=1e-9, corrected=True)
    assert_allclose([twin.wmean, *twin.par, *twin.pma, twin.cnst], [*found, fit.value[0]], atol=1e-4)
    assert_allclose(twin.cov, fit.param_est_cov, rtol=0.01, atol=1e-6)
    assert twin.avar == pytest.approx(twin.a @ twin.a / 196) and twin.na == len(twin.a)


@pytest.mark.parametrize("length", [1, 4, 30])
def test_least_squares_by_default_splices_the_backcasts_in_twice(length):
    def shocks(phi):
        past = (SERIES[0] - 10) * phi ** np.arange(length, 0, -1)
        spliced = np.concatenate([past, past, SERIES - 10])[: length + 200]
        return spliced[1:] - phi * spliced[:-1]

    with pytest.warns(imsls.ErratumWarning, match="arma-doubled-backcasts"):
        fit = fortran.NSLSE(SERIES - 10, [0.5], [1], [], [], length, tolbc=1e-300)
    assert_allclose(fit.a, shocks(fit.par[0]), atol=1e-9)
    best = optimize.minimize_scalar(lambda phi: shocks(phi) @ shocks(phi), bounds=(0, 1))
    assert fit.par[0] == pytest.approx(best.x, abs=1e-4)


@pytest.mark.filterwarnings("error")
def test_without_backcasts_there_is_no_erratum():
    fits = [imsls.arma(SERIES, 2, 1, least_squares=True, backcasting=(0, 0), corrected=c) for c in (False, True)]
    assert_allclose(fits[0].value, fits[1].value, atol=1e-4)
    with pytest.raises(imsls.ImslError, match="corrected applies only with least_squares"):
        imsls.arma(SERIES, 2, 1, corrected=True)


@pytest.mark.filterwarnings("ignore::imsls.ErratumWarning")
@pytest.mark.parametrize("corrected", [False, True])
def test_least_squares_finds_a_seasonal_term_in_any_units(corrected):
    z = simulated([0.5], [0, 0, 0, 0.6], 2000)
    options = {"least_squares": True, "ma_lags": [4], "initial_estimates": ([0.1], [0.1]), "corrected": corrected}
    fit, scaled = imsls.arma(z, 1, 1, **options), imsls.arma(z * 1e-30, 1, 1, **options)
    assert_allclose(fit.value[1:], [0.5, 0.6], atol=0.05)
    assert_allclose(scaled.value, fit.value * [1e-30, 1, 1], rtol=1e-5)


@pytest.mark.parametrize(("ar", "ma"), [*MODELS, ([0.999], [1.0])])
def test_the_likelihood_is_the_multivariate_normal(ar, ma):
    z = SERIES[:60] - 10
    found = exact_likelihood(z, np.array(ar, dtype=float), np.array(ma, dtype=float))
    covariances = linalg.toeplitz(arma_acovf(polynomial(ar), polynomial(ma), 60, found.variance))
    expected = -2 * stats.multivariate_normal(cov=covariances).logpdf(z) - 60 * (1 + np.log(2 * np.pi))
    assert found.deviance == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(("ar", "ma"), MODELS[:3])
def test_max_arma_agrees_with_statsmodels(ar, ma):
    z = simulated(ar, ma, 120)
    fit = imsls.max_arma(z, len(ar), len(ma), mean_estimate=10)
    peer = ARIMA(z - 10, order=(len(ar), 0, len(ma)), trend="n").fit()
    assert_allclose(fit.value, [10 * (1 - peer.arparams.sum()), *peer.arparams, *-peer.maparams], atol=1e-3)
    assert -1e-5 < fit.log_likelihood + 120 * (1 + np.log(2 * np.pi)) + 2 * peer.llf < 1e-7
    assert fit.var_noise == pytest.approx(peer.params[-1], rel=1e-3)
    assert_allclose(imsls.arma_forecast(fit.arma_info, 3, corrected=True)[:, 0], 10 + peer.forecast(3), atol=1e-2)


def test_max_arma_at_the_edges():
    white = imsls.max_arma(SERIES, 0, 0)
    assert_allclose([*white.value, white.mean_estimate], SERIES.mean())
    assert white.log_likelihood == pytest.approx(200 * np.log(SERIES.var()))
    assert imsls.max_arma(np.diff(simulated([], [], 100)), 0, 1, mean_estimate=0).value[1] > 0.9
    with pytest.warns(imsls.ImslWarning, match="warning 1 from MAX_ARMA"):
        restarted = fortran.MAX_ARMA(SERIES[:60], [1.5], [])
    assert_allclose(restarted.par, imsls.max_arma(SERIES[:60], 1, 0).value[1:], atol=1e-6)
    with error("NOT_INVERTIBLE"):
        imsls.max_arma(SERIES, 0, 1, initial_estimates=(None, [2]))
    with error("TOO_MANY_ITERATIONS"):
        imsls.max_arma(SERIES, 2, 1, max_iterations=1)
    with error(1):
        fortran.MAX_ARMA(SERIES, [0, 0], [0], maxit=1)
    with error(2):
        fortran.MAX_ARMA([1, -1] * 20, [0.1], [])


def test_corrected_forecasts_are_the_conditional_means():
    ar, ma = polynomial([0.5, 0, -0.2]), polynomial([0, 0.4])
    table = fortran.NSBJF(SERIES, [0.5, -0.2], [1, 3], [0.4], [2], 1, 7.0, 9.0, 0.2, 2, 6, corrected=True)
    for column, known in enumerate([198, 199, 200]):
        shocks = np.append(signal.lfilter(ar, ma, SERIES[:known] - 10), np.zeros(6))
        assert_allclose(table[:, column], 10 + signal.lfilter(ma, ar, shocks)[known:])
    psi = arma2ma(ar, ma, 7)
    assert_allclose(table[:, 3:].T, [stats.norm.ppf(0.9) * 3 * np.sqrt(np.cumsum(psi[:-1] ** 2)), psi[1:]])


@pytest.mark.filterwarnings("error")
def test_an_autoregression_is_forecast_without_the_defect():
    fit, twin = imsls.arma(SERIES, 2, 0), fortran.NSPE(SERIES, npar=2)
    table = imsls.arma_forecast(pickle.loads(pickle.dumps(fit)).arma_info, 4, confidence=80, backward_origin=198)
    assert_allclose(table[0, :-2], twin.cnst + twin.par[0] * SERIES[1:] + twin.par[1] * SERIES[:-1])
    assert table[0, -2] == pytest.approx(stats.norm.ppf(0.9) * np.sqrt(twin.avar))
    assert fortran.NSBJF([2, 4], [0.5], [1], [], [], 0, 99, 1, 0.05, 0, 1)[0, 0] == 2


def test_only_what_is_printed_is_confirmed():
    arma, forecast = (registry.find(name).confirmed for name in ("imsls.arma", "imsls.fortran.NSBJF"))
    assert arma(SERIES, 2, 1) and not arma(SERIES, 2, 1, least_squares=True)
    assert forecast(SERIES, [], [], [0.5], [1]) and not forecast(SERIES, [], [], [0.5], [2])


def test_compiled_code_gives_the_same_bits():
    def outputs():
        info = imsls.max_arma(SERIES[:80], 2, 1).arma_info
        return imsls.arma_forecast(info, 5, backward_origin=2, corrected=True)

    with compilation("never"):
        interpreted = outputs()
    with compilation("always"):
        assert_array_equal(outputs(), interpreted)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fortran.ARMME(1, [4, 2], 0, 1, iprint=1), ["PAR", "0.5"]),
        (lambda: fortran.MAMME(1, [5, 2], [], npma=1, iprint=1), ["PMA", "-0.5"]),
        (lambda: fortran.NSPE([1, 2, 6], iprint=1), ["CNST: 3", "AVAR"]),
        (
            lambda: fortran.NSLSE(SERIES, [0], [1], [], [], 5, iprint=2, corrected=True),
            ["iteration 1", "t-ratio", "without backcasts"],
        ),
        (lambda: fortran.MAX_ARMA(SERIES, [0], [], iprint=1), ["final.ar"]),
        (lambda: imsls.max_arma(SERIES, 1, 0, print_level=2), ["iteration 1.deviance", "final.variance"]),
        (lambda: fortran.NSBJF([2, 4], [0.5], [1], [], [], 0, 0, 1, 0.05, 1, 1, iprint=1), ["from 1", "from 2", "psi"]),
    ],
)
def test_printing(call, words, capsys):
    call()
    printed = capsys.readouterr().out
    assert all(word in printed for word in words)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: imsls.arma([1, np.nan, 3, 4], 1, 0), "z holds nan"),
        (lambda: imsls.arma([1, 2, 3], 1, 1), "z must have at least"),
        (lambda: imsls.arma([0.1] * 50, 1, 0), "constant"),
        (lambda: imsls.arma(SERIES * 1e300, 1, 0), "out of range"),
        (lambda: imsls.arma(SERIES, 1, 0, ar_lags=[2]), "ar_lags applies only"),
        (lambda: imsls.arma(SERIES, 1, 0).residual, "needs least_squares"),
        (lambda: imsls.arma(SERIES, 1, 0, constant=True, no_constant=True), "together"),
        (lambda: imsls.arma(SERIES, 0, 0, least_squares=True, no_constant=True), "no parameter"),
        (lambda: imsls.arma(SERIES, 1, 0, least_squares=True, ar_lags=[1e12]), "z must have at least"),
        (lambda: imsls.max_arma([0.1] * 50, 1, 0), "constant"),
        (lambda: imsls.max_arma(SERIES, 1e12, 0), "more observations"),
        (lambda: imsls.arma_forecast(None, 1), "arma_info"),
        (lambda: imsls.arma_forecast(imsls.arma(SERIES, 1, 0).arma_info, 1e12), "n_predict"),
        (lambda: fortran.NSLSE(SERIES, [], [], [1e9], [1], 5), "overflow"),
        (lambda: fortran.NSLSE(SERIES, [0], [1], [], [], 1e12), "maxbc"),
        (lambda: fortran.NSBJF(SERIES, [9], [1], [], [], 0, 0, 1, 0.05, 0, 999), "overflow"),
        (lambda: fortran.NSBJF(SERIES, [1], [1], [], [], 0, 0, 1, 0.05, 200, 1), "mxbkor"),
    ],
)
def test_bad_input(call, complaint):
    with pytest.raises(imsls.ImslError, match=complaint):
        call()
