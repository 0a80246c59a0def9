"""The manuals' examples of the Kalman filter, GARCH and Bayesian seasonal adjustment."""

import math

import numpy as np
import pytest
from scipy.linalg import toeplitz
from scipy.optimize import minimize_scalar

import imsls
from imsls import fortran
from legacy_tests.digits import assert_printed

# Unemployed women over 20 in the United States, 1991 to 2001, from the Bureau of Labor Statistics.
UNEMPLOYMENT = """
    2968 3009 2962 2774 3040 3165 3104 3313 3178 3142 3129 3107
    3397 3447 3328 3229 3286 3577 3799 3867 3655 3360 3310 3369
    3643 3419 3108 3118 3146 3385 3458 3468 3330 3244 3135 3005
    3462 3272 3275 2938 2894 3106 3150 3289 3136 2829 2776 2467
    2944 2787 2749 2762 2578 2900 3100 3102 2934 2864 2652 2456
    3088 2774 2701 2555 2677 2741 3052 2966 2772 2723 2705 2640
    2898 2788 2718 2406 2520 2645 2708 2811 2666 2380 2292 2187
    2750 2595 2554 2213 2218 2449 2532 2639 2449 2326 2302 2065
    2447 2398 2381 2250 2086 2397 2573 2475 2299 2054 2127 1935
    2425 2245 2298 2005 2208 2379 2459 2539 2182 1959 2012 1834
    2404 2329 2285 2175 2245 2492 2636 2892 2784 2771 2878 2856
"""


def c_stage(state, update=None, t=None, q=None):
    return imsls.kalman(*state, update=update, t=t, q=q)


def fortran_stage(state, update=([], [], []), t=None, q=None):
    return fortran.KALMN(*update, *state, it=int(t is None), t=t, iq=int(q is None), q=q)


def carried(stage):
    return stage.b, stage.covb, stage.n, stage.ss, stage.alndet


@pytest.mark.parametrize(
    "step",
    [
        pytest.param(c_stage, marks=pytest.mark.printed("imsls.kalman", 1)),
        pytest.param(fortran_stage, marks=pytest.mark.printed("imsls.fortran.KALMN", 1)),
    ],
)
def test_harveys_random_walk(step):
    state, table = ([4.0], [[16.0]], 0, 0.0, 0.0), []
    for y in 4.4, 4.0, 3.5, 4.6:
        updated = step(state, ([y], [[1.0]], [[1.0]]))
        state = carried(step(carried(updated), t=[[1.0]], q=[[4.0]]))
        table += [np.ravel(x)[0] for row in (carried(updated), state) for x in (*row, updated.v, updated.covv)]
    assert_printed(
        table,
        """
        4.376 0.941 1 0.009 2.833  0.400 17.000
        4.376 4.941 1 0.009 2.833  0.400 17.000
        4.063 0.832 2 0.033 4.615 -0.376  5.941
        4.063 4.832 2 0.033 4.615 -0.376  5.941
        3.597 0.829 3 0.088 6.378 -0.563  5.832
        3.597 4.829 3 0.088 6.378 -0.563  5.832
        4.428 0.828 4 0.260 8.141  1.003  5.829
        4.428 4.828 4 0.260 8.141  1.003  5.829
        """,
    )


def filtered_deviance(step, series, theta):
    q = np.outer([1, -theta], [1, -theta])
    state = [0, 0], q + np.diag([theta**2, 0]), 0, 0.0, 0.0
    for y in series:
        state = carried(step(state, ([y], [[1, 0]], [[0]]), [[0, 1], [0, 0]], q))
    _, _, n, ss, alndet = state
    return n * math.log(ss / n) + alndet


def direct_deviance(series, theta):
    covariances = toeplitz(np.pad([1 + theta**2, -theta], (0, len(series) - 2)))
    squares = series @ np.linalg.solve(covariances, series)
    return len(series) * math.log(squares / len(series)) + np.linalg.slogdet(covariances)[1]


STOPPED = "The page prints where another library's single-precision search stopped, just short of the minimum."


