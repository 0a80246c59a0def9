"""The examples of the field designs. All were printed in single precision."""

import numpy as np
import pytest

import imsls
from legacy_tests.digits import assert_printed, numbers
from legacy_tests.printed.anova_examples import BALANCED_LATTICE, FIELD, REPEATED_LATTICE, grid

pytestmark = pytest.mark.filterwarnings("ignore::imsls.ErratumWarning")

CELLS = "23.83 30.77 28.10 28.87 34.20 43.30 38.90 43.00"
FIRST_BLOCK = numbers("""4.42725419998168950 2.12795543670654300 2.55254390835762020 1.21479606628417970
    2.47588264942169190 5.01306104660034180 4.73502767086029050 4.58392113447189330 5.01421167794615030
    4.11972457170486450 6.51671624183654790 4.73365202546119690""")


def assert_table(table, printed):
    """The page leaves NaN blank."""
    assert_printed(table[~np.isnan(table)], printed)


def lsd(means, error, df):
    return imsls.multiple_comparisons(np.ravel(means), df, error / np.sqrt(2), lsd=True, alpha=0.05)


@pytest.mark.printed("imsls.crd_factorial", 1, differs="The original's search stopped 0.002 short of the minimum.")
def test_crd_factorial():
    y, model = FIRST_BLOCK.copy(), grid(1, 3, 2, 2).T
    y[8] = np.nan
    fit = imsls.crd_factorial(1, [3, 2, 2, 1], model, y)
    table = numbers("""-1 2 13.060 6.530 7.843 0.245 -1 1 0.107 0.107 0.129 0.780 -1 1 1.301 1.301 1.563 0.429
        -2 2 3.768 1.884 2.263 0.425 -2 2 5.253 2.626 3.154 0.370 -2 1 0.560 0.560 0.672 0.563
        -4 1 1.665 1.665 nan nan -5 10 25.715 nan nan nan""").reshape(-1, 6)
    np.testing.assert_allclose(fit.value, table, atol=0.006)
    assert fit.n_missing == 1
    assert fit.anova_row_labels == ("[1]", "[2]", "[3]", "[1]x[2]", "[1]x[3]", "[2]x[3]", "Residual", "Total")
    errors = [*fit.factor_std_errors, *fit.two_way_std_errors, fit.treatment_std_error]
    printed = numbers("0.912459 1 0.745020 1 0.745020 1 1.290412 1 1.290412 1 1.053617 1 1.824919 1")
    np.testing.assert_allclose(np.ravel(errors), printed, atol=2e-6)
    assert fit.cv == pytest.approx(32.574, abs=0.002)

    y[8] = 5.037448
    theirs = imsls.crd_factorial(1, [3, 2, 2, 1], model, y)
    assert fit.value[-2, 2] < theirs.value[-2, 2]
    np.testing.assert_allclose(theirs.value[:, 2], table[:, 2], atol=5e-4)
    np.testing.assert_allclose(theirs.value[:-2, 4], table[:-2, 4], atol=5e-4)
    assert_printed(theirs.grand_mean, "3.961")
    assert_printed(theirs.factor_means, "2.580637 4.201973 5.101885 3.866888 4.056109 4.290812 3.632185", single=True)
    assert_printed(
        theirs.two_way_means,
        """3.277605 1.883670 3.744472 4.659474 4.578587 5.625184 3.489899 1.671376 3.605455 4.798491 5.777082 4.426688
        3.980195 3.753580 4.601429 3.510790""",
        single=True,
    )
    assert_printed(
        theirs.treatment_means,
        "4.427254 2.127955 2.552544 1.214796 2.475883 5.013061 4.735028 4.583921 5.037448 4.119725 6.516716 4.733652",
    )


