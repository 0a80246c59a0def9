"""Nonlinear least squares by Levenberg-Marquardt steps in a trust region.

The scaling, the management of the region and the stopping rules are those of Dennis and Schnabel (1983), which the
page of IMSL's nonlinear_regression documents. Lengths of steps are measured in the variables `scale * x`.
"""

import math
from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from legacy_core.numerics.constants import EPSILON
from legacy_core.numerics.triangle import qr_triangle
from legacy_core.optimisation.differences import derivative
from legacy_core.types import ArrayLike, Floats

_SUFFICIENT_DECREASE = 1e-4
_LONGEST_STEPS_IN_A_ROW = 5


class Stop(Enum):
    """Why the iteration ended."""

    SMALL_SSE = auto()
    SMALL_GRADIENT = auto()
    SMALL_STEP = auto()
    LITTLE_CHANGE = auto()
    FALSE_CONVERGENCE = auto()
    UNBOUNDED = auto()
    ITERATIONS = auto()
    EVALUATIONS = auto()
    JACOBIANS = auto()
    #: The sum of squares at the start, or the Jacobian at the last point, is not finite.
    NOT_FINITE = auto()


class Rules(NamedTuple):
    """When to stop, and how far to step. The defaults are the page's, for double precision.

    gradient: bound on |g_j| max(|x_j|, 1 / scale_j) / (sse / 2), where g is the gradient of sse / 2.
    step: bound on |step_j| / max(|x_j|, 1 / scale_j).
    relative_sse: bound on both the actual and the predicted relative reduction of sse.
    settled: a further test, of the points before and after a step, that must pass for relative_sse to stop there.
    false_convergence: a relative step so short that still fails ends the search.
    max_evaluations: evaluations for finite differences are not counted.
    max_step: by default 1000 max(|scale * start|, |scale|).
    radius: of the first trust region; by default the length of the scaled Cauchy step.
    stretch: whether to double the region within an iteration, while the model stays accurate.
    noise: the relative error of the residuals, which sets the steps of finite differences.
    """

    gradient: float = EPSILON ** (1 / 3)
    step: float = EPSILON ** (2 / 3)
    relative_sse: float = EPSILON ** (2 / 3)
    absolute_sse: float = EPSILON**2
    false_convergence: float = 100 * EPSILON
    max_iterations: int = 100
    max_evaluations: int = 400
    max_jacobians: int = 400
    max_step: float | None = None
    radius: float | None = None
    noise: float = EPSILON
    stretch: bool = True
    settled: Callable[[Floats, Floats], bool] | None = None


class LeastSquares(NamedTuple):
    """The best point found, with the residuals and their Jacobian there."""

    x: Floats
    residuals: Floats
    sse: float
    jacobian: Floats
    stop: Stop
    iterations: int
    evaluations: int

    @property
    def converged(self) -> bool:
        return self.stop in (Stop.SMALL_SSE, Stop.SMALL_GRADIENT, Stop.SMALL_STEP, Stop.LITTLE_CHANGE)


class _Point(NamedTuple):
    x: Floats
    residuals: Floats
    sse: float


def _length(vector: Iterable[float]) -> np.float64:
    return np.float64(math.hypot(*vector))


