"""The printed examples of the discrete, tabulated and multivariate generators, processes and samples."""

import math

import numpy as np
import pytest

import imsls
from imsls import fortran
from legacy_tests.digits import assert_printed

PROBABILITIES = [0.05, 0.45, 0.31, 0.04, 0.15]
CUMULATIVE = [0.05, 0.5, 0.81, 0.85, 1.0]
COVARIANCES = [[0.5, 0.375], [0.375, 0.5]]
AR, MA, START = [0.5, 0.25, 0.125], [-0.5, -0.25], [0.1, 0.05, 0.0375]
EIGENVALUES = [0.4, 0.8, 1.2, 1.6]


@pytest.fixture(autouse=True)
def seeded():
    with imsls.stream(123457):
        yield


def binomial(ix):
    return imsls.binomial_pdf(ix, 20, 0.5)


def rate(t):
    return 0.6342 * math.exp(0.001427 * t)


def beta_table(set_up):
    with pytest.warns(imsls.ImslWarning, match=r"0\.000000e\+00 to 9\.99408.e-01") as caught:
        table = set_up(lambda x: imsls.beta_cdf(x, 3, 2), 0, np.arange(100) / 100)
    assert_printed(imsls.beta_cdf(table[-1, 0], 3, 2), "9.994079E-01", single=True)
    assert caught[0].message.code in (1, "ENDS_ADJUSTED")
    return table


def binomial_by_table():
    table = imsls.discrete_table_setup(binomial, 1e-5, 12, 0)
    return imsls.random_general_discrete(5, table.imin, table.nmass, table.value, table=True).value


def fortran_by_table(table):
    return fortran.RNGDT(table.imin, table.nmass, table.cumpr, nr=5)