@pytest.mark.printed("imsls.rcbd_factorial", 1, differs="A mean square of 0.06496 is printed as 0.07.")
def test_rcbd_factorial():
    second = numbers("""2.98526261840015650 4.36357164382934570 2.78596709668636320 2.68143519759178160
        4.69543695449829100 3.01919978857040410 nan 5.05780076980590820 3.61517095565795900 4.71947982907295230
        4.22036057710647580 4.68545144796371460""")
    y = np.append(FIRST_BLOCK, second)
    y[7] = np.nan
    table = imsls.rcbd_factorial(1, [3, 2, 2, 2], grid(1, 2, 3, 2, 2).T, y).value.copy()
    # It rounds to 0.07 from 0.065, well within what the search for missing plots moves in crd_factorial's example.
    assert table[7, 3] == pytest.approx(0.065, abs=5e-5)
    table[7, 3] = np.nan
    assert_table(
        table,
        """-1 1 0.01 0.01 -1 2 14.73 7.37 5.15 0.032 -1 1 0.24 0.24 0.17 0.692 -1 1 0.15 0.15 0.10 0.756
        -2 2 5.79 2.89 2.02 0.188 -2 2 1.02 0.51 0.36 0.709 -2 1 0.20 0.20 0.14 0.719 -3 2 0.13 0.05 0.956
        -4 9 12.88 1.43 -6 21 35.15""",
    )


@pytest.mark.printed(
    "imsls.latin_square", 1, differs="Single precision gave a standard error of 0.122202 for 0.1222008."
)
def test_latin_square():
    treatment, col = grid(4, 4)
    y = numbers("1.167 1.185 1.655 1.345 1.64 1.29 1.665 1.29 1.475 0.71 1.425 0.66 1.565 1.29 1.4 1.18")
    row = numbers("3 2 4 1 1 4 2 3 2 3 1 4 4 1 3 2")
    fit = imsls.latin_square(1, 4, row, col, treatment, y)
    assert_table(
        fit.value,
        """-1 -2 3 0.185 0.062 2.064 0.207 -3 3 0.589 0.196 6.579 0.025 -4 3 0.352 0.117 3.927 0.073 -5
        -6 6 0.179 0.030 -7 15 1.305""",
    )
    assert_printed([fit.grand_mean, fit.cv], "1.309 13.204")
    np.testing.assert_allclose(fit.std_errors, [0.122202, 6], atol=2e-6)
    dummies = np.hstack([np.eye(5)[codes.astype(int)] for codes in (row, col, treatment)])
    residuals = y - dummies @ np.linalg.lstsq(dummies, y, rcond=None)[0]
    assert fit.std_errors[0] ** 2 == pytest.approx(residuals @ residuals / 12, rel=1e-12)
    assert_printed(fit.treatment_means, "1.338000 1.471250 1.067500 1.358750")
    assert_printed(lsd(fit.treatment_means, *fit.std_errors), "3 3 0")


@pytest.mark.printed("imsls.lattice", 1, differs="Single precision moved the sums of squares by up to 0.54.")
def test_balanced_lattice():
    fit = imsls.lattice(1, 5, 20, 16, *BALANCED_LATTICE)
    assert_table(fit.value[:, [0, 1, 4, 5]], "-1 -2 4 -3 15 4.12 0.000 -4 15 4.21 0.000 -5 15 -6 45 -7 79")
    # The page's sums lie near multiples of 1/4, the spacing of binary32 at the correction for the mean.
    np.testing.assert_allclose(
        fit.value[1:, 2], numbers("6524.38 27297.13 21271.29 11339.28 15173.09 60333.88"), atol=0.54
    )
    np.testing.assert_allclose(fit.value[1:6, 3], numbers("1631.10 1819.81 1418.09 755.95 337.18"), atol=0.04)
    treatment, y = BALANCED_LATTICE[2:]
    totals = np.bincount(treatment.astype(int), y)
    assert fit.value[2, 2] == pytest.approx((16 * totals @ totals - y.sum() ** 2) / 80, rel=1e-13)
    assert_printed([fit.grand_mean, fit.cv], "171.450 10.710")
    means = """166.453323 160.752731 183.628906 175.629776 162.680649 167.671661 168.382111 176.573090 162.692841
        118.519737 189.061508 190.460724 169.451370 197.082703 185.355988 168.802887"""
    np.testing.assert_allclose(fit.treatment_means, numbers(means), atol=4e-4)
    np.testing.assert_allclose(fit.std_errors[2:], [13.221801, 45], atol=2e-4)
    # The scan has slipped the stars of treatment 13 onto a line of their own.
    assert_printed(lsd(fit.treatment_means, *fit.std_errors[2:]), "0 12 12 0 11 0 0 0 0 7 0 0 0 0 0")


