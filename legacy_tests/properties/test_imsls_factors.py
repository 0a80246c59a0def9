"""Principal components and the extraction of factors, against peers and their defining equations."""

import pickle
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, optimize, stats
from statsmodels.multivariate.factor import Factor

import imsls
from imsls import fortran
from legacy_core import registry

RNG = np.random.default_rng(10)
DATA = (RNG.normal(size=(300, 2)) @ RNG.normal(size=(2, 7)) + RNG.normal(size=(300, 7))) * RNG.uniform(1, 2, 7)
COV, CORR = np.cov(DATA.T), np.corrcoef(DATA.T)
UPPER = np.where(np.tri(7, k=-1), np.nan, COV)
HEYWOOD = [[1, 0.8, 0.7, 0.6], [0.8, 1, 0.4, 0.3], [0.7, 0.4, 1, 0.3], [0.6, 0.3, 0.3, 1]]
METHODS = [
    {"principal_factor": True},
    {"unweighted_least_squares": True},
    {"generalized_least_squares": 299},
    {"maximum_likelihood": 299},
    {"image": True},
    {"alpha": 299},
]


def warned(call, *arguments, **options):
    with pytest.warns(imsls.ImslWarning) as caught:
        result = call(*arguments, **options)
    return result, [warning.message.code for warning in caught]


def test_components_are_those_of_the_data():
    found = imsls.principal_components(COV, covariance_matrix=True, std_dev=299)
    scores = DATA @ found.eigenvectors
    assert_allclose(found.value, linalg.svdvals(DATA - DATA.mean(axis=0)) ** 2 / 299)
    assert_allclose(np.cov(scores.T), np.diag(found.value), atol=1e-12)
    assert_allclose(found.correlations, np.corrcoef(DATA.T, scores.T)[:7, 7:], atol=1e-12)
    assert_allclose(found.cum_percent, np.cumsum(scores.var(axis=0)) / DATA.var(axis=0).sum())
    assert_allclose(fortran.PRINC(299, UPPER).std, found.value * np.sqrt(2 / 299))


def test_the_erratum_states_the_true_standard_errors():
    """The delta method: the eigenvalue's gradient G in the covariances gives the variance 2 tr (G R)^2 / df."""
    found = imsls.principal_components(CORR, correlation_matrix=True)
    for value, vector in zip(found.value, found.eigenvectors.T, strict=True):
        turned = (np.outer(vector, vector) - value * np.diag(vector**2)) @ CORR
        stated = value**2 * (1 - 2 * value * np.sum(vector**4) + vector**2 @ CORR**2 @ vector**2)
        assert np.trace(turned @ turned) == pytest.approx(stated)


def test_warnings_of_components():
    found, codes = warned(fortran.PRINC, 0, [[1, 2], [2, 1]])
    assert codes == [1, 2]
    assert_allclose([found.eval, found.std, found.a[0]], [[3, -1], [0.3 * np.sqrt(2), 0], [np.sqrt(1.5), 0]])
    _, codes = warned(imsls.principal_components, [[1, 2], [2, 1]], std_dev=-1)
    assert codes == ["IMSLS_100_DF", "IMSLS_COV_NOT_NONNEG_DEF"]
    found, codes = warned(imsls.principal_components, [[1, 0], [0, 0]])
    assert codes == ["CONSTANT_VARIABLE"]
    assert np.isnan(found.correlations[1]).all()