def small_table():
    return fortran.RNGDS(None, 1e-5, 4, 1, nmass=5, cumpr=CUMULATIVE, iopt=1)


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        pytest.param(
            lambda: imsls.random_binomial(5, 20, 0.5),
            "14 9 12 10 12",
            marks=pytest.mark.printed("imsls.random_binomial", 1),
            id="random_binomial-1",
        ),
        pytest.param(
            lambda: fortran.RNBIN(20, 0.5, nr=5),
            "14 9 12 10 12",
            marks=pytest.mark.printed("imsls.fortran.RNBIN", 1),
            id="RNBIN-1",
        ),
        pytest.param(
            lambda: imsls.random_geometric(5, 0.3),
            "1 4 1 2 1",
            marks=pytest.mark.printed("imsls.random_geometric", 1),
            id="random_geometric-1",
        ),
        pytest.param(
            lambda: fortran.RNGEO(0.3, nr=5),
            "1 4 1 2 1",
            marks=pytest.mark.printed("imsls.fortran.RNGEO", 1),
            id="RNGEO-1",
        ),
        pytest.param(
            lambda: imsls.random_hypergeometric(5, 4, 12, 20),
            "4 2 3 3 3",
            marks=pytest.mark.printed("imsls.random_hypergeometric", 1),
            id="random_hypergeometric-1",
        ),
        pytest.param(
            lambda: fortran.RNHYP(4, 12, 20, nr=5),
            "4 2 3 3 3",
            marks=pytest.mark.printed("imsls.fortran.RNHYP", 1),
            id="RNHYP-1",
        ),
        pytest.param(
            lambda: imsls.random_logarithmic(5, 0.3),
            "2 1 1 1 2",
            marks=pytest.mark.printed("imsls.random_logarithmic", 1),
            id="random_logarithmic-1",
        ),
        pytest.param(
            lambda: fortran.RNLGR(0.3, nr=5),
            "2 1 1 1 2",
            marks=pytest.mark.printed("imsls.fortran.RNLGR", 1),
            id="RNLGR-1",
        ),
        pytest.param(
            lambda: imsls.random_neg_binomial(5, 4.0, 0.3),
            "5 1 3 2 3",
            marks=pytest.mark.printed("imsls.random_neg_binomial", 1),
            id="random_neg_binomial-1",
        ),
        pytest.param(
            lambda: fortran.RNNBN(4.0, 0.3, nr=5),
            "5 1 3 2 3",
            marks=pytest.mark.printed("imsls.fortran.RNNBN", 1),
            id="RNNBN-1",
        ),
        pytest.param(
            lambda: imsls.random_poisson(5, 0.5),
            "2 0 1 0 1",
            marks=pytest.mark.printed("imsls.random_poisson", 1),
            id="random_poisson-1",
        ),
        pytest.param(
            lambda: fortran.RNPOI(0.5, nr=5),
            "2 0 1 0 1",
            marks=pytest.mark.printed("imsls.fortran.RNPOI", 1),
            id="RNPOI-1",
        ),
        pytest.param(
            lambda: imsls.random_uniform_discrete(5, 6),
            "6 2 5 4 6",
            marks=pytest.mark.printed("imsls.random_uniform_discrete", 1),
            id="random_uniform_discrete-1",
        ),
        pytest.param(
            lambda: fortran.RNUND(6, nr=5),
            "6 2 5 4 6",
            marks=pytest.mark.printed("imsls.fortran.RNUND", 1),
            id="RNUND-1",
        ),
        pytest.param(
            lambda: imsls.random_multinomial(5, 20, [0.1, 0.3, 0.6]),
            "5 4 11 3 6 11 3 3 14 5 5 10 4 5 11",
            marks=pytest.mark.printed("imsls.random_multinomial", 1),
            id="random_multinomial-1",
        ),
        pytest.param(
            lambda: fortran.RNMTN(20, [0.1, 0.3, 0.6], nr=5),
            "5 4 11 3 6 11 3 3 14 5 5 10 4 5 11",
            marks=pytest.mark.printed("imsls.fortran.RNMTN", 1),
            id="RNMTN-1",
        ),
        pytest.param(
            lambda: imsls.random_sphere(2, 3),
            "0.8893 0.2316 0.3944 0.1901 0.0396 -0.9810",
            marks=pytest.mark.printed("imsls.random_sphere", 1),
            id="random_sphere-1",
        ),
        pytest.param(
            lambda: fortran.RNSPH(nr=2, k=3),
            "0.8893 0.2316 0.3944 0.1901 0.0396 -0.9810",
            marks=pytest.mark.printed("imsls.fortran.RNSPH", 1),
            id="RNSPH-1",
        ),
        pytest.param(
            lambda: imsls.random_table_twoway([3, 5], [2, 4, 2]),
            "0 2 1 2 2 1",
            marks=pytest.mark.printed("imsls.random_table_twoway", 1),
            id="random_table_twoway-1",
        ),
        pytest.param(
            lambda: fortran.RNTAB([3, 5], [2, 4, 2]),
            "0 2 1 2 2 1",
            marks=pytest.mark.printed("imsls.fortran.RNTAB", 1),
            id="RNTAB-1",
        ),
        pytest.param(
            lambda: imsls.random_order_normal(15, 19, 20),
            "0.4056 0.4681 0.4697 0.9067 0.9362",
            marks=pytest.mark.printed("imsls.random_order_normal", 1),
            id="random_order_normal-1",
        ),
        pytest.param(
            lambda: fortran.RNNOS(15, 19, 20),
            "0.4056 0.4681 0.4697 0.9067 0.9362",
            marks=pytest.mark.printed("imsls.fortran.RNNOS", 1),
            id="RNNOS-1",
        ),
        pytest.param(
            lambda: imsls.random_order_uniform(15, 19, 20),
            "0.6575 0.6802 0.6807 0.8177 0.8254",
            marks=pytest.mark.printed("imsls.random_order_uniform", 1),
            id="random_order_uniform-1",
        ),
        pytest.param(
            lambda: fortran.RNUNO(15, 19, 20),
            "0.6575 0.6802 0.6807 0.8177 0.8254",
            marks=pytest.mark.printed("imsls.fortran.RNUNO", 1),
            id="RNUNO-1",
        ),
        pytest.param(
            lambda: imsls.random_permutation(10),
            "5 9 2 8 1 6 4 7 3 10",
            marks=pytest.mark.printed("imsls.random_permutation", 1),
            id="random_permutation-1",
        ),
        pytest.param(
            lambda: fortran.RNPER(k=10),
            "5 9 2 8 1 6 4 7 3 10",
            marks=pytest.mark.printed("imsls.fortran.RNPER", 1),
            id="RNPER-1",
        ),
        pytest.param(
            lambda: imsls.random_sample_indices(5, 100),
            "2 22 53 61 79",
            marks=pytest.mark.printed("imsls.random_sample_indices", 1),
            id="random_sample_indices-1",
        ),
        pytest.param(
            lambda: fortran.RNSRI(100, nsamp=5),
            "2 22 53 61 79",
            marks=pytest.mark.printed("imsls.fortran.RNSRI", 1),
            id="RNSRI-1",
        ),
        pytest.param(
            lambda: beta_table(imsls.continuous_table_setup)[:10, :2],
            "0.00 0.0000 0.01 0.0000 0.02 0.0000 0.03 0.0001 0.04 0.0002 0.05 0.0005 0.06 0.0008 "
            "0.07 0.0013 0.08 0.0019 0.09 0.0027",
            marks=pytest.mark.printed("imsls.continuous_table_setup", 1),
            id="continuous_table_setup-1",
        ),
        pytest.param(
            lambda: beta_table(fortran.RNGCS)[:10, :2],
            "0.00 0.0000 0.01 0.0000 0.02 0.0000 0.03 0.0001 0.04 0.0002 0.05 0.0005 0.06 0.0008 "
            "0.07 0.0013 0.08 0.0019 0.09 0.0027",
            marks=pytest.mark.printed("imsls.fortran.RNGCS", 1),
            id="RNGCS-1",
        ),
        pytest.param(
            lambda: imsls.random_general_continuous(5, beta_table(imsls.continuous_table_setup)),
            "0.9208 0.4641 0.7668 0.6536 0.8171",
            marks=pytest.mark.printed("imsls.random_general_continuous", 1),
            id="random_general_continuous-1",
        ),
        pytest.param(
            lambda: fortran.RNGCT(beta_table(fortran.RNGCS), nr=5),
            "0.9208 0.4641 0.7668 0.6536 0.8171",
            marks=pytest.mark.printed("imsls.fortran.RNGCT", 1),
            id="RNGCT-1",
        ),
        pytest.param(
            lambda: imsls.discrete_table_setup(None, 1e-5, 4, 1, 5, index_only=True, cumpr=CUMULATIVE).value,
            "0.05 0.50 0.81 0.85 1.00 3.00 1.00 2.00 5.00",
            marks=pytest.mark.printed("imsls.discrete_table_setup", 1),
            id="discrete_table_setup-1",
        ),
        pytest.param(
            lambda: small_table().cumpr,
            "0.05 0.50 0.81 0.85 1.00 3.00 1.00 2.00 5.00",
            marks=pytest.mark.printed("imsls.fortran.RNGDS", 1),
            id="RNGDS-1",
        ),
        pytest.param(
            binomial_by_table,
            "14 9 12 10 12",
            marks=pytest.mark.printed("imsls.random_general_discrete", 2),
            id="random_general_discrete-2",
        ),
        pytest.param(
            lambda: fortran.RNGDA(0, 0, binomial(np.arange(21)), nr=5).ir,
            "12 10 16 12 11",
            marks=pytest.mark.printed("imsls.fortran.RNGDA", 2),
            id="RNGDA-2",
        ),
        pytest.param(
            lambda: fortran_by_table(small_table()),
            "5 2 3 3 4",
            marks=pytest.mark.printed("imsls.fortran.RNGDT", 1),
            id="RNGDT-1",
        ),
        pytest.param(
            lambda: fortran_by_table(fortran.RNGDS(binomial, 1e-5, 12, 0)),
            "14 9 12 10 12",
            marks=pytest.mark.printed("imsls.fortran.RNGDT", 2),
            id="RNGDT-2",
        ),
        pytest.param(
            lambda: imsls.random_normal_multivariate(5, COVARIANCES),
            "1.451 1.246 0.766 -0.043 0.058 -0.669 0.903 0.463 -0.867 -0.933",
            marks=pytest.mark.printed("imsls.random_normal_multivariate", 1),
            id="random_normal_multivariate-1",
        ),
        pytest.param(
            lambda: fortran.RNMVN(np.linalg.cholesky(COVARIANCES).T, nr=5),
            "1.4507 1.2463 0.7660 -0.0429 0.0584 -0.6692 0.9035 0.4628 -0.8669 -0.9334",
            marks=pytest.mark.printed("imsls.fortran.RNMVN", 1),
            id="RNMVN-1",
        ),
        pytest.param(
            lambda: imsls.random_arma(5, AR, MA).value,
            "0.863 0.809 1.904 0.110 2.266",
            marks=pytest.mark.printed("imsls.random_arma", 1),
            id="random_arma-1",
        ),
        pytest.param(
            lambda: (
                imsls.random_arma(
                    5, AR, MA, accept_reject_method=True, initial_w=START, arma_constant=1, var_noise=0.1
                ).value
            ),
            "1.403 2.220 2.286 2.888 2.832",
            marks=pytest.mark.printed("imsls.random_arma", 2),
            id="random_arma-2",
        ),
        pytest.param(
            lambda: fortran.RNARM(1.0, AR, [1, 2, 3], MA, [1, 2], 0, 0.1, None, START, nw=5).w,
            "1.4033 2.2200 2.2864 2.8878 2.8322",
            marks=pytest.mark.printed("imsls.fortran.RNARM", 1),
            id="RNARM-1",
        ),
        pytest.param(
            lambda: fortran.RNNPP(0, 20, rate, 0.6342, 0.652561, 5),
            "0.0527 0.4080 0.2584 0.0198 0.1676",
            marks=pytest.mark.printed("imsls.fortran.RNNPP", 1),
            id="RNNPP-1",
        ),
    ],
)
def test_one_call(call, printed):
    assert_printed(call(), printed)


