"""The field designs at several locations and with missing plots, against least squares by statsmodels."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.regression.linear_model import OLS

import imsls
from legacy_tests.printed.anova_examples import BALANCED_LATTICE, REPEATED_LATTICE, grid

pytestmark = pytest.mark.filterwarnings("ignore::imsls.ErratumWarning", "ignore:The design matrix is rank")


def noise(n, *missing):
    y = np.random.default_rng(n).normal(10, 2, n)
    y[list(missing)] = np.nan
    return y


def indicators(factors, terms):
    cells = [np.unique([factors[f] for f in term], axis=1, return_inverse=True)[1].ravel() for term in terms]
    return np.hstack([np.eye(c.max() + 1)[c] for c in cells])


def least_squares(y, factors, terms):
    """The residual df and sum of squares, and y with its gaps predicted."""
    x = indicators(factors, terms)
    u, s, _ = np.linalg.svd(x, full_matrices=False)
    basis = u[:, s > 1e-8]
    fit = OLS(y, basis, missing="drop").fit()
    return np.array([fit.df_resid, fit.ssr]), np.where(np.isnan(y), basis @ fit.params, y)


def assert_sums(table, y, factors, terms):
    """Each row but the last two is what its term adds to the smaller terms, once the gaps are filled."""
    terms = terms.split()
    error, filled = least_squares(y, factors, terms)
    assert_allclose(table[-2, 1:3], error)
    factors = {**factors, "1": np.ones(len(y))}
    for row, term in zip(table[:-2], terms, strict=True):
        within = ["1", *(other for other in terms if set(other) < set(term))]
        gain = least_squares(filled, factors, within)[0] - least_squares(filled, factors, [term])[0]
        assert_allclose(row[1:3], gain)
    assert_allclose(table[-1, 1:3], [np.isfinite(y).sum() - 1, len(y) * filled.var()])
    return filled


def assert_tested_against(table, pairs):
    for row, error in pairs.items():
        assert table[row, 4] == pytest.approx(table[row, 3] / table[error, 3])


def two_locations(*levels):
    """Two blocks at the first location and three at the second, in a shuffled order."""
    block, *rest = np.random.default_rng(1).permutation(grid(5, *levels), axis=1)
    return dict(zip("lrabc", [np.where(block < 3, 10, 20), block % 3, *rest], strict=False))


@pytest.mark.parametrize(
    ("options", "tests"),
    [
        ({"rcbd": True, "loc_random": True, "whole_fixed": True, "split_fixed": True}, {0: 1, 2: 3, 3: 4, 5: 6, 7: 8}),
        ({"loc_fixed": True}, {2: 4, 5: 9, 7: 9}),
        ({"loc_fixed": True, "whole_random": True}, {2: 4, 5: 7, 6: 8, 7: 9}),
        ({"loc_fixed": True, "split_random": True}, {5: 9, 7: 9}),
    ],
)
def test_split_plot(options, tests):
    f, y = two_locations(3, 2), noise(30, 4)
    fit = imsls.split_plot(2, 3, 2, f["r"], f["a"], f["b"], y, locations=f["l"], **options)
    assert_sums(fit.value, y, f, "l lr a la lra b lb ab lab")
    assert_tested_against(fit.value, tests)
    assert (fit.n_missing, fit.n_blocks.tolist()) == (1, [2, 3])
    here = f["l"] == 20
    alone = imsls.split_plot(1, 3, 2, *(f[name][here] for name in "rab"), y[here])
    names = "block", "whole_plot", "whole_plot_error", "split_plot", "wholexsplit_plot", "split_plot_error", "total"
    assert_allclose([getattr(fit, f"{name}_ss")[1] for name in names], alone.value[[1, 2, 4, 5, 7, 9, 10]][:, [2, 1]])


def test_split_plot_without_blocks():
    y = noise(24)
    blocked, fit = (imsls.split_plot(1, 2, 4, *grid(3, 2, 4), y, crd=crd) for crd in (False, True))
    assert np.isnan(fit.value[1, 1:]).all()
    assert_allclose(fit.value[4, 1:3], blocked.value[[1, 4], 1:3].sum(axis=0))
    whole, split = fit.value[[4, 9], 3]
    variances = [whole / 12, split / 6, split / 3, (whole + 3 * split) / 12, split / 3]
    assert_allclose(fit.std_errors[:5] ** 2 / 2, variances)
    assert_allclose(fit.cv, 100 * np.sqrt([whole, split]) / y.mean())


def test_split_split_plot():
    f, y = two_locations(2, 3, 2), noise(60, 7)
    arguments = 2, 2, 3, 2, *(f[name] for name in "rabc"), y
    fit = imsls.split_split_plot(*arguments, locations=f["l"], rcbd=True)
    filled = assert_sums(fit.value, y, f, "l lr a la lra b lb ab lab lrab c lc ac lac bc lbc abc labc")
    assert_tested_against(fit.value, {2: 3, 6: 9, 10: 11, 16: 17, 17: 18})
    cells = fit.treatment_means.reshape(2, 3, 2)
    for axis, means in enumerate([fit.split_sub_plot_means, fit.whole_sub_plot_means, fit.whole_split_plot_means]):
        assert_allclose(means, cells.mean(axis))
    assert_allclose(fit.sub_plot_means, [filled[f["c"] == level].mean() for level in (1, 2)])
    assert_allclose(fit.location_anova_table[:, 18, 1:3].sum(axis=0), fit.value[18, 1:3])
    assert_tested_against(imsls.split_split_plot(*arguments, locations=f["l"], crd=True).value, {0: 4})


def test_strip_plot():
    f, y = two_locations(3, 4), noise(60, 1, 30)
    fit = imsls.strip_plot(2, 3, 4, f["r"], f["a"], f["b"], y, locations=f["l"])
    assert_sums(fit.value, y, f, "l lr a la lra b lb lrb ab lab")
    assert_tested_against(fit.value, {0: 1, 2: 3, 3: 4, 5: 6, 6: 7, 8: 9, 9: 10})
    assert_allclose(fit.cv, 100 * np.sqrt(fit.value[[4, 7, 10], 3]) / fit.grand_mean)
    assert_allclose(fit.location_anova_table[:, 10, 1:3].sum(axis=0), fit.value[10, 1:3])


def test_strip_split_plot():
    f, y = two_locations(2, 3, 2), noise(60, 9)
    fit = imsls.strip_split_plot(2, 2, 3, 2, *(f[name] for name in "rabc"), y, locations=f["l"])
    assert_sums(fit.value, y, f, "l lr a la lra c ac lc lrac lac b lb lrb ab lab lrab bc abc lbc labc")
    assert_tested_against(fit.value, {2: 3, 5: 7, 6: 9, 10: 11, 16: 18, 17: 19})
    ms = fit.value[:, 3]
    assert_allclose(
        fit.std_errors[6:9] ** 2 * 30, [3 * (ms[11] + ms[14]), 2 * (ms[7] + ms[9]), 2 * (ms[7] + 2 * ms[18])]
    )


def test_latin_squares():
    place, row, col = grid(3, 4, 4)
    f, y = {"l": place, "r": row, "c": col, "t": (row + col + place) % 4 + 1}, noise(48, 2, 40)
    fit = imsls.latin_square(3, 4, row, col, f["t"], y, locations=place)
    assert_sums(fit.value, y, f, "l lr lc t lt")
    assert_tested_against(fit.value, {1: 5, 3: 4, 4: 5})
    assert_allclose(fit.location_anova_table[:, 5, 1], [5, 6, 5])


def test_blocked_factorial_at_several_locations():
    model, y = grid(3, 2, 2, 3), noise(36, 5)
    f = dict(zip("lrab", model, strict=True))
    fit = imsls.rcbd_factorial(3, [2, 3, 2], model.T, y)
    assert_sums(fit.value, y, f, "l lr a b ab lab")
    assert_tested_against(fit.value, {0: 1, 2: 5, 3: 5, 4: 5, 5: 6})
    assert fit.value[:, 0].tolist() == [-1, -1, -1, -1, -2, -3, -4, -5]
    errors = np.vstack([fit.factor_std_errors, fit.two_way_std_errors, fit.treatment_std_error])
    assert_allclose(errors[:, 0], np.sqrt(2 * fit.value[5, 3] / np.array([18, 12, 6, 6])))


@pytest.mark.parametrize(("locations", "terms"), [(1, "r a b ab"), (2, "l lr a b ab lab")])
def test_blocked_factorial_with_replication_within_blocks(locations, terms):
    model, y = np.tile(grid(locations, 3, 2, 2), 2), noise(24 * locations, 5, 14)
    fit = imsls.rcbd_factorial(locations, [2, 2, 3], model.T, y)
    assert_sums(fit.value, y, dict(zip("lrab", model, strict=True)), terms)
    error = fit.value[-2 if locations == 1 else -3]
    assert_allclose(fit.treatment_std_error, [np.sqrt(2 * error[3] / (6 * locations)), error[1]])
    assert fit.n_missing == 2


def test_randomised_factorial_with_unequal_replication():
    model, y = np.delete(grid(2, 3, 2, 3), 1, axis=0), noise(36, 5, 20)
    fit = imsls.crd_factorial(2, [2, 3, 3], model.T, y)
    assert_sums(fit.value, y, dict(zip("lab", model, strict=True)), "l a b ab lab")
    assert_tested_against(fit.value, {1: 4, 3: 4, 4: 5})
    present = ~np.isnan(y)
    assert_allclose(imsls.crd_factorial(2, [2, 3, 3], model.T[present], y[present]).value, fit.value)


def test_lattice_against_least_squares():
    rep, block, treatment, _ = REPEATED_LATTICE
    f = {"l": np.repeat([1, 2], 50), "r": rep, "b": block, "t": treatment}
    y = noise(100, 3, 77) + 3 * noise(20)[block - 1 + 10 * (f["l"] - 1)]
    fit = imsls.lattice(2, 2, 10, 25, rep, block, treatment, y, locations=f["l"], corrected=True)
    error, filled = least_squares(y, f, ["lb", "t"])
    assert_allclose(fit.value[5, 1:3], error)
    assert_allclose(fit.value[4, 2], least_squares(filled, f, ["lr", "t"])[0][1] - error[1])

    # The adjusted means and their errors are those of generalised least squares, with random blocks.
    blocks, intra = fit.value[4:6, 3]
    z, x = indicators(f, ["lb"]), indicators(f, ["t", "lr"])
    precision = np.linalg.inv(intra * np.eye(100) + (blocks - intra) * 4 / (3 * 5) * z @ z.T)
    covariance = np.linalg.pinv(x.T @ precision @ x, 1e-10)
    assert_allclose(np.diff(fit.treatment_means), np.diff((covariance @ x.T @ precision @ filled)[:25]))
    variances = [covariance[0, 0] + covariance[j, j] - 2 * covariance[0, j] for j in range(1, 25)]
    assert_allclose(fit.std_errors[:3] ** 2, [variances[0], variances[5], np.mean(variances)])
    unadjusted, adjusted, _, residual = fit.value[2:6]
    assert_allclose(unadjusted[4], unadjusted[3] / np.divide(*fit.value[4:6, [2, 1]].sum(axis=0)))
    assert_allclose(adjusted[5], stats.f.sf(adjusted[3] / residual[3], 24, residual[1]))


def test_lattice_estimates_missing_plots_as_if_each_location_were_balanced_and_alone():
    rep, block, treatment = np.tile(BALANCED_LATTICE[:3], 2)
    y, places = noise(160, 3, 50, 77, 101), np.repeat([1, 2], 80)
    with pytest.warns(imsls.ErratumWarning) as caught:
        fit = imsls.lattice(2, 5, 20, 16, rep, block, treatment, y, locations=places)
    assert "lattice-missing-plot" in {w.message.erratum for w in caught}
    for table, half in zip(fit.location_anova_table, y.reshape(2, 80), strict=True):
        error, _ = least_squares(half, {"b": block[:80], "t": treatment[:80]}, ["b", "t"])
        assert_allclose(table[5, 1:3], error)

    # The second location cannot estimate a treatment that it lacks altogether.
    y = noise(160, *np.flatnonzero((places == 2) & (treatment == 1)))
    legacy, true = (
        imsls.lattice(2, 5, 20, 16, rep, block, treatment, y, locations=places, corrected=c) for c in (False, True)
    )
    assert_allclose(legacy.treatment_means, true.treatment_means)


@pytest.mark.parametrize(
    ("name", "arguments", "complaint"),
    [
        ("split_plot", (1, 2, 2, *grid(2, 2, 2), noise(8, 0, 1)), "one value"),
        ("split_plot", (2, 2, 2, *grid(2, 2, 2), noise(8)), "locations"),
        ("split_plot", (1, 3, 2, *grid(2, 2, 2), noise(8)), "3 different"),
        ("strip_plot", (1, 2, 2, *grid(3, 2, 2)[:, 1:], noise(11)), "each treatment once"),
        ("strip_plot", (1, 2, 2, *grid(2, 2, 2), noise(8, 0, 4)), "no unique"),
        ("latin_square", (1, 3, *grid(3, 3), grid(3, 3)[0], noise(9)), "Latin square"),
        ("lattice", (1, 5, 20, 16, *BALANCED_LATTICE[:2], np.arange(80) % 16, noise(80)), "form a lattice"),
        ("crd_factorial", (1, [2, 1], [[1, 1], [1, 2]], [1, 2]), "replicates"),
        ("rcbd_factorial", (1, [2, 2], [[1, 1, 1], [1, 1, 1], [1, 2, 2]], [1, 2, 3]), "twice"),
    ],
)
def test_refusals(name, arguments, complaint):
    with pytest.raises(imsls.ImslError, match=complaint):
        getattr(imsls, name)(*arguments)
