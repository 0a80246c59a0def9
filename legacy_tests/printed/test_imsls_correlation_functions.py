"""The printed examples of the transformations, the correlation functions and the test of lack of fit."""

import numpy as np
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox

import imsls
from imsls import fortran
from imsls.time_series.arma_least_squares import Backcasting, Parameters, backcast_residuals
from imsls.time_series.arma_process import operator
from legacy_tests.digits import assert_printed
from legacy_tests.printed.classic_series import sunspots

pytestmark = pytest.mark.filterwarnings("ignore:.*DATA_INCOMPLETE")


def airline(months):
    return imsls.data_sets(4).ravel()[:months]


@pytest.mark.printed("imsls.difference", 1)
@pytest.mark.printed("imsls.fortran.DIFF", 1)
def test_difference():
    z = airline(24)
    assert_printed(z, "112 118 132 129 121 135 148 148 136 119 104 118 115 126 141 135 125 149 170 170 158 133 114 140")
    value = imsls.difference(z, [1, 12]).value
    assert_printed(
        value[:21], "NaN " * 13 + "5.000000 1.000000 -3.000000 -2.000000 10.000000 8.000000 0.000000 0.000000"
    )
    defined = "5.000 1.000 -3.000 -2.000 10.000 8.000 0.000 0.000 -8.000 -4.000 12.000"
    for imiss, printed, counts in (0, "NaN " * 13 + defined, "13 24"), (1, defined, "13 11"):
        found = fortran.DIFF(z, [1, 12], [1, 1], imiss=imiss)
        assert_printed(found.x, printed)
        assert_printed([found.nlost, len(found.x)], counts)


@pytest.mark.printed("imsls.box_cox_transform", 1)
@pytest.mark.printed("imsls.box_cox_transform", 2)
def test_box_cox_transform():
    x = imsls.box_cox_transform([1, 2, 3, 4, 5, 5.5, 6.5, 7.5, 8, 10], 2)
    assert_printed(x, "1.0 4.0 9.0 16.0 25.0 30.2 42.2 56.2 64.0 100.0")
    assert_printed(imsls.box_cox_transform(x, 2, inverse_transform=True), "1.0 2.0 3.0 4.0 5.0 5.5 6.5 7.5 8.0 10.0")


@pytest.mark.printed("imsls.fortran.BCTR", 1)
def test_logarithms():
    assert_printed(
        fortran.BCTR(airline(12), 0, 0),
        "4.7185 4.7707 4.8828 4.8598 4.7958 4.9053 4.9972 4.9972 4.9127 4.7791 4.6444 4.7707",
    )


@pytest.mark.printed("imsls.fortran.BCTR", 2)
def test_exponentials():
    errors = np.array([3.7, 4.3, 4.8, 5.3, 5.8, 6.2, 6.6, 6.9, 7.2, 7.6, 8.0, 8.2]) / 100
    assert_printed(
        fortran.BCTR(errors, 0, 0, idir=1),
        "1.0377 1.0439 1.0492 1.0544 1.0597 1.0640 1.0682 1.0714 1.0747 1.0790 1.0833 1.0855",
    )


@pytest.mark.printed("imsls.autocorrelation", 1)
@pytest.mark.printed("imsls.fortran.ACF", 1)
def test_autocorrelation():
    c, f = imsls.autocorrelation(sunspots(), 20, seac=1), fortran.ACF(sunspots(), 20, iseopt=1)
    assert_printed([c.x_mean_out, f.xmean], "46.976 46.976")
    for found in c, f:
        assert_printed(
            found.acv,
            """
        1382.9 1115.0 592.0 95.3 -236.0 -370.0 -294.3 -60.4 227.6 458.4 567.8 546.1 398.9 197.8 26.9 -77.3
        -143.7 -202.0 -245.4 -230.8 -142.9
        """,
        )
        assert_printed(
            found.value,
            """
        1.00000 0.80629 0.42809 0.06891 -0.17062 -0.26756 -0.21278 -0.04371 0.16460 0.33146 0.41061 0.39491
        0.28848 0.14300 0.01945 -0.05588 -0.10394 -0.14610 -0.17743 -0.16691 -0.10332
        """,
        )
        assert_printed(
            found.seac,
            """
        0.03478 0.09624 0.15678 0.20577 0.23096 0.22899 0.20862 0.17848 0.14573 0.13441 0.15068 0.17435 0.19062
        0.19549 0.19589 0.19629 0.19602 0.19872 0.20536 0.20939
        """,
        )


@pytest.mark.printed("imsls.partial_autocorrelation", 1)
@pytest.mark.printed("imsls.fortran.PACF", 1)
@pytest.mark.parametrize("routine", [imsls.partial_autocorrelation, fortran.PACF])
def test_partial_autocorrelation(routine):
    assert_printed(
        routine(20, imsls.autocorrelation(sunspots(), 20)),
        """
        0.806 -0.635 0.078 -0.059 -0.001 0.172 0.109 0.110 0.079 0.079 0.069 -0.038 0.081 0.033 -0.035 -0.131
        -0.155 -0.119 -0.016 -0.004
        """,
    )