@pytest.mark.printed("imsls.random_general_discrete", 1)
def test_alias_method():
    first = imsls.random_general_discrete(5, 1, 5, PROBABILITIES)
    second = imsls.random_general_discrete(5, 1, 5, PROBABILITIES, set_index_vectors=first.get_index_vectors)
    assert_printed([first.value, second.value], "3 2 2 3 5 1 3 4 5 3")


@pytest.mark.printed("imsls.fortran.RNGDA", 1)
def test_fortran_alias_method():
    first = fortran.RNGDA(0, 1, PROBABILITIES, nr=5)
    assert_printed([first.ir, fortran.RNGDA(1, 1, None, iwk=first.iwk, wk=first.wk, nr=5).ir], "3 2 2 3 5 1 3 4 5 3")


@pytest.mark.printed("imsls.discrete_table_setup", 2)
def test_binomial_table():
    table = imsls.discrete_table_setup(binomial, 1e-5, 12, 0, 21)
    assert_printed([table.imin, table.nmass], "1 19")
    assert_printed(
        table.value,
        """0.0000191 0.0002003 0.0012875 0.0059080 0.0206938 0.0576583 0.1315873 0.2517219 0.4119013 0.5880987
        0.7482781 0.8684127 0.9423417 0.9793062 0.9940920 0.9987125 0.9997997 0.9999809 1.0000000
        11 1 7 8 9 9 10 11 11 12 13 19""",
    )