@pytest.mark.parametrize("imeth", [0, 1])
def test_common_components_minimise_their_criterion(imeth):
    stack, counts = np.array([np.cov(part[:, :4].T) for part in np.split(DATA, [15, 45])]), np.array([15, 30, 255])
    vectors = fortran.KPRIN(np.moveaxis(np.triu(stack), 0, 2), counts, imeth=imeth)

    def criterion(angles):
        skew = np.zeros((4, 4))
        skew[np.triu_indices(4, 1)] = angles
        turned = vectors @ np.linalg.solve(np.eye(4) + (skew - skew.T) / 2, np.eye(4) - (skew - skew.T) / 2)
        reduced = turned.T @ stack @ turned
        terms = np.triu(reduced, 1) ** 2 if imeth else np.log(reduced.diagonal(axis1=1, axis2=2))
        return counts @ terms.reshape(3, -1).sum(axis=1)

    assert_allclose(vectors.T @ vectors, np.eye(4), atol=1e-14)
    assert np.abs(optimize.minimize(criterion, np.full(6, 0.02)).x).max() < 1e-4
    assert (np.diff((vectors.T @ stack.sum(axis=0) @ vectors).diagonal()) > 0).all()
    assert_allclose(fortran.KPRIN(UPPER, [5], imeth=imeth), fortran.PRINC(5, COV).evec[:, ::-1], atol=1e-12)


def test_common_components_report_slow_convergence():
    noise = np.random.default_rng(0).normal(size=(20, 60, 20))
    stack = np.einsum("ijk,ljk->ilk", noise, noise)
    assert warned(fortran.KPRIN, stack, np.ones(20), imeth=1)[1] == [1]


@pytest.mark.parametrize("imth", [1, 2, 3])
def test_iterative_methods_reach_the_minimum_that_scipy_finds(imth):
    def criterion(parameters):
        loadings = parameters[7:].reshape(7, 2)
        model = loadings @ loadings.T + np.diag(parameters[:7] ** 2)
        ratio = np.linalg.solve(model, COV)
        if imth == 3:
            return np.trace(ratio) - np.linalg.slogdet(ratio)[1] - 7
        misfit = COV - model if imth == 1 else np.linalg.inv(ratio) - np.eye(7)
        return np.trace(misfit @ misfit) / 2

    found = imsls.factor_analysis(COV, 2, convergence_eps=1e-13, **METHODS[imth])
    ours = np.concatenate((np.sqrt(found.unique_variances_output), found.value.ravel()))
    best = optimize.minimize(criterion, 1.1 * ours)
    assert found.function_min == pytest.approx(criterion(ours))
    assert found.function_min == pytest.approx(best.fun, abs=1e-7)
    assert np.abs(found.last_step).max() < 1e-7
    if imth > 1:
        statistic = (299 - 19 / 6 - 4 / 3) * best.fun
        assert_allclose(found.chi_squared_test, [8, statistic, stats.chi2.sf(statistic, 8)], rtol=1e-5)


def test_reliability_follows_the_pages_formula_in_any_units():
    found = imsls.factor_analysis(COV, 1, maximum_likelihood=299)
    m, unexplained = 299 - 19 / 6 - 2 / 6, -np.log(np.linalg.det(CORR)) / 21
    expected = m * (unexplained - found.function_min / 14) / (m * unexplained - 1)
    assert found.tucker_reliability_coefficient == pytest.approx(expected)


def test_unweighted_least_squares_is_statsmodels_iterated_principal_axes():
    peer = Factor(corr=CORR, n_factor=2, method="pa").fit(maxiter=2000, tol=1e-12)
    assert_allclose(abs(imsls.factor_analysis(CORR, 2, convergence_eps=1e-14).value), abs(peer.loadings), atol=1e-7)


def test_principal_components_and_factors():
    components = imsls.factor_analysis(CORR, 2, principal_component=True)
    assert_allclose(components.value, imsls.principal_components(CORR).correlations[:, :2])
    assert_allclose(fortran.FACTR(CORR, 2, np.zeros(7), init=1).a, components.value)
    found = imsls.factor_analysis(COV, 2, principal_factor=True)
    assert_allclose(found.unique_variances_output, (1 - 2 / 14) / linalg.inv(COV).diagonal())
    values, vectors = linalg.eigh(COV - np.diag(found.unique_variances_output))
    assert_allclose(found.eigenvalues, values[::-1])
    assert_allclose(found.value @ found.value.T, vectors[:, 5:] * values[5:] @ vectors[:, 5:].T)