class _LinearModel:
    """The residuals to first order, reduced to a triangle: sse changes as |triangle @ step - target|^2 does."""

    def __init__(self, jacobian: Floats, residuals: Floats) -> None:
        reduced = qr_triangle(np.column_stack([jacobian, -residuals]))[: jacobian.shape[1]]
        self.triangle, self.target = reduced[:, :-1], reduced[:, -1]
        self.descent = self.triangle.T @ self.target
        # With columns of one size, the decision on rank does not depend on the units of the variables.
        sizes = abs(self.triangle).max(axis=0)
        sizes[sizes == 0] = 1
        self.newton: Floats = np.linalg.lstsq(self.triangle / sizes, self.target, rcond=None)[0] / sizes

    def reduction(self, step: Floats) -> float:
        change = self.triangle @ step
        return float(change @ (2 * self.target - change))

    def cauchy_length(self) -> float:
        slope = _length(self.descent)
        bend = _length(self.triangle @ (self.descent / slope))
        return float(slope / bend / bend)

    def step_within(self, radius: float) -> Floats:
        """The Gauss-Newton step if it fits; otherwise a damped one, by Newton's method on 1 / length."""
        if _length(self.newton) <= radius:
            return self.newton
        n = len(self.descent)
        system = np.zeros((len(self.target) + n, n + 1))
        system[:-n] = np.column_stack([self.triangle, self.target])
        low, high = np.float64(0), _length(self.descent) / radius
        damping = high / 1000
        for _ in range(40):
            np.fill_diagonal(system[-n:], np.sqrt(damping))
            reduced = qr_triangle(system)[:n]
            if not (np.isfinite(reduced).all() and reduced.diagonal().all()):
                return self.descent * float(radius / _length(self.descent))
            step: Floats = np.linalg.solve(reduced[:, :n], reduced[:, n]).astype(float)
            length = _length(step)
            if abs(length - radius) <= 0.1 * radius:
                break
            low, high = (damping, high) if length > radius else (low, damping)
            damping += (length / radius - 1) / _length(np.linalg.solve(reduced[:, :n].T, step / length)) ** 2
            if not low < damping < high:
                damping = max(high / 1000, np.sqrt(low) * np.sqrt(high))
        return step * min(1.0, float(radius / length))


class _Search:
    """The state of one minimisation."""

    def __init__(self, residuals: Callable[[Floats], Floats], start: Floats, scale: Floats, rules: Rules) -> None:
        self.residuals, self.scale, self.rules = residuals, scale, rules
        self.max_step = rules.max_step or 1000 * float(max(_length(scale * start), _length(scale)))
        self.radius = rules.radius
        self.iterations = self.evaluations = self.longest_steps = 0
        self.point = self.evaluate(start)

    def evaluate(self, x: Floats) -> _Point:
        self.evaluations += 1
        residuals = np.array(self.residuals(x), dtype=float)
        sse = float(residuals @ residuals)
        return _Point(x, residuals, sse if math.isfinite(sse) and np.isfinite(x).all() else math.inf)

    def sizes(self) -> Floats:
        return np.maximum(abs(self.point.x), 1 / self.scale)

    def verdict(self, jacobian: Floats, pending: Stop | None) -> Stop | None:
        """Whether to stop at the current point; `pending` is what the step that led to it found."""
        rules, sse = self.rules, self.point.sse
        gradient = self.point.residuals @ jacobian
        lengths = np.linalg.norm(jacobian / self.scale, axis=0)
        tests = [
            (sse <= rules.absolute_sse, Stop.SMALL_SSE),
            (sse == math.inf or not np.isfinite([gradient / self.scale, lengths]).all(), Stop.NOT_FINITE),
            ((abs(gradient) * self.sizes()).max(initial=0) <= rules.gradient * sse / 2, Stop.SMALL_GRADIENT),
            (pending is not None, pending),
            (self.iterations >= rules.max_iterations, Stop.ITERATIONS),
            (self.iterations + 1 >= rules.max_jacobians, Stop.JACOBIANS),
            (self.longest_steps >= _LONGEST_STEPS_IN_A_ROW, Stop.UNBOUNDED),
        ]
        return next((stop for holds, stop in tests if holds), None)

    def iterate(self, model: _LinearModel) -> Stop | None:
        """Shrink the region until a step lowers the sum of squares enough, and take that step."""
        self.iterations += 1
        radius = min(self.radius or model.cauchy_length() or 1.0, self.max_step)
        radius = radius if math.isfinite(radius) else 1.0
        shrunk = False
        while self.evaluations < self.rules.max_evaluations:
            step = model.step_within(radius)
            trial = self.evaluate(self.point.x + step / self.scale)
            radius = min(radius, float(_length(model.newton)))
            gain, slope = self.point.sse - trial.sse, 2 * (model.descent @ step)
            if gain > 0 and gain >= _SUFFICIENT_DECREASE * slope:
                if self.rules.stretch and not shrunk:
                    trial, step, radius = self.stretch(model, trial, step, radius)
                return self.accept(model, trial, step, radius)
            if stop := self.stalled(model, step, gain):
                return stop
            radius *= min(0.5, max(0.1, float(slope / (2 * (slope - gain)))))
            shrunk = True
        return Stop.EVALUATIONS

    def stretch(self, model: _LinearModel, trial: _Point, step: Floats, radius: float) -> tuple[_Point, Floats, float]:
        """Double the region while the model stays accurate, which saves Jacobians."""
        while step is not model.newton and radius < self.max_step and self.evaluations < self.rules.max_evaluations:
            gain = self.point.sse - trial.sse
            if abs(model.reduction(step) - gain) > 0.1 * gain and gain < 2 * (model.descent @ step):
                break
            wider = min(2 * radius, self.max_step)
            longer = model.step_within(wider)
            further = self.evaluate(self.point.x + longer / self.scale)
            if further.sse >= trial.sse:
                break
            trial, step, radius = further, longer, wider
        return trial, step, radius

    def relative_length(self, step: Floats) -> float:
        return float((abs(step) / self.scale / self.sizes()).max())

    def stalled(self, model: _LinearModel, step: Floats, gain: float) -> Stop | None:
        """After a step that failed: convergence if even the full step promises nothing, or else false convergence."""
        if self.relative_length(model.newton) <= self.rules.step:
            return Stop.SMALL_STEP
        if max(abs(gain), model.reduction(model.newton)) <= self.rules.relative_sse * self.point.sse:
            return Stop.LITTLE_CHANGE
        return None if self.relative_length(step) > self.rules.false_convergence else Stop.FALSE_CONVERGENCE

    def accept(self, model: _LinearModel, trial: _Point, step: Floats, radius: float) -> Stop | None:
        before, self.point = self.point, trial
        gain, predicted = before.sse - trial.sse, model.reduction(step)
        self.radius = radius * (0.5 if gain < 0.1 * predicted else 2.0 if gain >= 0.75 * predicted else 1.0)
        longest = radius >= self.max_step and step is not model.newton
        self.longest_steps = self.longest_steps + 1 if longest else 0
        if self.relative_length(step) <= self.rules.step:
            return Stop.SMALL_STEP
        if max(gain, predicted) > self.rules.relative_sse * before.sse:
            return None
        return Stop.LITTLE_CHANGE if self.rules.settled is None or self.rules.settled(before.x, trial.x) else None