@pytest.mark.printed("imsls.fortran.RNGDS", 2)
def test_fortran_binomial_table():
    table = fortran.RNGDS(binomial, 1e-5, 12, 0)
    assert_printed(
        [table.imin, table.nmass, *table.cumpr],
        """1 19 0.0000 0.0002 0.0013 0.0059 0.0207 0.0577 0.1316 0.2517 0.4119 0.5881 0.7483 0.8684 0.9423 0.9793 0.9941
        0.9987 0.9998 1.0000 1.0000 11 1 7 8 9 9 10 11 11 12 13 19""",
    )


@pytest.mark.printed("imsls.random_orthogonal_matrix", 1)
@pytest.mark.printed("imsls.fortran.RNCOR", 1)
def test_orthogonal_and_correlation_matrices():
    a = imsls.random_orthogonal_matrix(4)
    with imsls.stream(123457):
        assert (fortran.RNCOR(n=4).a == a).all()
    assert_printed(
        a,
        """-0.8804 -0.2417 0.4065 -0.0351 0.3088 -0.3002 0.5520 0.7141
        -0.3500 0.5256 -0.3874 0.6717 -0.0841 -0.7584 -0.6165 0.1941""",
    )
    assert_printed(a.T @ a, "1.0000 0.0000 0.0000 0.0000 0.0000 " * 3 + "1.0000")
    assert_printed(
        imsls.random_orthogonal_matrix(4, eigenvalues=EIGENVALUES, a_matrix=a),
        "1.000 -0.236 -0.326 -0.110 -0.236 1.000 0.191 -0.017 -0.326 0.191 1.000 -0.435 -0.110 -0.017 -0.435 1.000",
    )
    correlations = fortran.RNCOR(a, iopt=2, ev=EIGENVALUES).cor
    assert_printed(
        correlations,
        """1.0000 -0.2358 -0.3258 -0.1101 -0.2358 1.0000 0.1906 -0.0172
        -0.3258 0.1906 1.0000 -0.4353 -0.1101 -0.0172 -0.4353 1.0000""",
    )
    assert_printed(np.linalg.eigvalsh(correlations)[:1:-1], "1.6000 1.2000")


