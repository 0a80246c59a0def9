"""The examples of the ARMA, transfer function and Wiener filter pages."""

import itertools
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import acovf

import imsls
from imsls import fortran
from imsls.time_series.arma_least_squares import Backcasting, Parameters, backcast_residuals
from imsls.time_series.arma_likelihood import exact_likelihood
from imsls.time_series.arma_process import operator
from legacy_core.optimisation.differences import derivative
from legacy_tests.digits import assert_printed, numbers

ANOTHER_PATH = (
    "The damping of the original's first step is not recovered. By a guessed rule ours also stops after three "
    "iterations, on a lower sum of squares, with coefficients up to 0.007 away. The later steps and the final "
    "statistics follow from the page's, the standard errors to 0.21%."
)
STANDARD_ERRORS = "5.5178852 0.0960639 0.0866115 0.1223797"
#: The mean, ar, ma and sum of squares after each of NSLSE's iterations.
ITERATIONS = [
    "52.638233185 1.264 -0.606 -0.1731 23908.66210937500",
    "54.756504059 1.360 -0.688 -0.1411 23520.71484375000",
    "53.9187279 1.3925704 -0.7329484 -0.1375125 23374.37",
]


@pytest.fixture(scope="module")
def sunspots():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", imsls.ImslWarning)
        return imsls.data_sets(2)[21:121, 1]


def residuals_at(series, point, doubled=True):
    model = Parameters(point[0], operator(point[1:3]), operator(point[3:]))
    return backcast_residuals(series, model, Backcasting(10, 0.37, doubled))


@pytest.mark.printed("imsls.arma", 1)
def test_arma_by_moments(sunspots):
    fit = imsls.arma(sunspots, 2, 1, relative_error=0.0, max_iterations=0)
    assert_printed(fit.value[1:], "1.2443 -0.5751 -0.1241", single=True)


@pytest.mark.printed("imsls.arma", 2, differs=ANOTHER_PATH)
def test_arma_by_least_squares(sunspots):
    with pytest.warns(imsls.ErratumWarning), pytest.warns(imsls.ImslWarning, match="IMSLS_LEAST_SQUARES_FAILED"):
        fit = imsls.arma(sunspots, 2, 1, least_squares=True, convergence_tolerance=0.125)
    assert fit.ss_residual < numbers(ITERATIONS[-1])[-1]
    assert_allclose(fit.value[1:], numbers("1.3926 -0.7329 -0.1375"), rtol=0, atol=0.007)


@pytest.mark.printed("imsls.fortran.NSLSE", 1, differs=ANOTHER_PATH)
def test_nslse(sunspots, capsys):
    start = fortran.NSPE(sunspots, npar=2, npma=1)
    options = {"imean": 1, "wmean": start.wmean, "tolss": 0.125, "iprint": 2}
    with pytest.warns(imsls.ErratumWarning), pytest.warns(imsls.ImslWarning, match="warning 1 from NSLSE"):
        fit = fortran.NSLSE(sunspots, start.par, [1, 2], start.pma, [1], 10, **options)
    assert "final results, iteration 3" in capsys.readouterr().out
    assert_printed(fit.na, "108")
    assert fit.avar < float("243.4830170")
    assert_allclose([*fit.par, *fit.pma], numbers(ITERATIONS[-1])[1:4], rtol=0, atol=0.007)
    assert_allclose(np.sqrt(fit.cov.diagonal()), numbers(STANDARD_ERRORS), rtol=0.015)