@pytest.mark.printed("imsls.crosscorrelation", 1)
def test_crosscorrelation():
    found = imsls.crosscorrelation(*imsls.data_sets(7).T, 10, se_ccf=2)
    assert_printed([*found.output_means, *found.variances], "-0.0568344 53.5091 1.14694 10.2189", single=True)
    assert_printed(
        np.column_stack([found.cross_covariances, found.value, found.se_ccf]),
        """
        -0.404502 -0.118154 0.162754
        -0.508491 -0.148529 0.16247
        -0.61437 -0.179456 0.162188
        -0.705476 -0.206067 0.161907
        -0.776167 -0.226716 0.161627
        -0.831474 -0.242871 0.161349
        -0.891316 -0.260351 0.161073
        -0.980605 -0.286432 0.160798
        -1.12477 -0.328542 0.160524
        -1.34704 -0.393467 0.160252
        -1.65853 -0.484451 0.159981
        -2.04865 -0.598405 0.160252
        -2.48217 -0.725033 0.160524
        -2.88541 -0.84282 0.160798
        -3.16536 -0.924592 0.161073
        -3.25344 -0.950319 0.161349
        -3.13113 -0.914593 0.161627
        -2.83919 -0.82932 0.161907
        -2.45302 -0.716521 0.162188
        -2.05269 -0.599584 0.16247
        -1.69466 -0.495004 0.162754
        """,
        single=True,
    )


@pytest.mark.printed("imsls.fortran.CCF", 1)
def test_ccf():
    general, unrelated = (fortran.CCF(*imsls.data_sets(7).T, 10, iseopt=option) for option in (1, 2))
    for found in general, unrelated:
        assert_printed([found.xmean, found.xvar, found.ymean, found.yvar], "-0.056834 1.1469 53.509 10.219")
        assert_printed(
            found.ccv,
            """
        -0.40450 -0.50849 -0.61437 -0.70548 -0.77617 -0.83147 -0.89132 -0.98060 -1.12477 -1.34704 -1.65853
        -2.04865 -2.48217 -2.88541 -3.16536 -3.25344 -3.13113 -2.83919 -2.45302 -2.05269 -1.69466
        """,
            single=True,
        )
        assert_printed(
            found.cc,
            """
        -0.11815 -0.14853 -0.17946 -0.20607 -0.22672 -0.24287 -0.26035 -0.28643 -0.32854 -0.39347 -0.48445
        -0.59841 -0.72503 -0.84282 -0.92459 -0.95032 -0.91459 -0.82932 -0.71652 -0.59958 -0.49500
        """,
            single=True,
        )
    assert_printed(
        general.secc,
        """
        0.158148 0.155750 0.152735 0.149087 0.145055 0.141300 0.138421 0.136074 0.132159 0.123531 0.107879
        0.087341 0.064141 0.046946 0.044097 0.048234 0.049155 0.047562 0.053478 0.071566 0.093933
        """,
        single=True,
    )
    assert_printed(
        unrelated.secc,
        """
        0.16275 0.16247 0.16219 0.16191 0.16163 0.16135 0.16107 0.16080 0.16052 0.16025 0.15998 0.16025 0.16052
        0.16080 0.16107 0.16135 0.16163 0.16191 0.16219 0.16247 0.16275
        """,
    )


@pytest.mark.printed("imsls.multi_crosscorrelation", 1)
@pytest.mark.printed("imsls.fortran.MCCF", 1)
def test_multichannel():
    data = imsls.data_sets(8)
    c, f = imsls.multi_crosscorrelation(data[:, 2:], data[:, 1], 10), fortran.MCCF(data[:, 2:], data[:, 1], 10)
    assert_printed(np.concatenate([*c.output_means, *c.variances]), "63.43 97.97 46.94 2644 1978 1384")
    assert_printed(np.concatenate([f.xmean, f.ymean, f.xvar, f.yvar]), "63.43 97.97 46.94 2643.7 1978.4 1383.8")
    for covariances, correlations in (c.cross_covariances, c.value), (f.ccv.T, f.cc.T):
        assert_printed(
            covariances,
            """
        -20.51 70.71 65.02 38.14 216.6 135.6 246.8 100.4 142.1 45.0 50.70 -11.81 72.68 32.69 217.9 -40.1 355.8
        -152.6 579.7 -213.0 821.6 -104.8 810.1 55.2 628.4 84.8 438.3 76.0 238.8 200.4 143.6 283.0 253.0 234.4
        479.5 223.0 724.9 124.5 925.0 -79.5 922.8 -279.3
        """,
        )
        assert_printed(
            correlations,
            """
        -0.01072 0.04274 0.03400 0.02305 0.1133 0.0819 0.1290 0.0607 0.07431 0.02718 0.02651 -0.00714 0.03800
        0.01976 0.1139 -0.0242 0.1860 -0.0923 0.3031 -0.1287 0.4296 -0.0633 0.4236 0.0333 0.3285 0.0512 0.2291
        0.0459 0.1248 0.1211 0.0751 0.1710 0.1323 0.1417 0.2507 0.1348 0.3790 0.0752 0.4836 -0.0481 0.4825
        -0.1688
        """,
        )


@pytest.mark.printed("imsls.lack_of_fit", 1)
@pytest.mark.printed("imsls.fortran.LOFCF", 1)
@pytest.mark.filterwarnings("ignore::imsls.ErratumWarning")
def test_lack_of_fit():
    """The example's residuals are those at the estimates that NSLSE's page prints."""
    model = Parameters(53.9187279, operator([1.3925704, -0.7329484]), operator([-0.1375125]))
    residuals = backcast_residuals(sunspots(), model, Backcasting(10, 0.37, doubled=True))
    cf = imsls.autocorrelation(residuals, 10).value
    assert_printed(imsls.lack_of_fit(100, cf, 10, 4), "14.572 0.9761")
    found = fortran.LOFCF(100, 1, 10, cf, 4)
    assert_printed([found.q, found.pvalue], "14.572 0.9761")
    assert fortran.LOFCF(108, 1, 10, cf, 4).q == pytest.approx(acorr_ljungbox(residuals, [10]).lb_stat[10])