@pytest.mark.printed(
    "imsls.fortran.RNARM",
    2,
    differs="The mean, constant and variance of 500 values are printed to 7 or 8 digits from single precision, and "
    "agree to 9e-7, 1.3e-5 and 3e-6 relative.",
)
def test_long_arma_series():
    series = fortran.RNARM(0.0, [-1.4, -0.5], [1, 2], [0.2, 0.1], [1, 2], 0, 1.0, None, [0, 0], nw=500).w
    fit = fortran.NSPE(series, npar=2, npma=2)
    assert_printed([*fit.par, *fit.pma], "-1.533 -0.641 0.0560 0.1294")
    printed = [float(text) for text in (".02192622", ".0695866", "1.0936457")]
    assert [series.mean(), fit.cnst, fit.avar] == pytest.approx(printed, rel=2e-5)


@pytest.mark.printed("imsls.random_npp", 1)
def test_poisson_process():
    gaps = imsls.random_npp(0, 20, rate, 0.6342, 0.652561, 5)
    assert_printed(gaps, "0.052660 0.407979 0.258399 0.019767 0.167641", single=True)


def test_the_two_samples_on_the_page_of_smpss():
    assert_printed(fortran.RNSRI(16, nsamp=12), "2 3 4 6 8 10 11 12 13 14 15 16")
    assert_printed(fortran.RNSRI(48, nsamp=12), "4 8 10 11 13 16 29 30 36 37 45 46")


@pytest.mark.printed("imsls.fortran.RNNPP", 2)
def test_poisson_process_to_its_end():
    gaps = fortran.RNNPP(0, 20, rate, 0.6342, 0.652561, 49)
    assert_printed([len(gaps), gaps.sum()], "12 18.809")


@pytest.mark.filterwarnings("ignore::imsls.ImslWarning")
@pytest.mark.parametrize(
    "rows",
    [
        pytest.param(
            176, marks=[pytest.mark.printed("imsls.random_sample", 1), pytest.mark.printed("imsls.fortran.RNSRS", 1)]
        ),
        pytest.param(
            1, marks=[pytest.mark.printed("imsls.random_sample", 2), pytest.mark.printed("imsls.fortran.RNSRS", 2)]
        ),
    ],
)
def test_sample_of_sunspots(rows):
    first, *others = np.split(fortran.GDATA(2), 176 // rows)
    sample = imsls.random_sample(first, 5, first_call=bool(others))
    for part in others:
        sample = imsls.random_sample(part, 5, additional_call=sample.additional_call)
    with imsls.stream(123457):
        twin = fortran.RNSRS(first, nsamp=5, ido=int(bool(others)))
        for turn, part in enumerate(others):
            carried = {"previous": twin} if turn % 2 else {"npop": twin.npop, "samp": twin.samp, "index": twin.index}
            twin = fortran.RNSRS(part, ido=2, **carried)
    for index, npop, samp in (sample.additional_call, (twin.index, twin.npop, twin.samp)):
        assert_printed([npop, *index], "176 16 80 175 25 21")
        assert_printed(samp, "1764 36 1828 62 1923 6 1773 35 1769 106")


@pytest.mark.parametrize(
    ("start", "step", "free"),
    [
        pytest.param(
            imsls.faure_sequence_init,
            imsls.faure_next_point,
            imsls.faure_sequence_free,
            marks=pytest.mark.printed("imsls.faure_next_point", 1),
        ),
        pytest.param(
            fortran.FAURE_INIT,
            fortran.FAURE_NEXT,
            fortran.FAURE_FREE,
            marks=pytest.mark.printed("imsls.fortran.FAURE_NEXT", 1),
        ),
    ],
)
def test_faure_points(start, step, free):
    state = start(3)
    assert_printed(
        [step(state) for _ in range(5)],
        "0.334 0.493 0.064 0.667 0.826 0.397 0.778 0.270 0.175 0.111 0.604 0.509 0.445 0.937 0.842",
    )
    free(state)
    with pytest.raises(imsls.ImslError, match="freed"):
        step(state)
