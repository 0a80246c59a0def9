"""Automatic autoregressions and the optimal controller, against peers and direct calculation."""

import math
import pickle

import numpy as np
import pytest
from scipy.linalg import solve_discrete_are
from scipy.signal import lfilter
from statsmodels.regression.linear_model import yule_walker
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.arima.model import ARIMA

import imsls
from imsls import fortran

pytestmark = pytest.mark.filterwarnings("ignore::imsls.ErratumWarning", "ignore:yule_walker:FutureWarning")

NOISE = np.random.default_rng(4).normal(size=(400, 4))
SERIES = 10 + lfilter([1], [1, -0.6, 0.3, -0.3], NOISE[:, 0])
CENTRED = SERIES - SERIES.mean()


def system():
    """Four channels that drive each other at lags 1 and 2, with correlated shocks."""
    first = [[0.5, 0, 0.1, 0], [0, 0.3, 0, 0], [0.6, 0, 0.4, 0.2], [0, 0.7, -0.3, 0.2]]
    x = NOISE @ np.triu(np.full((4, 4), 0.5))
    for t in range(2, len(x)):
        x[t] += first @ x[t - 1] - 0.3 * x[t - 2]
    return x + 5


CHANNELS = system()


def test_least_squares_order_and_estimates_are_statsmodels():
    peers = [AutoReg(CENTRED, p, trend="n", hold_back=8).fit() for p in range(1, 9)]
    best = min(peers, key=lambda peer: peer.aic)
    fit = imsls.auto_uni_ar(SERIES, 8)
    constant = SERIES.mean() * (1 - best.params.sum())
    assert fit.value == pytest.approx([constant, *best.params, *[0] * (8 - fit.p)])
    assert fit.var_noise == pytest.approx(best.sigma2)
    assert fit.aic == pytest.approx(best.aic - 392 * (math.log(2 * math.pi) + 1))
    assert fortran.AUTO_UNI_AR(SERIES, 8).aic == pytest.approx(best.aic - 391)


def test_a_long_series_is_reduced_in_blocks():
    series = lfilter([1], [1, -0.5], np.random.default_rng(1).normal(size=30000))
    fit = imsls.auto_uni_ar(series, 10, mean_estimate=0.0)
    assert fit.value[1 : fit.p + 1] == pytest.approx(AutoReg(series, fit.p, trend="n", hold_back=10).fit().params)


def test_moments_about_a_given_mean():
    fit = imsls.auto_uni_ar(SERIES, 8, method=0, mean_estimate=10)
    peer, deviation = yule_walker(SERIES - 10, fit.p, method="mle", demean=False)
    assert fit.value[: fit.p + 1] == pytest.approx([10 * (1 - peer.sum()), *peer])
    assert (fit.var_noise, fit.mean_estimate) == pytest.approx((deviation**2, 10))
    front = fortran.AUTO_UNI_AR(SERIES, 8)
    assert front.par[: front.npar] == pytest.approx(yule_walker(SERIES, front.npar, method="mle")[0])


def test_maximum_likelihood():
    fit, front = imsls.auto_uni_ar(SERIES, 8, method=2), fortran.AUTO_UNI_AR(SERIES, 8, imeth=1)
    peer = ARIMA(CENTRED, order=(fit.p, 0, 0), trend="n").fit().params
    assert [*fit.value[1 : fit.p + 1], fit.var_noise] == pytest.approx(peer, abs=1e-4)
    assert [*front.par[: front.npar], front.avar] == pytest.approx(peer, abs=1e-4)
    with pytest.raises(imsls.ImslError, match="TOO_MANY_ITERATIONS"):
        imsls.auto_uni_ar(SERIES, 8, method=2, max_iterations=1)
    with pytest.raises(imsls.ImslError, match="TOO_MANY_ITERATIONS"):
        fortran.AUTO_UNI_AR(SERIES, 8, imeth=1, maxit=1)


@pytest.mark.parametrize("method", range(3))
def test_order_zero(method):
    fit = imsls.auto_uni_ar([3, 3, 1, 1] * 5, 1, method=method)
    assert (fit.p, fit.value.tolist(), fit.var_noise) == (0, [2, 0], pytest.approx(1))


def test_maxlag_may_be_half_the_length():
    assert imsls.auto_uni_ar(SERIES[:10], 5).p < 5


def direct_yule_walker(x, order):
    """The coefficients and innovations, by least squares on the series padded with zeros."""
    padded = np.pad(x - x.mean(axis=0), ((0, order), (0, 0)))
    lags = np.hstack([np.roll(padded, k, axis=0) for k in range(1, order + 1)])
    coefficients = np.linalg.lstsq(lags, padded, rcond=None)[0]
    residuals = padded - lags @ coefficients
    return coefficients.reshape(order, x.shape[1], -1).transpose(0, 2, 1), residuals.T @ residuals / len(x)


