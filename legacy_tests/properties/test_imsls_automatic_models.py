"""Outliers, gaps and automatic ARIMA on simulated series, against SciPy and statsmodels."""

import pickle

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.signal import lfilter
from scipy.stats import median_abs_deviation, norm
from statsmodels.tsa.ar_model import AutoReg, ar_select_order
from statsmodels.tsa.arima.model import ARIMA

import imsls
from imsls import auto_arima, estimate_missing, ts_outlier_identification
from imsls.automatic_models import chen_liu

N = 240
TIMES = np.arange(1, N + 1)
SEASONAL = np.convolve([1, -0.4], [1, 0, 0, 0, -1])
MODELS = {(1, 0, 1, 0): ([1], [1, 0.5]), (1, 1, 1, 0): ([1, 0.5], [1, -0.8]), (1, 0, 4, 1): ([1], SEASONAL)}


def simulate(ma=(1,), ar=(1, -0.5), n=N, seed=1):
    return 50 + lfilter(ma, ar, np.random.default_rng(seed).normal(size=n))


def effect(kind, time, ma=(1,), ar=(1, -0.5), delta=0.7, n=N):
    filters = [(ma, ar), ([1], [1]), ([1], [1, -1]), ([1], [1, -delta]), (ma, ar)]
    return lfilter(*filters[kind], np.eye(1, n, time - 1)[0])


def contaminated():
    return simulate() + 12 * effect(1, 40) + 12 * effect(2, 120) - 12 * effect(3, 180)


@pytest.mark.parametrize("kind", range(4))
@pytest.mark.parametrize("model", MODELS)
def test_each_planted_type_is_found(model, kind):
    clean, pattern = simulate(*MODELS[model]), effect(kind, 100, *MODELS[model])
    fit = ts_outlier_identification(model, clean + 10 * pattern, critical=4)
    assert fit.outlier_statistics.tolist() == [[100, kind]]
    assert fit.omega_weights[0] == pytest.approx(10, abs=3)
    assert fit.value[:99].tolist() == clean[:99].tolist()


def test_the_last_value_has_no_type():
    fit = ts_outlier_identification([1, 0, 1, 0], simulate() + 10 * effect(1, N), critical=4)
    assert fit.outlier_statistics.tolist() == [[N, 4]]


def test_delta_is_the_decay_of_a_temporary_change():
    series = simulate(ar=[1, 0.5]) + 10 * effect(3, 100, delta=0.9)
    fit = ts_outlier_identification([1, 0, 1, 0], series, delta=0.9, critical=4)
    assert series - fit.value == pytest.approx(fit.omega_weights[0] * effect(3, 100, delta=0.9), abs=1e-12)


def test_outputs_are_those_of_a_regression_on_the_outliers():
    series = contaminated()
    fit = ts_outlier_identification([1, 0, 1, 0], series, critical=4, epsilon=1e-8)
    assert fit.outlier_statistics.tolist() == [[40, 1], [120, 2], [180, 3]]
    assert fit.num_outliers == 3
    constant, phi = fit.arma_param
    patterns = np.column_stack([effect(kind, time, ar=[1, -phi]) for time, kind in fit.outlier_statistics])
    design, response = patterns[1:] - phi * patterns[:-1], series[1:] - phi * series[:-1] - constant
    omegas = np.linalg.lstsq(design, response, rcond=None)[0]
    residuals = response - design @ omegas
    errors = 1.483 * median_abs_deviation(residuals) * np.sqrt(np.linalg.inv(design.T @ design).diagonal())
    assert fit.omega_weights == pytest.approx(omegas)
    assert fit.tau_statistics == pytest.approx(omegas / errors)
    assert fit.value == pytest.approx(series - patterns @ omegas)
    assert fit.residual == pytest.approx(np.append(0, residuals), abs=1e-9)
    assert fit.residual_sigma == pytest.approx(np.sqrt(np.mean(residuals**2)))
    assert fit.aic == pytest.approx(N * (1 + np.log(2 * np.pi * np.mean(residuals**2))) + 4)
    assert phi == pytest.approx(imsls.max_arma(fit.value, 1, 0).value[1], abs=1e-3)