@pytest.mark.printed("imsls.lattice", 2, differs="Single precision gave 202.93 and 27.54 for 202.924 and 27.54503.")
def test_repeated_lattice():
    fit = imsls.lattice(2, 2, 10, 25, *REPEATED_LATTICE, locations=np.repeat([1, 2], 50))
    assert fit.n_missing == 1
    both = """-1 1 12.19 12.19 0.25 0.622 -2 2 203.99 101.99 7.44 0.001 -3 24 795.46 33.14 0.02 1.000
        -4 24 951.20 39.63 2.89 0.006 -5 16 770.50 48.16 3.51 0.000 -6 55 753.81 13.71 -7 98 2535.95"""
    first = """-1 -2 1 203.67 203.67 -3 24 567.13 23.63 0.78 0.721 -4 24 661.08 27.54 2.04 0.078 -5 8 490.51 61.31
        -6 15 202.93 13.53 -7 48 1464.24"""
    second = """-1 -2 1 0.32 0.32 -3 24 622.52 25.94 1.43 0.196 -4 24 707.51 29.48 2.83 0.018 -5 8 269.76 33.72
        -6 16 166.92 10.43 -7 49 1059.52"""
    assert_table(fit.value, both)
    assert_table(fit.location_anova_table[1], second)
    table = fit.location_anova_table[0]
    # Half the last place, and two units of binary32 at the correction for the mean, about 9300.
    np.testing.assert_allclose(table[~np.isnan(table)], numbers(first), atol=0.005 + 2 * 2.0**-10)
    assert_printed([fit.grand_mean, fit.cv], "14.011 26.423")
    means = """17.1507 19.2200 11.1261 14.6230 12.6543 11.8133 11.9045 11.3106 9.5576 11.5889 22.1321 12.7233 13.1293
        17.8763 18.6576 14.6568 11.4980 13.1540 5.4010 12.9323 15.4108 17.0020 13.9081 17.6550 13.1864"""
    assert_printed(fit.treatment_means, means, single=True)
    assert_printed(fit.std_errors[2:], "4.617277 55", single=True)
    assert_printed(lsd(fit.treatment_means, *fit.std_errors[2:]), "16 22 22 0 0 0 0 0 0 0 15" + " 0" * 13)


@pytest.mark.printed("imsls.split_plot", 1)
def test_split_plot():
    fit = imsls.split_plot(1, 2, 4, *grid(3, 2, 4), FIELD)
    assert_table(
        fit.value,
        """-1 -2 2 1310.28 655.14 30.82 0.031 -3 1 858.01 858.01 40.37 0.024 -4 -5 2 42.51 21.26 2.03 0.173
        -6 3 227.73 75.91 7.26 0.005 -7 -8 3 13.40 4.47 0.43 0.737 -9 -10 12 125.39 10.45 -11 23 2577.33""",
    )
    assert_printed(fit.grand_mean, "33.870834", single=True)
    assert_printed(fit.treatment_means, CELLS)
    assert_printed([*fit.whole_plot_means, *fit.split_plot_means], "27.89 39.85 29.02 37.03 33.50 35.93")


@pytest.mark.printed("imsls.split_split_plot", 1)
def test_split_split_plot():
    fit = imsls.split_split_plot(1, 2, 2, 2, *grid(3, 2, 2, 2), FIELD)
    assert_table(
        fit.value,
        """-1 -2 2 1310.28 655.14 30.82 0.031 -3 1 858.01 858.01 40.37 0.024 -4 -5 2 42.51 21.26 0.86 0.490
        -6 1 17.17 17.17 0.69 0.452 -7 -8 1 1.55 1.55 0.06 0.815 -9 -10 4 99.32 24.83 7.62 0.008
        -11 1 163.80 163.80 50.27 0.000 -12 -13 1 11.34 11.34 3.48 0.099 -14 -15 1 46.76 46.76 14.35 0.005 -16
        -17 1 0.51 0.51 0.16 0.703 -18 -19 8 26.07 3.26 -20 23 2577.33""",
    )
    assert_printed([fit.grand_mean, *fit.cv], "33.871 13.612 14.712 5.329")
    assert_printed(
        fit.treatment_means[1:], "30.766668 28.100000 28.866669 34.200001 43.299999 38.899998 43.000000", single=True
    )
    whole, split, _, treatments = fit.std_errors.reshape(2, -1).T
    assert_printed([treatments, whole, split], "1.473846 8.000000 2.661792 2.000000 2.876944 4.000000", single=True)
    assert_printed([*fit.whole_plot_means, *fit.split_plot_means], "27.89 39.85 33.03 34.72")
    assert_printed(lsd(fit.treatment_means, *treatments), "0 3 0 0 0 0 2")
    assert_printed([lsd(fit.whole_plot_means, *whole), lsd(fit.split_plot_means, *split)], "0 2")