def direct_fpe(x, order, first):
    count, innovations = order * x.shape[1] + 1, direct_yule_walker(x, order)[1][first:, first:]
    return np.linalg.det(innovations * (len(x) + count) / (len(x) - count))


def test_univariate_final_prediction_error():
    fit = fortran.AUTO_FPE_UNI_AR(8, fortran.ACF(SERIES, 8).acv, 400)
    peer, deviation = yule_walker(SERIES, fit.npar, method="mle")
    assert fit.fpe == pytest.approx(min(direct_fpe(SERIES[:, None], p, 0) for p in range(1, 9)))
    assert fit.par == pytest.approx(np.pad(peer, (0, 8 - fit.npar)))
    assert (fit.avar, fit.chisq) == pytest.approx((deviation**2, (399 - fit.npar) * peer[-1] ** 2))
    white = fortran.AUTO_FPE_UNI_AR(2, [2, 0, 0], 9)
    assert (white.npar, white.chisq, white.fpe) == (0, 0, pytest.approx(2.5))


def test_multivariate_final_prediction_error():
    fit = fortran.AUTO_FPE_MUL_AR(CHANNELS, 5)
    matrices, innovations = direct_yule_walker(CHANNELS, 2)
    assert fit.nmatrix == 2
    assert fit.par == pytest.approx(np.pad(matrices, ((0, 3), (0, 0), (0, 0))))
    assert fit.avar == pytest.approx(innovations)
    assert fit.fpe == pytest.approx(min(direct_fpe(CHANNELS, p, 0) for p in range(1, 6)))


def test_given_covariances_replace_those_of_the_series():
    x = CHANNELS - CHANNELS.mean(axis=0)
    ccv = np.stack([x[: 400 - k].T @ x[k:] / 400 for k in range(4)], axis=2)
    matrices = direct_yule_walker(CHANNELS, 2)[0]
    assert fortran.AUTO_FPE_MUL_AR(NOISE, 3, ccv=ccv).par[:2] == pytest.approx(matrices)
    assert fortran.OPT_DES(3, NOISE[:, :1], NOISE[:, 1:], ccv=ccv).gammax == pytest.approx(matrices[:, 1:, :1])


def test_subset_model_describes_its_residuals():
    fit, x = fortran.AUTO_MUL_AR(CHANNELS, 4), CHANNELS - CHANNELS.mean(axis=0)
    residuals = x[4:] - sum(x[4 - k : -k] @ matrix.T for k, matrix in enumerate(fit.par, 1))
    observed = residuals.T @ residuals / 396
    assert fit.avar[0, 0] == pytest.approx(observed[0, 0])
    assert fit.avar == pytest.approx(observed, abs=0.02)
    assert fit.par[0, 2] == pytest.approx([0.6, 0, 0.4, 0.2], abs=0.15)
    assert fit.npar[0] == np.count_nonzero(fit.par[:, 0]) < 4 * fit.nmatrix
    deviance = 396 * (math.log(np.linalg.det(fit.avar) * 2 * math.pi) + 1)
    assert fit.aic == pytest.approx(deviance + 2 * np.count_nonzero(fit.par))


def test_subset_model_of_one_channel_is_the_univariate_one():
    single = imsls.auto_uni_ar(SERIES, 8)
    assert fortran.AUTO_MUL_AR(SERIES, 8).par.ravel() == pytest.approx(single.value[1 : single.p + 1])


@pytest.mark.parametrize("weights", [{}, {"q": [[2, 1], [1, 3]], "r": [[0.5, 0.1], [0.1, 0.2]]}])
def test_controller_tends_to_riccatis_solution(weights):
    fit = fortran.OPT_DES(5, CHANNELS[:, :2], CHANNELS[:, 2:], nstage=200, **weights)
    matrices, innovations = direct_yule_walker(CHANNELS, fit.npar)
    assert np.concatenate([fit.gammax, fit.transy], axis=2) == pytest.approx(matrices[:, 2:])
    assert fit.fpe == pytest.approx(min(direct_fpe(CHANNELS, p, 2) for p in range(1, 6)))
    assert fit.aic == pytest.approx(400 * math.log(np.linalg.det(innovations[2:, 2:])) + 16 * fit.npar)
    a, b = np.hstack([np.vstack(fit.transy), np.eye(2 * fit.npar)[:, :-2]]), np.vstack(fit.gammax)
    q = np.pad(weights.get("q", np.linalg.inv(fit.avar)), (0, len(a) - 2))
    r = weights.get("r", np.diag(1 / CHANNELS[:, :2].var(axis=0)))
    p = solve_discrete_are(a, b, q, r)
    assert fit.gain == pytest.approx(-np.linalg.solve(r + b.T @ p @ b, b.T @ p @ a))