def test_all_image_factors_give_the_covariances_of_the_regressions_on_the_other_variables():
    centred = DATA - DATA.mean(axis=0)
    others = [np.delete(centred, j, axis=1) for j in range(7)]
    images = np.array([x @ linalg.lstsq(x, y)[0] for x, y in zip(others, centred.T, strict=True)])
    found = imsls.factor_analysis(COV, 7, image=True)
    assert_allclose(found.value @ found.value.T, np.cov(images))
    assert_allclose(found.unique_variances_output, (centred.T - images).var(axis=1, ddof=1))


def test_alpha_factors_are_principal_factors_of_the_standardised_common_parts():
    found = fortran.FACTR(COV, 2, imth=5, eps=1e-12, maxit=2000)
    roots = np.linalg.norm(found.a, axis=1)
    common, scaled = (COV - np.diag(found.uniq)) / np.outer(roots, roots), found.a / roots[:, None]
    values = linalg.eigvalsh(common)[::-1]
    assert_allclose(common.diagonal(), 1)
    assert_allclose(common @ scaled, scaled * values[:2], atol=1e-9)
    assert_allclose(found.eval, [*(7 / 6 * (1 - 1 / values[:2])), *values[2:]], atol=1e-9)
    assert np.abs(found.der / COV.diagonal()).max() < 1e-12


@pytest.mark.parametrize("imth", range(6))
def test_both_libraries_agree_whatever_signs_the_solver_gives(imth, monkeypatch, capsys):
    expected, solver = imsls.factor_analysis(COV, 2, **METHODS[imth]), np.linalg.eigh
    monkeypatch.setattr(np.linalg, "eigh", lambda a: (solver(a)[0], -solver(a)[1]))
    found = pickle.loads(pickle.dumps(fortran.FACTR(COV, 2, imth=imth, ndf=299, maxit=60, iprint=2)))
    assert_allclose(found.a, expected.value)
    printed = capsys.readouterr().out
    assert f"{found.a[0, 0]:.6g}" in printed
    assert ("Iterations" in printed, "STAT" in printed) == (imth not in (0, 4), imth in (1, 2, 3))


def test_controls_of_the_iteration():
    best = imsls.factor_analysis(COV, 2, maximum_likelihood=100, convergence_eps=1e-13, switch_exact_hessian=0)
    quick = imsls.factor_analysis(COV, 2, maximum_likelihood=100, convergence_eps=1e-13)
    assert quick.n_iterations < best.n_iterations
    resumed = fortran.FACTR(COV, 2, best.unique_variances_output, imth=3, init=1)
    assert_allclose(resumed.stat[[2, 5]], [best.chi_squared_test.chi_squared, 2])
    for method in METHODS[3], METHODS[5]:
        assert warned(imsls.factor_analysis, COV, 2, max_iterations=1, **method)[1] == ["IMSLS_TOO_MANY_ITERATIONS"]
    assert warned(fortran.FACTR, COV, 2, imth=3, maxit=1)[1] == [1]
    assert 2 in warned(fortran.FACTR, CORR, 3, np.full(7, 0.01), imth=2, init=1, maxstp=0, epse=10)[1]


def test_the_c_function_limits_its_halvings():
    options = {"generalized_least_squares": 100, "unique_variances_input": np.full(7, 0.01), "switch_exact_hessian": 10}
    assert "IMSLS_TOO_MANY_HALVINGS" in warned(imsls.factor_analysis, CORR, 3, **options, max_steps_line_search=0)[1]
    with warnings.catch_warnings(action="error"):
        imsls.factor_analysis(CORR, 3, **options)