def test_nslse_statistics_follow_from_its_estimates(sunspots):
    final = numbers(ITERATIONS[-1])[:4]
    a = residuals_at(sunspots, final)
    constant = Parameters(final[0], operator(final[1:3]), operator(final[3:])).constant
    assert_printed([constant, a @ a / 96, a[10:] @ a[10:]], "18.3527489 243.4830170 20931.7519531", single=True)
    # The bound is the measured miss. Its likely cause is forward differences in binary32, which scatter these errors
    # by 0.005% to 0.11% (one deviation), depending on how the sums and the steps are formed.
    slopes = derivative(lambda point: residuals_at(sunspots, point), final, noise=2.0**-23)
    errors = np.sqrt(np.linalg.inv(slopes.T @ slopes).diagonal() * (a @ a / 96))
    assert_allclose(errors, numbers(STANDARD_ERRORS), rtol=0.0021)
    assert_allclose(final / errors, numbers("9.7716293 14.4962845 -8.4624796 -1.1236545"), rtol=0.0021)
    documented = residuals_at(sunspots, final, doubled=False)
    assert_printed([documented @ documented, documented[10:] @ documented[10:]], "22451.6 22131.6")


@pytest.mark.parametrize("iteration", [0, 1])
def test_nslse_goes_on_by_gauss_newton_steps(sunspots, iteration):
    """These iterates are printed to three places, so a step is held to a hundredth of a standard error."""
    (*point, printed_sum), following = numbers(ITERATIONS[iteration]), numbers(ITERATIONS[iteration + 1])[:4]
    a = residuals_at(sunspots, point)
    assert a @ a == pytest.approx(printed_sum, abs=1)
    slopes = derivative(lambda point: residuals_at(sunspots, point), np.array(point), noise=2.0**-23)
    assert (abs(point - np.linalg.lstsq(slopes, a)[0] - following) < numbers(STANDARD_ERRORS) / 100).all()


@pytest.mark.printed(
    "imsls.arma_forecast",
    1,
    differs="The estimates behind the table were computed in single precision, which moves its last digit by up to 2.",
)
def test_arma_forecast(sunspots):
    printed = numbers("""
        18.2833 16.6151 55.1893 83.7196 33.2179  1.3684    28.9182 32.0189 62.7606 77.2092 56.2980  1.1274
        41.0101 45.8275 61.8922 63.4608 67.6168  0.6158    49.9387 54.1496 56.4571 50.0987 70.6432  0.1178
        54.0937 56.5623 50.1939 41.3803 70.7515 -0.2076    54.1282 54.7780 45.5268 38.2174 71.0869 -0.3261
        51.7815 51.1701 43.3221 39.2965 71.9074 -0.2863    48.8417 47.7072 43.2631 42.4582 72.5337 -0.1687
        46.5335 45.4736 44.4577 45.7715 72.7498 -0.0452    45.3524 44.6861 45.9781 48.0758 72.7653  0.0407
        45.2103 44.9909 47.1827 49.0371 72.7779  0.0767    45.7128 45.8230 47.8072 48.9080 72.8225  0.0720""")
    fit = imsls.arma(sunspots, 2, 1, relative_error=0.0, max_iterations=0)
    assert_printed(fit.value[1:], "1.2443 -0.5751 -0.1241", single=True)
    with pytest.warns(imsls.ErratumWarning, match="arma-forecast-shocks"):
        table = imsls.arma_forecast(fit.arma_info, 12, backward_origin=3)
    assert_allclose(table.ravel(), printed, rtol=0, atol=2.5e-4)


@pytest.mark.printed("imsls.fortran.NSBJF", 1)
def test_nsbjf(sunspots):
    fit = fortran.NSPE(sunspots, npar=2, npma=1)
    with pytest.warns(imsls.ErratumWarning, match="arma-forecast-shocks"):
        table = fortran.NSBJF(sunspots, fit.par, [1, 2], fit.pma, [1], 1, fit.cnst, fit.avar, 0.05, 3, 12)
    assert_printed(
        table.T,
        """18.28 28.92 41.01 49.94 54.09 54.13 51.78 48.84 46.53 45.35 45.21 45.71
        16.62 32.02 45.83 54.15 56.56 54.78 51.17 47.71 45.47 44.69 44.99 45.82
        55.19 62.76 61.89 56.46 50.19 45.53 43.32 43.26 44.46 45.98 47.18 47.81
        83.72 77.21 63.46 50.10 41.38 38.22 39.30 42.46 45.77 48.08 49.04 48.91
        33.22 56.30 67.62 70.64 70.75 71.09 71.91 72.53 72.75 72.77 72.78 72.82
        1.368 1.127 0.616 0.118 -0.208 -0.326 -0.286 -0.169 -0.045 0.041 0.077 0.072""",
    )