def levenberg_marquardt(
    residuals: Callable[[Floats], Floats],
    start: ArrayLike,
    *,
    jacobian: Callable[[Floats], Floats] | None = None,
    scale: ArrayLike = 1.0,
    rules: Rules | None = None,
) -> LeastSquares:
    """Minimise the sum of squares of `residuals(x)`.

    `jacobian(x)` has a row for each residual; without it, forward differences are taken. `scale` holds the
    reciprocals of the typical sizes of the variables.

    >>> fit = levenberg_marquardt(lambda x: np.array([10 * (x[1] - x[0] ** 2), 1 - x[0]]), [-1.2, 1])
    >>> fit.x.round(6).tolist(), fit.converged
    ([1.0, 1.0], True)
    """
    rules = rules or Rules()
    first = np.array(start, dtype=float)
    scales = np.broadcast_to(np.asarray(scale, dtype=float), first.shape)

    def differentiate(point: _Point) -> Floats:
        if point.sse == math.inf or not len(first):
            return np.full((len(point.residuals), len(first)), math.nan)
        if jacobian is not None:
            return np.array(jacobian(point.x), dtype=float)
        return derivative(residuals, point.x, point.residuals, typical=1 / scales, noise=rules.noise)

    with np.errstate(all="ignore"):
        search = _Search(residuals, first, scales, rules)
        slopes, pending = differentiate(search.point), None
        while not (stop := search.verdict(slopes, pending)):
            before = search.point
            pending = search.iterate(_LinearModel(slopes / scales, before.residuals))
            if search.point is not before:
                slopes = differentiate(search.point)
    return LeastSquares(*search.point, slopes, stop, search.iterations, search.evaluations)