def test_controller_of_dependent_outputs_weighs_them_by_their_own_noise(capsys):
    x, y, mixture = CHANNELS[:, :2], CHANNELS[:, 2:], np.array([[1, 0], [-2, 0], [0, 1], [0.3, 0.7]])
    fit, free = fortran.OPT_DES(5, x, y @ mixture.T, iprint=2), fortran.OPT_DES(5, x, y)
    assert fit.avar == pytest.approx(mixture @ free.avar @ mixture.T)
    assert fit.transy @ mixture == pytest.approx(mixture @ free.transy)
    same_loss = fortran.OPT_DES(5, x, y, q=mixture.T @ np.diag(1 / fit.avar.diagonal()) @ mixture)
    assert fit.gain @ np.kron(np.eye(fit.npar), mixture) == pytest.approx(same_loss.gain)
    assert fit.fpe == 0 and "GAIN" in capsys.readouterr().out.upper()
    with pytest.raises(imsls.ImslError, match="avar is singular"):
        _ = fit.aic


def test_one_stage_with_free_inputs_cancels_the_next_output():
    fit = fortran.OPT_DES(1, CHANNELS[:, 0], CHANNELS[:, 2], nstage=1, q=1, r=1e-14)
    assert fit.gain == pytest.approx(-fit.transy[0] / fit.gammax[0])


def test_unpredictable_outputs_need_no_controller():
    fit = fortran.OPT_DES(1, NOISE[:, 0], NOISE[:, 1], ccv=np.stack([np.eye(2), np.zeros((2, 2))], axis=2))
    assert (fit.npar, fit.gain.shape) == (0, (1, 0))


CALLS = {
    "auto_uni_ar": lambda x, maxlag=2, level=0: imsls.auto_uni_ar(x[:, 0], maxlag, print_level=level),
    "AUTO_UNI_AR": lambda x, maxlag=2, level=0: fortran.AUTO_UNI_AR(x[:, 0], maxlag, iprint=level),
    "AUTO_FPE_UNI_AR": lambda x, maxlag=2, level=0: fortran.AUTO_FPE_UNI_AR(
        maxlag, np.sort(x[:3, 0])[::-1], 50, iprint=level
    ),
    "AUTO_MUL_AR": lambda x, maxlag=2, level=0: fortran.AUTO_MUL_AR(x, maxlag, iprint=level),
    "AUTO_FPE_MUL_AR": lambda x, maxlag=2, level=0: fortran.AUTO_FPE_MUL_AR(x, maxlag, iprint=level),
    "OPT_DES": lambda x, maxlag=2, level=0: fortran.OPT_DES(maxlag, x[:, :2], x[:, 2:], iprint=level),
}


@pytest.mark.parametrize("name", CALLS)
def test_printing_and_pickling(name, capsys):
    x, lengths = np.vstack([np.outer([4, 2, 1], np.ones(4)), CHANNELS]), []
    for level in range(3):
        fit = CALLS[name](x, level=level)
        lengths.append(len(capsys.readouterr().out))
    assert 0 == lengths[0] < lengths[1] < lengths[2]
    assert repr(pickle.loads(pickle.dumps(fit))) == repr(fit)


@pytest.mark.parametrize("name", CALLS)
def test_unusable_input(name):
    for x in NOISE * math.nan, NOISE * math.inf, np.sign(NOISE) * 1e308, NOISE[:0], NOISE[:1], NOISE * 0 + 0.1:
        with pytest.raises(imsls.ImslError):
            CALLS[name](x)
    for maxlag in 0, 1.5, 201, 1e12:
        with pytest.raises(imsls.ImslError, match="maxlag"):
            CALLS[name](CHANNELS, maxlag)


@pytest.mark.parametrize("name", ["AUTO_MUL_AR", "AUTO_FPE_MUL_AR", "OPT_DES"])
def test_dependent_channels(name):
    for last in CHANNELS[:99, 0], np.full(99, 0.1):
        with pytest.raises(imsls.ImslError, match="predicted exactly"):
            CALLS[name](np.column_stack([CHANNELS[:99, :3], last]))


@pytest.mark.parametrize(
    "option", [{"q": [[1, 2], [2, 1]]}, {"q": [[1, 0.5], [0, 1]]}, {"r": np.ones((2, 2))}, {"nstage": 1e12}, {"ccv": 1}]
)
def test_bad_options_of_the_controller(option):
    with pytest.raises(imsls.ImslError) as caught:
        fortran.OPT_DES(2, CHANNELS[:, :2], CHANNELS[:, 2:], **option)
    assert caught.value.argument in option