@pytest.mark.printed("imsls.fortran.ARMME", 1)
def test_armme(sunspots):
    assert_printed(fortran.ARMME(4, acovf(sunspots, nlag=4), 0, 2), "1.318 -0.635")
    assert_printed(fortran.ARMME(4, acovf(sunspots, nlag=4), 1, 2), "1.244 -0.575")


@pytest.mark.printed("imsls.fortran.MAMME", 1)
def test_mamme(sunspots):
    acv = acovf(sunspots, nlag=4)
    assert_printed(fortran.MAMME(4, acv, fortran.ARMME(4, acv, 1, 2), npma=1), "-0.1241")


@pytest.mark.printed("imsls.fortran.NSPE", 1)
def test_nspe(sunspots):
    fit = fortran.NSPE(sunspots, npar=2, npma=1)
    assert_printed([fit.wmean, fit.cnst, fit.avar, *fit.par, *fit.pma], "46.9760 15.5440 287.242 1.244 -0.575 -0.1241")


@pytest.mark.printed(
    "imsls.fortran.MAX_ARMA",
    1,
    differs="The original's search stopped short: ours reaches a higher likelihood, with estimates up to 0.002 away.",
)
def test_max_arma(sunspots):
    printed = numbers("0.1224243164E+01 -0.5600821972E+00 -0.3847315013E+00")
    there = exact_likelihood(sunspots - sunspots.mean(), printed[:2], printed[2:])
    assert_printed([there.deviance, there.variance], "539.5841 214.50406", single=True)
    start = fortran.NSPE(sunspots, npar=2, npma=1)
    fit = fortran.MAX_ARMA(sunspots, start.par, start.pma, maxit=12000)
    assert there.deviance - 0.001 < fit.f < there.deviance
    assert_allclose([*fit.par, *fit.pma], printed, atol=0.002)


@pytest.mark.printed("imsls.fortran.SPWF", 1)
def test_spwf(sunspots):
    with pytest.warns(imsls.ImslWarning, match="warning 5 from SPWF"):
        found = fortran.SPWF(sunspots, 0.0, 0.1, 1, iwmean=0, wmean=46.976)
    assert_printed([found.lfop, *found.fop], "1 0.8063")


@pytest.mark.printed("imsls.fortran.IRNSE", 1)
def test_irnse():
    found = fortran.IRNSE(*imsls.data_sets(7).T, 10, 10, par=[1.97, -1.37, 0.34])
    assert_printed(found.wtir, "-0.0355 0.0716 -0.0764 -0.5655 -0.6549 -0.8936 -0.5358 -0.3482 -0.0782 0.0277 -0.1364")
    assert_printed(
        found.snoise[:20],
        """53.21 53.49 53.72 54.05 53.98 53.95 53.69 53.02 52.56 52.33
        52.47 52.69 52.57 52.63 52.81 53.14 53.21 53.20 53.05 52.88""",
    )


def single_sum(values):
    return np.cumsum(values, dtype=np.float32)[-1]


def centred_in_single(values):
    values = values.astype(np.float32)
    return values - single_sum(values) / np.float32(len(values))