@pytest.mark.parametrize(
    ("step", "printed"),
    [
        pytest.param(c_stage, "0.453256", marks=pytest.mark.printed("imsls.kalman", 2, differs=STOPPED)),
        pytest.param(fortran_stage, "0.452944", marks=pytest.mark.printed("imsls.fortran.KALMN", 2, differs=STOPPED)),
    ],
)
def test_likelihood_of_a_moving_average(step, printed):
    with imsls.stream(123457):
        if step is c_stage:
            series = imsls.random_arma(200, [], [0.5], accept_reject_method=True).value
        else:
            series = fortran.RNARM(0.0, [], [], [0.5], [1], 0, 1.0, None, [], nw=200).w
    best = minimize_scalar(lambda theta: filtered_deviance(step, series, theta), bounds=(0.3, 0.6))
    assert best.x == pytest.approx(float(printed), abs=4e-4 if step is c_stage else 1e-5)
    assert best.fun == pytest.approx(direct_deviance(series, best.x), abs=1e-9)
    assert 0 <= direct_deviance(series, float(printed)) - best.fun < 1e-4


def simulated_garch():
    """The examples' series. Both programs hold its parameters in single precision."""
    constant, arch, first, second = np.float32([1.3, 0.2, 0.3, 0.4]).tolist()
    with imsls.stream(182198625):
        z = imsls.random_normal(2000)
    y, variances = list(z[:2] * constant), [constant / (1 - arch - first - second)] * 2
    for shock in z[2:]:
        variances.append(constant + arch * y[-1] ** 2 + first * variances[-1] + second * variances[-2])
        y.append(shock * math.sqrt(variances[-1]))
    return y[1000:]


@pytest.mark.printed("imsls.garch", 1, differs="The single-precision search stopped short of the maximum.")
def test_garch():
    fit = imsls.garch(2, 1, simulated_garch(), [1.0, 0.1, 0.2, 0.3])
    assert fit.value == pytest.approx([float(x) for x in ("1.6480", "0.2427", "0.3175", "0.3335")], abs=0.044)
    assert 0 < fit.a - float("-2707.0903") < 0.018
    assert 0 < float("5422.1807") - fit.aic < 0.036


@pytest.mark.printed(
    "imsls.fortran.GARCH",
    1,
    differs="Sixteen digits of a search's end are printed, and the estimates agree to 2e-5. The log-likelihood differs "
    "by 9e-9 of itself, as one single-precision constant could cause: pi as 3.1415926 would give 99% of it.",
)
def test_fortran_garch():
    fit = fortran.GARCH(simulated_garch(), 2, 1, [1.0, 0.1, 0.2, 0.3])
    printed = "1.6915576416511892", "0.24499571998823416", "0.3372325349834042", "0.3095905689822821"
    assert fit.x == pytest.approx([float(x) for x in printed], abs=2e-5)
    assert fit.a == pytest.approx(float("-2707.072433499691"), abs=3e-5)
    assert fit.aic == pytest.approx(float("5422.144866999382"), abs=6e-5)
    assert fit.a - 500 * math.log(float(np.float32(3.1415926)) / math.pi) == pytest.approx(-2707.072433499691, abs=4e-7)