@pytest.mark.parametrize("imth", [1, 2, 3, 5])
def test_heywood_cases_are_reported(imth):
    found, codes = warned(imsls.factor_analysis, HEYWOOD, 1, convergence_eps=1e-9, **METHODS[imth])
    assert codes == ["HEYWOOD_CASE"]
    assert found.unique_variances_output[0] < 1e-4
    if imth == 3:
        assert_allclose(found.value[:, 0], HEYWOOD[0], atol=1e-6)


def test_other_warnings_of_extraction():
    for method in {"principal_component": True}, {"image": True}:
        found, codes = warned(imsls.factor_analysis, COV, 2, unique_variances_input=np.ones(7), **method)
        assert codes == ["IMSLS_VARIANCES_INPUT_IGNORED"]
        assert_allclose(found.value, imsls.factor_analysis(COV, 2, **method).value)
    found, codes = warned(fortran.FACTR, [[1, 0.72, 0.63], [0.72, 1, 0.56], [0.63, 0.56, 1]], 1, imth=3)
    assert codes == [4]
    assert np.isnan(found.stat[[1, 4]]).all()


@pytest.mark.parametrize(
    ("call", "code"),
    [
        (lambda: imsls.factor_analysis([[1, 2], [2, 1]], 1), "IMSLS_COV_NOT_POS_DEF"),
        (lambda: imsls.factor_analysis(np.ones((3, 3)), 1), "IMSLS_COV_IS_SINGULAR"),
        (lambda: imsls.factor_analysis(np.ones((3, 3)), 2, principal_component=True), "IMSLS_FACTOR_EVAL_NOT_POS"),
        (
            lambda: imsls.factor_analysis(CORR, 6, alpha=9, unique_variances_input=[0.9] * 7),
            "IMSLS_ALPHA_FACTOR_EVAL_NEG",
        ),
        (lambda: imsls.factor_analysis(CORR, 2, alpha=9, unique_variances_input=[1] * 7), "NO_COMMUNALITY"),
        (lambda: imsls.factor_analysis(COV, 2, image=True, alpha=9), "EXCLUSIVE_OPTIONS"),
        (lambda: imsls.factor_analysis(COV, 10**12), "IMSLS_INTEGER_OUT_OF_RANGE"),
        (lambda: imsls.factor_analysis(np.triu(COV), 2), "BAD_ARGUMENT"),
        (lambda: imsls.factor_analysis(COV, 2).chi_squared_test, "OUTPUT_NOT_DEFINED"),
        (lambda: imsls.principal_components(np.zeros((2, 2))), "BAD_ARGUMENT"),
        (lambda: fortran.FACTR(COV, 2, init=1), "BAD_ARGUMENT"),
        (lambda: fortran.FACTR(COV, 2).stat, "OUTPUT_NOT_DEFINED"),
        (lambda: fortran.KPRIN(np.ones((2, 2, 2)), [1, 1]), 2),
        (lambda: fortran.KPRIN(COV, [0]), "BAD_ARGUMENT"),
    ],
)
def test_errors(call, code):
    with pytest.raises(imsls.ImslError) as caught:
        call()
    assert caught.value.code == code


def test_only_what_the_examples_show_is_confirmed():
    confirmed = registry.find("imsls.factor_analysis").confirmed
    assert confirmed(CORR, 2)
    assert confirmed(CORR, 2, principal_component=True)
    assert not confirmed(CORR, 2, principal_component=True, direct_oblimin_rotation=(0, 1))
    assert not confirmed(CORR, 2, orthomax_rotation=(1, 1))
    assert not confirmed(CORR, 2, alpha=9)
    assert not confirmed(HEYWOOD, 1, maximum_likelihood=50)
    assert [registry.find("imsls.fortran.FACTR").confirmed(CORR, 2, imth=imth) for imth in (2, 3)] == [False, True]
    assert [registry.find("imsls.fortran.PRINC").confirmed(9, cov) for cov in (COV, np.eye(3))] == [True, False]