@pytest.mark.printed(
    "imsls.fortran.TFPE",
    1,
    differs="The example's weights came from IRNSE in single precision, which costs up to 5e-6.",
)
def test_tfpe():
    transfer, noise = "0.120342 0.326149 -0.623240 0.318698 0.362488", "1.64679 -0.70916"
    data, par = imsls.data_sets(7)[:100].T, np.array([1.97, -1.37, 0.34])
    found = fortran.IRNSE(*data, 10, 10, par=par)
    fit = fortran.TFPE(3, found.wtir, found.snoise, nplhs=2, nprhs=2, npnar=2)
    assert_allclose([*fit.plhs, *fit.prhs], numbers(transfer), rtol=0, atol=5e-6)
    assert_printed(fit.pnar, noise)
    assert fit.avar == pytest.approx(float("2.85408E-02"), abs=5e-7)

    c = par.astype(np.float32)
    x, y = (centred_in_single(v[3:] - c[0] * v[2:-1] - c[1] * v[1:-2] - c[2] * v[:-3]) for v in data.astype(np.float32))
    weights = [single_sum(x[: 97 - k] * y[k:]) / single_sum(x * x) for k in range(11)]
    fit = fortran.TFPE(3, weights, found.snoise, nplhs=2, nprhs=2, npnar=2)
    assert_printed([*fit.plhs, *fit.prhs], transfer)


@pytest.mark.printed("imsls.fortran.MLSE", 1)
def test_mlse_with_differences():
    with pytest.warns(imsls.ErratumWarning) as caught:
        fit = fortran.MLSE(imsls.data_sets(8)[:, 1:], [1, 1, 0], [2, 1, 3], [1, 2, 1])
    assert {w.message.erratum for w in caught} == {"mlse-undifferencing-sign", "mlse-misaligned-channels"}
    assert_printed([*fit.xmean, fit.cnst, fit.npreg], "46.9400 63.4300 97.9700 -7.2698 8")
    assert_printed(fit.preg, "-0.1481 -1.3444 0.4925 -0.0302 0.0302 -0.0210 0.0187 0.0765")


@pytest.mark.printed(
    "imsls.fortran.MLSE",
    2,
    differs="The equations have the condition number 7000, and single precision moves the coefficients by up to 0.001.",
)
def test_mlse_on_the_gas_furnace():
    fit = fortran.MLSE(imsls.data_sets(7)[:, ::-1], [0, 0], [2, 3], [1, 3])
    assert_printed([*fit.xmean, fit.npreg], "53.5091 -0.0568 5")
    printed = numbers("1.6063 -0.6561 -0.4837 -0.1653 0.5052")
    assert_allclose(fit.preg, printed, rtol=0, atol=0.001)
    assert fit.cnst == pytest.approx(float("2.6562"), abs=0.004)

    def solution(x, total):
        terms = [(0, 0), (1, 0), (2, 0), (3, 1), (4, 1), (5, 1)]
        products = np.empty((6, 6))
        for (k, i), (m, j) in itertools.combinations_with_replacement(terms, 2):
            products[k, m] = products[m, k] = total(x[i][m - k :] * x[j][: 296 - m + k]) / (296 - m + k)
        return np.linalg.solve(products[1:, 1:], products[0, 1:])

    channels = imsls.data_sets(7).T[::-1]
    assert_allclose(fit.preg, solution([x - x.mean() for x in channels], np.sum), rtol=1e-9)
    assert_allclose(solution(list(map(centred_in_single, channels)), single_sum), printed, rtol=0, atol=2e-4)


@pytest.mark.printed("imsls.fortran.MWFE", 1)
def test_mwfe():
    data = imsls.data_sets(8)[:, 1:]
    x, z = data[:-1] - data[:-1].mean(axis=0), data[1:] - data[1:].mean(axis=0)
    cxx, czx = (np.stack([y[k:].T @ x[: 99 - k] for k in range(3)], axis=2) for y in (x, z))
    found = fortran.MWFE(cxx, czx, 0.0, (z * z).sum())
    assert_printed([found.lfil, *found.enms], "3 0.6042 0.5389 0.5174")
    assert_printed(
        np.moveaxis(found.fil, 2, 0),
        """1.3834 0.0348 0.0158 0.0599 0.8266 0.0629 -0.1710 -0.0332 -0.1205
        -0.7719 -0.0183 -0.0318 -0.0040 -0.2328 0.0484 -0.2170 0.1912 -0.0667
        0.0516 0.0563 -0.0138 -0.0568 0.1084 -0.1731 0.0007 0.2177 -0.0152""",
    )