def test_a_clean_series_gets_the_maximum_likelihood_estimates():
    series = simulate([1, 0.5], [1, -0.8])
    fit = ts_outlier_identification([1, 1, 1, 0], series, critical=5)
    phi, theta, _ = ARIMA(series - series.mean(), order=(1, 0, 1), trend="n").fit().params
    assert fit.arma_param[1:] == pytest.approx([phi, -theta], abs=1e-4)
    assert fit.outlier_statistics.shape == (0, 2)
    assert fit.value.tolist() == series.tolist()


def test_units_do_not_matter():
    first, second = (ts_outlier_identification([1, 0, 1, 0], a * contaminated() + b) for a, b in [(1, 0), (-1e6, 1e8)])
    assert second.outlier_statistics.tolist() == first.outlier_statistics.tolist()
    assert second.omega_weights == pytest.approx(-1e6 * first.omega_weights, rel=1e-5)


def test_epsilon_controls_the_refitting():
    loose, tight, tighter = (
        ts_outlier_identification([1, 0, 1, 0], contaminated(), epsilon=epsilon).arma_param[1]
        for epsilon in (0.5, 1e-7, 1e-9)
    )
    assert abs(tight - tighter) < abs(loose - tighter)


@pytest.mark.parametrize(
    ("model", "series", "options", "text"),
    [
        ([0, 1, 1, 2], np.full(N, 0.1), {}, "NO_VARIANCE"),
        ([1, 0, 1, 0], 1.2 ** np.arange(40) + simulate(n=40), {}, "UNIT_ROOT"),
        ([1, 0, 1, 0], simulate(), {"critical": 0.01}, "TOO_MANY_OUTLIERS"),
        ([1, 2, 1, 0], simulate([1, 0.5, 0.2], seed=3), {"relative_error": 1e-300}, "IMSLS_INCREASE_ERRREL"),
        ([1, 0, 0, 0], simulate(), {}, "period"),
        ([1, 0, 1], simulate(), {}, "model must have 4"),
        ([10**12, 0, 1, 0], simulate(), {}, "at most 100"),
        ([1, 0, 10**12, 1], simulate(), {}, "w must span"),
        ([1, 0, 1, 0], [1, np.nan, 3], {}, "w holds nan"),
        ([1, 0, 1, 0], simulate() * 1e306, {}, "NO_VALUE"),
        ([1, 0, 1, 0], simulate(), {"delta": 1}, "delta"),
        ([1, 0, 1, 0], simulate(), {"epsilon": 0}, "epsilon"),
    ],
)
def test_outlier_errors(model, series, options, text):
    with pytest.raises(imsls.ImslError, match=text):
        ts_outlier_identification(model, series, **options)


GAPS = np.array([60, 100, 101, 102, 105])


def with_gaps(series, gaps=GAPS):
    return np.delete(np.arange(len(series)) - 7, gaps), np.delete(series, gaps)


def test_median_and_the_bookkeeping():
    fit = estimate_missing([3, 6, 7, 9, 10, 11, 12, 13], [1, 2, 4, 8, 16, 32, 64, 128], method=0)
    assert fit.value.tolist() == [1, 4, 4, 2, 4, 6, 8, 16, 32, 64, 128]
    assert (fit.ntimes, fit.times_array.tolist(), fit.missing_index.tolist()) == (11, [*range(3, 14)], [1, 2, 5])


@pytest.mark.parametrize(("n", "gaps"), [(20, [8, 9, 10]), (20, [1]), (20, [17, 18]), (3, [1]), (4, [2]), (6, [2])])
def test_spline_is_scipys(n, gaps):
    series = simulate(n=n)
    knots = [t for t in range(max(gaps[0] - 4, 0), min(gaps[-1] + 5, n)) if t not in gaps]
    filled = estimate_missing(*with_gaps(series, gaps), method=1).value
    assert filled[gaps] == pytest.approx(CubicSpline(knots, series[knots])(gaps), rel=1e-12)


@pytest.mark.filterwarnings("ignore:.*LEAST_SQUARES_FAILED", "ignore::imsls.ErratumWarning")
@pytest.mark.parametrize(
    "options", [{}, {"corrected": True}, {"mean_estimate": 45, "convergence_tolerance": 0.9, "max_iterations": 5}]
)
def test_ar_1_forecasts_are_those_of_arma(options):
    filled = estimate_missing(*with_gaps(simulate()), method=2, relative_error=1e-8, **options).value
    for gap in GAPS:
        constant, phi = imsls.arma(filled[:gap], 1, 0, least_squares=True, **options).value
        assert filled[gap] == pytest.approx(constant + phi * filled[gap - 1], rel=1e-12)


