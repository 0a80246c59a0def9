"""The printed examples of the chapter on categorical data."""

import numpy as np
import pytest
from scipy import stats

import imsls
from legacy_tests.digits import assert_printed

pytestmark = pytest.mark.filterwarnings("ignore::legacy_core.errata.ErratumWarning")

VISION = [[821, 112, 85, 35], [116, 494, 145, 27], [72, 151, 583, 87], [43, 34, 106, 331]]
SPARSE = [[20, 20, 0, 0, 0], [10, 10, 2, 2, 1], [20, 20, 0, 0, 0]]
BEETLES = np.array([
    [1.690, 6, 59], [1.724, 13, 60], [1.755, 18, 62], [1.784, 28, 56],
    [1.811, 52, 63], [1.836, 53, 59], [1.861, 61, 62], [1.883, 60, 60],
])  # fmt: skip


@pytest.mark.printed("imsls.contingency_table", 1)
def test_vision_p_value():
    assert_printed(imsls.contingency_table(VISION).value, "0.000000")


@pytest.mark.printed(
    "imsls.contingency_table",
    2,
    differs="In the scrambled table, tau c's error under independence reads 0.0123, where its own z gives "
    "0.01206; and the error of the columns' Goodman and Kruskal tau reads 0.0122, where the "
    "delta method gives 0.01231. That column has lost an entry. A slip, such as the other direction's divisor, would "
    "give 0.01224, but one digit cannot identify it.",
)
def test_vision_statistics():
    found = imsls.contingency_table(VISION)
    assert_printed([*found.chi_squared, *found.lrt], "9 3304.3682 0.0000 9 2781.0188 0.0000", single=True)
    assert_printed(
        found.expected,
        """341.69 256.92 298.49 155.90 1053.00 253.75 190.80 221.67 115.78 782.00 289.77 217.88 253.14 132.21 893.00
        166.79 125.41 145.70 76.10 514.00 1052.00 791.00 919.00 480.00 3242.00""",
    )
    assert_printed(
        found.contributions,
        """672.36 81.74 152.70 93.76 1000.56 74.78 481.84 26.52 68.08 651.21 163.66 20.53 429.85 15.46 629.50
        91.87 66.63 10.82 853.78 1023.10 1002.68 650.73 619.88 1031.08 3304.37""",
    )
    assert_printed(found.chi_squared_stats, "9.0028 4.2402 1.0096 0.7105 0.5829")
    assert_printed(
        np.delete(found.statistics[:7], 12),
        """0.7757 0.0123 0.0149 52.1897 0.0000 0.6429 0.0122 0.0123 52.1897 0.0000 0.6293 0.0121 52.1897 0.0000
        0.6418 0.0122 0.0123 52.1897 0.0000 0.6439 0.0122 0.0123 52.1897 0.0000 0.6926 0.0128 0.0172 40.2669 0.0000
        0.6939 0.0127 0.0127 54.6614 0.0000""",
        single=True,
    )
    assert_printed(found.statistics[7:17, 0], "0.3420 0.3430 0.3171 0.3178 0.3164 0.5373 0.5374 0.5372 0.5506 0.5636")
    assert_printed(
        found.statistics[[7, 9, 10, *range(12, 17)], 1], "0.0123 0.0110 0.0110 0.0124 0.0126 0.0126 0.0136 0.0127"
    )
    assert found.statistics[2, 2] == pytest.approx(0.6293 / 52.1897, rel=1e-4)
    assert found.statistics[8, 1] == pytest.approx(0.0122, abs=1.2e-4)
    assert_printed(
        found.statistics[17:],
        """nan nan nan nan nan 1561.4861 3.0000 nan nan 0.0000 1563.0300 3.0000 nan nan 0.0000
        0.5744 0.0111 0.0106 54.3583 0.0000 4.7625 6.0000 nan nan 0.5746 0.9487 1.0000 nan 0.3459 0.3301""",
        single=True,
    )


@pytest.mark.printed("imsls.exact_enumeration", 1)
def test_two_by_two():
    assert_printed(imsls.exact_enumeration([[8, 12], [8, 2]]).value, "0.0577")


@pytest.mark.printed(
    "imsls.exact_network", 1, differs="The page prints one exact p-value as 0.0598 and as 0.0597; it is 0.05973."
)
def test_four_methods():
    with pytest.warns(imsls.ImslWarning):
        assert_printed(imsls.contingency_table(SPARSE).value, "0.0323")
    assert_printed(imsls.exact_network(SPARSE).value, "0.0601")
    assert_printed(imsls.exact_enumeration(SPARSE).value, "0.0597")
    assert_printed(imsls.exact_network(SPARSE, no_approximation=True).value, "0.0597")


@pytest.mark.printed("imsls.exact_network", 2)
def test_attempts():
    with pytest.warns(imsls.ImslWarning, match="IMSLS_HASH_TABLE_ERROR_2"):
        found = [imsls.exact_network(SPARSE, no_approximation=True, workspace=(k, 30 * k, 10)) for k in (1000, 100, 10)]
    assert_printed([result.workspace for result in found], "1 1 2")


@pytest.mark.printed(
    "imsls.categorical_glm",
    1,
    differs="The printed log-log fit is short of the maximum by 3e-6 of the log-likelihood, within the page's stopping "
    "rule of 1e-5. Its slope is 0.015 too low.",
)
def test_beetles():
    logit, probit, log_log = (imsls.categorical_glm(0, 1, m, BEETLES, x_col_dist_parameter=2) for m in (3, 4, 5))
    assert_printed(logit.coef_stat, "-60.7568 5.2093 -11.6632 0.0000 34.2985 2.9164 11.7607 0.0000", single=True)
    assert_printed(probit.coef_stat, "-34.9441 2.6527 -13.1732 0.0000 19.7367 1.4852 13.2888 0.0000", single=True)
    assert_printed([logit.criterion, probit.criterion], "-18.778187 -18.232355", single=True)
    dose, deaths, exposed = BEETLES.T
    at_printed = stats.binom.logpmf(deaths, exposed, stats.gumbel_l.cdf(-39.6133 + 22.0685 * dose)).sum()
    assert log_log.criterion > max(at_printed, -14.807850)
    assert at_printed == pytest.approx(log_log.criterion, rel=1e-5)
    printed = [[-39.6133, 3.2428, -12.2156, 0], [22.0685, 1.8047, 12.2284, 0]]
    np.testing.assert_allclose(log_log.coef_stat, printed, rtol=4e-3, atol=5e-5)


@pytest.mark.printed("imsls.categorical_glm", 2)
def test_heart_valves():
    x = [[4, 1259, 0, 0], [1, 2082, 0, 1], [7, 1417, 1, 0], [9, 1647, 1, 1]]
    found = imsls.categorical_glm(2, 0, 0, x, x_col_variables=([2, 3], [-1], 0), x_col_dist_parameter=1)
    assert_printed(
        found.coef_stat, "-5.4210 0.3921 -13.8246 0.0000 -1.2209 0.5138 -2.3763 0.0177 0.3299 0.4382 0.7528 0.4517"
    )