@pytest.mark.printed("imsls.strip_plot", 1)
def test_strip_plot():
    fit = imsls.strip_plot(1, 2, 4, *grid(3, 2, 4), FIELD)
    assert_table(
        fit.value,
        """-1 -2 2 1310.28 655.14 19.89 0.009 -3 1 858.01 858.01 40.37 0.024 -4 -5 2 42.51 21.26 4.62 0.061
        -6 3 227.73 75.91 4.66 0.052 -7 -8 6 97.76 16.29 3.54 0.075 -9 3 13.40 4.47 0.97 0.466 -10
        -11 6 27.63 4.60 -12 23 2577.33""",
    )
    assert_printed(fit.grand_mean, "33.870834", single=True)
    assert_printed(fit.treatment_means, CELLS)
    assert_printed(
        fit.std_errors,
        "1.882171 2.330465 2.417643 2.639322 3.121075 2.000000 6.000000 4.772558 9.140633 8.405353",
        single=True,
    )
    assert_printed([*fit.strip_plot_a_means, *fit.strip_plot_b_means], "27.89 39.85 29.02 37.03 33.50 35.93")
    assert_printed(lsd(fit.strip_plot_a_means, *fit.std_errors[[0, 5]]), "0")
    assert_printed(lsd(fit.strip_plot_b_means, *fit.std_errors[[1, 6]]), "2 3 0")


@pytest.mark.printed("imsls.strip_split_plot", 1)
def test_strip_split_plot():
    fit = imsls.strip_split_plot(1, 2, 2, 2, *grid(3, 2, 2, 2), FIELD)
    assert_table(
        fit.value,
        """-1 -2 2 1310.28 655.14 14.53 0.061 -3 1 858.01 858.01 40.37 0.024 -4 -5 2 42.51 21.26 1.48 0.385
        -6 1 163.80 163.80 41.22 0.003 -7 1 11.34 11.34 2.85 0.166 -8 -9 4 15.90 3.97 1.56 0.338 -10
        -11 1 17.17 17.17 0.47 0.565 -12 -13 2 73.51 36.75 2.85 0.260 -14 1 1.55 1.55 0.12 0.762 -15
        -16 2 25.82 12.91 5.08 0.080 -17 1 46.76 46.76 18.39 0.013 -18 1 0.51 0.51 0.20 0.677 -19 -20
        -21 4 10.17 2.54 -22 23 2577.33""",
    )
    assert_printed([fit.grand_mean, *fit.cv], "33.870834 13.6116 17.8986 5.8854", single=True)
    errors = fit.std_errors.reshape(2, -1).T
    comparisons = [
        (
            fit.treatment_means,
            9,
            "23.833334 30.766668 28.100000 28.866669 34.200001 43.299999 38.899998 43.000000 1.302029 4",
            "0 3 0 2 0 0 2",
        ),
        (fit.strip_plot_a_means, 0, "27.891665 39.849998 1.882171 2", "0"),
        (fit.strip_plot_b_means, 1, "33.025002 34.716667 2.474972 2", "2"),
        (fit.split_plot_means, 2, "31.258331 36.483334 0.813813 4", "0"),
        (fit.strip_plot_a_split_plot_means, 3, "25.966667 29.816668 36.549999 43.149998 1.150906 4", "0 0 0"),
        (fit.strip_plot_ab_means, 4, "27.299997 28.483335 38.750000 40.949997 2.074280 2", "2 0 2"),
        (fit.strip_plot_b_split_plot_means, 5, "29.016668 37.033333 33.500000 35.933334 0.920673 4", "0 2 2"),
    ]
    for means, i, printed, groups in comparisons:
        assert_printed(np.append(means, errors[i]), printed, single=True)
        assert_printed(lsd(means, *errors[i]), groups)
