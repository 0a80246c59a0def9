"""The feedback that minimises a quadratic loss for an autoregressive system (Akaike and Nakagawa 1972)."""

import math

import numpy as np

from imsls.autoregression.prediction_error import PredictionErrorFit, minimum_fpe_fit
from imsls.runtime import checks
from imsls.runtime.errors import refuse
from imsls.runtime.precision import epsilon
from legacy_core.numerics.cholesky import cholesky, solve_upper
from legacy_core.types import ArrayLike, Floats

_MAX_WORK = 10**12
# The share of its variance that rounding may leave to an output that the others determine.
_DEPENDENT = 1e-12


def system_fit(covariances: Floats, n: int, inputs: int, verbose: bool) -> tuple[PredictionErrorFit, bool]:
    """The autoregression of the outputs, which follow the `inputs` in `covariances`; and whether its noise is singular.

    It is singular if an output is a combination of earlier ones. The others are then fitted without it, and its row is
    the same combination of theirs. A constant output, or one with impossible covariances, is left for the fit to
    refuse.
    """
    among_outputs = covariances[inputs:, inputs:, 0]
    factor = cholesky(among_outputs, _DEPENDENT).r
    unexplained = among_outputs.diagonal() - (factor**2).sum(axis=0)
    free = (factor.diagonal() > 0) | (abs(unexplained) >= _DEPENDENT * among_outputs.diagonal())
    kept = np.append(np.ones(inputs, bool), free)
    fit = minimum_fpe_fit(covariances[kept][:, kept], n, slice(inputs, None), verbose)
    if free.all():
        return fit, False
    combinations = solve_upper(factor, factor)[free].T
    matrices = np.zeros((len(fit.matrices), len(free), len(kept)))
    matrices[:, :, kept] = combinations @ fit.matrices
    return PredictionErrorFit(matrices, combinations @ fit.covariances @ combinations.T, 0.0), True


def optimal_gain(transitions: Floats, inputs: Floats, q: Floats, r: Floats, stages: int) -> Floats:
    """The gain of the first of `stages` steps, by Riccati's recursion from the last.

    The system is y(t) = the sum over k of transitions[k] y(t - 1 - k) + inputs[k] x(t - 1 - k), plus noise. Block j of
    its state holds the part of y(t + j) that y and x before time t account for; block 0 is y(t) itself.
    """
    order, outputs, controls = inputs.shape
    size = order * outputs
    checks.affordable("nstage", stages * float(size) ** 3, _MAX_WORK, "operations")
    gain = np.zeros((controls, size))
    if not order:
        return gain
    step, push = np.eye(size, k=outputs), inputs.reshape(size, controls)
    step[:, :outputs] = transitions.reshape(size, outputs)
    loss = np.pad(q, (0, size - outputs))
    ahead = loss
    for _ in range(stages):
        gain = -np.linalg.solve(r + push.T @ ahead @ push, push.T @ ahead @ step)
        # This form of the recursion is a sum of squares, so rounding cannot make it indefinite.
        closed = step + push @ gain
        ahead = loss + gain.T @ r @ gain + closed.T @ ahead @ closed
    return gain


def loss_weights(name: str, value: ArrayLike, order: int, definite: bool) -> Floats:
    """Check a matrix of the loss: symmetric, and positive `definite` or else nonnegative definite."""
    matrix = checks.square(name, np.atleast_2d(checks.array(name, value)), order)
    # Scaled to a unit diagonal, so that the units of the channels do not matter.
    sizes = np.sqrt(abs(np.diagonal(matrix)))
    sizes[sizes == 0] = 1
    scaled = matrix / sizes / sizes[:, None]
    if abs(scaled - scaled.T).max() > math.sqrt(epsilon()):
        refuse(name, "must be symmetric")
    if np.linalg.eigvalsh(scaled)[0] <= order * epsilon() * (1 if definite else -100):
        refuse(name, f"must be {'positive' if definite else 'nonnegative'} definite")
    return (matrix + matrix.T) / 2