@pytest.mark.printed("imsls.fortran.BAY_SEA", 1)
def test_bay_sea():
    fit = fortran.BAY_SEA([float(x) for x in UNEMPLOYMENT.split()], iorder=2, isorder=1, nfocast=12)
    assert_printed(fit.abic, "1297.6403", single=True)
    assert_printed(
        fit.trend,
        """
        2879.8 2918.2 2955.1 2990.0 3022.7 3052.8 3082.8 3116.2 3153.4 3193.8 3235.6 3277.6
        3318.9 3359.9 3399.1 3436.1 3469.0 3496.1 3514.5 3521.9 3517.8 3503.7 3482.4 3455.2
        3422.6 3387.8 3355.5 3329.5 3309.6 3294.8 3283.8 3276.0 3270.3 3264.8 3256.8 3245.3
        3228.7 3206.0 3177.0 3142.1 3103.9 3064.8 3025.7 2987.3 2949.0 2911.3 2876.6 2847.6
        2827.3 2815.8 2812.4 2814.7 2819.3 2825.5 2830.9 2833.2 2831.7 2826.1 2816.6 2805.9
        2795.7 2785.6 2777.9 2773.2 2771.3 2771.0 2772.4 2773.6 2774.7 2774.5 2770.4 2760.2
        2743.1 2720.6 2694.2 2665.2 2636.0 2607.4 2580.8 2557.2 2536.3 2518.0 2503.0 2491.5
        2481.3 2469.7 2455.4 2439.0 2422.8 2408.5 2396.8 2387.7 2380.3 2373.6 2366.6 2359.1
        2352.1 2345.6 2338.1 2328.3 2315.5 2301.4 2286.0 2269.8 2255.5 2244.6 2238.3 2235.6
        2235.9 2237.6 2239.3 2238.9 2235.2 2226.3 2212.8 2196.6 2181.3 2171.9 2172.1 2183.3
        2206.0 2239.0 2281.4 2333.1 2393.9 2464.7 2545.7 2636.7 2735.7 2840.4 2948.2 3057.2
        3166.1 3275.1 3384.1 3493.0 3602.0 3710.9 3819.9 3928.9 4037.8 4146.8 4255.8 4364.7
        """,
    )
    assert_printed(
        fit.seasonal,
        """
        162.9 51.4 -24.0 -191.0 -140.6 67.2 176.9 251.9 76.4 -79.5 -119.8 -235.7
        165.6 51.5 -23.9 -190.1 -143.3 66.6 180.1 253.0 77.2 -80.5 -120.7 -237.9
        169.3 50.5 -23.4 -189.1 -145.4 65.8 181.6 252.6 77.1 -80.1 -120.5 -243.0
        172.0 49.5 -18.8 -188.0 -147.4 64.4 183.0 253.3 77.3 -80.8 -120.2 -247.9
        173.8 48.6 -16.3 -186.6 -148.1 63.3 185.5 253.1 75.5 -81.5 -120.4 -250.5
        176.3 48.8 -13.0 -187.8 -147.1 62.2 186.6 252.8 73.3 -84.3 -119.7 -251.2
        176.4 50.0 -8.7 -188.5 -147.1 62.7 185.8 253.7 72.6 -87.6 -119.7 -254.2
        177.3 51.1 -4.9 -187.9 -147.9 63.6 186.1 254.4 70.7 -90.1 -118.1 -256.2
        176.4 51.0 -3.0 -186.6 -147.7 64.9 187.2 255.2 68.9 -93.4 -117.6 -257.5
        177.2 50.8 -1.9 -187.2 -145.7 65.6 186.4 256.8 67.3 -95.1 -117.3 -258.1
        177.6 51.6 -1.7 -186.5 -145.6 65.1 184.7 256.9 67.0 -94.6 -116.6 -257.1
        177.5 51.5 -1.8 -186.6 -145.7 65.0 184.7 256.9 67.0 -94.6 -116.6 -257.1
        """,
    )
    assert_printed(
        fit.comp,
        """
        -74.7 39.4 30.9 -25.0 157.8 45.0 -155.6 -55.0 -51.8 27.7 13.2 65.1
        -87.5 35.6 -47.2 -17.0 -39.7 14.3 104.4 92.1 60.0 -63.3 -51.7 151.7
        51.1 -19.3 -224.1 -22.5 -18.2 24.4 -7.4 -60.6 -17.4 59.3 -1.3 2.7
        61.2 16.5 116.8 -16.1 -62.6 -23.1 -58.6 48.4 109.6 -1.5 19.5 -132.8
        -57.1 -77.4 -47.1 133.9 -93.1 11.2 83.6 15.7 26.8 119.4 -44.3 -99.4
        116.0 -60.4 -63.9 -30.5 52.8 -92.1 93.0 -60.4 -76.0 32.8 54.3 131.0
        -21.5 17.3 32.5 -70.6 31.2 -25.1 -58.6 0.1 57.1 -50.3 -91.3 -50.3
        91.4 74.2 103.5 -38.0 -56.9 -23.2 -50.9 -3.1 -2.1 42.5 53.5 -37.9
        -81.5 1.5 45.9 108.3 -81.9 30.7 99.9 -49.9 -25.3 -97.1 6.3 -43.1
        11.9 -43.5 60.5 -46.7 118.5 87.1 59.9 85.6 -66.6 -117.8 -42.7 -91.2
        20.4 38.4 5.3 28.5 -3.3 -37.7 -94.4 -1.6 -18.7 25.3 46.4 56.0
        """,
    )