@pytest.mark.filterwarnings("ignore:.*LEAST_SQUARES_FAILED")
def test_ar_1_forecasts_warn_once_of_the_erratum_of_arma():
    with pytest.warns(imsls.ErratumWarning, match="estimate_missing .* arma-doubled-backcasts") as caught:
        estimate_missing(*with_gaps(simulate()), method=2)
    assert [w.category for w in caught].count(imsls.ErratumWarning) == 1
    with pytest.raises(imsls.ImslError, match="corrected applies only with method=2"):
        estimate_missing(*with_gaps(simulate()), corrected=True)


@pytest.mark.parametrize("mean", [None, 49.5])
def test_ar_p_forecasts_are_statsmodels(mean):
    filled = estimate_missing(*with_gaps(simulate(ar=[1, -1.2, 0.6])), max_lag=4, mean_estimate=mean).value
    for gap in GAPS:
        centre = mean or filled[:gap].mean()
        past = filled[:gap] - centre
        lags = ar_select_order(past, 4, ic="aic", trend="n").ar_lags
        expected = AutoReg(past, lags, trend="n", hold_back=4).fit().params @ past[::-1][: len(lags)]
        assert filled[gap] == pytest.approx(centre + expected, rel=1e-12)


@pytest.mark.parametrize(("method", "gaps"), [(2, [1]), (2, [2, 3, 4]), (3, [1, 2])])
def test_early_gaps_get_the_median(method, gaps):
    data = with_gaps(simulate(n=20), gaps)
    assert estimate_missing(*data, method=method).value.tolist() == estimate_missing(*data, method=0).value.tolist()


def test_max_lag_is_cut_to_half_the_past():
    data = with_gaps(simulate(n=20), [7, 8])
    assert estimate_missing(*data).value.tolist() == estimate_missing(*data, max_lag=3).value.tolist()


@pytest.mark.parametrize("method", range(4))
def test_a_constant_series_stays_constant(method):
    assert estimate_missing(*with_gaps(np.full(30, 0.1), [2, 20]), method=method).value.tolist() == [0.1] * 30


def test_an_exact_autoregression_is_continued():
    assert estimate_missing(*with_gaps(np.arange(40.0), [30, 31])).value == pytest.approx(np.arange(40))


@pytest.mark.parametrize(
    ("times", "values", "text"),
    [
        ([1, 6], [1, 2], "gaps of at most 3"),
        ([1, 10**12], [1, 2], "gaps of at most 3"),
        ([1, 1], [1, 2], "strictly increasing"),
        ([1, 2.5], [1, 2], "whole"),
        ([1, 2], [1], "z must have 2"),
        ([], [], "empty"),
        ([1, 3], [1, np.inf], "z holds inf"),
    ],
)
def test_missing_value_errors(times, values, text):
    with pytest.raises(imsls.ImslError, match=text):
        estimate_missing(times, values)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("criterion", "name"), [(0, "aic"), (2, "bic")])
def test_method_1_chooses_the_order_that_statsmodels_does(criterion, name, seed):
    series = simulate(ar=[1, -0.5, 0.15, -0.1], seed=seed)
    fit = auto_arima(TIMES, series, max_lag=6, model_selection_criterion=criterion)
    lags = ar_select_order(series - series.mean(), 6, ic=name, trend="n").ar_lags or []
    assert fit.model.tolist() == [len(lags), 0, 1, 0]


def test_aicc_is_stricter_than_aic_on_short_series():
    def order(seed, criterion):
        series = simulate(n=30, seed=seed)
        return auto_arima(range(30), series, max_lag=6, critical=50, model_selection_criterion=criterion).model[0]

    excess = [order(seed, 0) - order(seed, 1) for seed in range(10)]
    assert min(excess) >= 0
    assert max(excess) > 0


@pytest.mark.parametrize(
    "options",
    [{"max_lag": 3}, {"method": 2, "p_initial": [0, 1], "q_initial": [0]}, {"method": 3, "model": [1, 0, 0, 0]}],
)
def test_each_method_finds_planted_differences(options):
    series = simulate(ar=SEASONAL)
    fit = auto_arima(TIMES, series, s_initial=[1, 4, 6], d_initial=[0, 1, 2], model_selection_criterion=2, **options)
    assert fit.model.tolist() == [1, 0, 4, 1]


def test_the_grid_finds_planted_orders():
    series = simulate([1, 0.6], [1, -0.7])
    fit = auto_arima(TIMES, series, method=2, p_initial=range(3), q_initial=range(3), model_selection_criterion=2)
    assert fit.model.tolist() == [1, 1, 1, 0]
    assert fit.aicc - fit.aic == pytest.approx(2 * 3 * 4 / (N - 4))
    assert fit.bic - fit.aic == pytest.approx(3 * (np.log(N) - 2))


def test_auto_arima_fills_gaps_and_then_identifies_outliers():
    times, values = with_gaps(contaminated())
    fit = pickle.loads(pickle.dumps(auto_arima(times, values, method=3, model=[1, 0, 1, 0], delta=0.8, epsilon=0.01)))
    filled = estimate_missing(times, values).value
    parts = ts_outlier_identification([1, 0, 1, 0], filled, delta=0.8, epsilon=0.01)
    assert fit.out_free_series.T.tolist() == [filled.tolist(), parts.value.tolist()]
    assert fit.outlier_statistics.tolist() == (parts.outlier_statistics - [8, 0]).tolist()
    assert (fit.value.tolist(), fit.residual.tolist()) == (parts.arma_param.tolist(), parts.residual.tolist())
    assert (fit.aic, fit.residual_sigma, fit.num_outliers) == (parts.aic, parts.residual_sigma, parts.num_outliers)
    assert fit.outlier_forecast.shape == (0, 3)


@pytest.mark.parametrize(("kind", "time"), [(0, N - 6), (1, N - 6), (2, N - 6), (3, N - 6), (4, N)])
def test_forecasts_are_statsmodels_plus_the_outlier(kind, time):
    series = simulate([1, 0.5], SEASONAL) + 15 * effect(kind, time, [1, 0.5], SEASONAL)
    fit = auto_arima(TIMES, series, method=3, model=[1, 1, 4, 1], critical=4, num_predict=9, confidence=80)
    assert fit.outlier_statistics.tolist() == [[time, kind]]
    _, phi, theta = fit.value
    free = fit.out_free_series[:, 1]
    peer = ARIMA(free, order=(1, 0, 1), seasonal_order=(0, 1, 0, 4)).filter([phi, -theta, fit.residual_sigma**2])
    pattern = effect(kind, time, [1, -theta], np.convolve([1, -phi], [1, 0, 0, 0, -1]), n=N + 9)
    forecast, deviation, psi = fit.outlier_forecast.T
    assert forecast == pytest.approx(peer.forecast(9) + (series - free)[time - 1] * pattern[N:])
    assert deviation == pytest.approx(norm.ppf(0.9) * peer.get_forecast(9).se_mean)
    assert psi == pytest.approx(peer.impulse_responses(9)[1:])


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"method": 2, "p_initial": [1]}, "q_initial must be given"),
        ({"method": 3}, "model must be given"),
        ({"method": 4}, "method"),
        ({"method": 2, "p_initial": [90, 100], "q_initial": [90]}, "NO_MODEL"),
        ({"method": 2, "p_initial": range(100), "q_initial": range(100)}, "TOO_LARGE"),
        ({"s_initial": [0]}, "s_initial"),
        ({"s_initial": [230], "d_initial": [1]}, "max_lag"),
        ({"model_selection_criterion": 3}, "model_selection_criterion"),
        ({"num_predict": 10**12}, "num_predict"),
        ({"confidence": 100}, "confidence"),
    ],
)
def test_auto_arima_errors(options, text):
    with pytest.raises(imsls.ImslError, match=text):
        auto_arima(TIMES, simulate(), **options)


def test_dependent_lags_do_not_blow_up_a_forecast():
    """Every lag is constant before the gap, so only order 1 competes with order 0, and it gains too little."""
    past = np.array([0.0] * 9 + [1.0])
    filled = estimate_missing([*range(10), 11], [*past, 0], max_lag=4).value
    assert filled[10] == pytest.approx(past.mean())


def test_a_warning_if_the_refits_run_out(monkeypatch):
    monkeypatch.setattr(chen_liu, "_MAX_REFITS", 2)
    with pytest.warns(imsls.ImslWarning, match="NOT_SETTLED"):
        ts_outlier_identification([1, 0, 1, 0], contaminated(), epsilon=1e-12)
