"""The defects that the examples of `lattice` show."""

import math

from legacy_core.errata import Erratum, Example

_SMALL_LATTICE = (
    *(1, 3, 6, 4),
    (1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3),
    (1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6),
    (1, 2, 3, 4, 1, 3, 2, 4, 1, 4, 2, 3),
    (3, 5, 14, 19, 8, 12, 4, 9, 1, 7, 9, 10),
)
_SIMPLE_LATTICE = (
    (1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2),
    (1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 5, 6, 6, 6),
    (1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 4, 7, 2, 5, 8, 3, 6, 9),
)
FACTOR_TWICE = Erratum(
    "lattice-standard-error",
    "defect",
    "The variance in std_errors[2] is adjusted for blocks twice: in place of the intra-block error it has that error "
    "times 1 + k mu. At several locations, that product is the last location's alone, and only one location's "
    "replicates are counted. Pass corrected=True for the true standard error.",
    "This rule gives the standard errors of both examples, 13.2218 and 4.61728. The classical formula gives 12.39 and "
    "2.878.",
    Example("imsls.lattice", _SMALL_LATTICE, "0.7054 nan 0.8619 3", "0.7054 nan 0.7054 3", output="std_errors"),
)
_REPEATED_TABLE = (
    "-1 1 33.06 33.06 1.628 0.2711 -2 2 9.125 4.562 2.325 0.1933 -3 3 203.2 67.73 {} -4 3 77.77 25.92 13.21 {} "
    "-5 4 81.25 20.31 10.35 0.01231 -6 5 9.812 1.962 nan nan -7 15 336.4 nan nan nan"
)
REPEATED_TESTS = Erratum(
    "lattice-repeated-tests",
    "defect",
    "At several locations, F for unadjusted treatments is divided by a sum of squares: multiply it by the df of the "
    "blocks and the error together. The p-value for adjusted treatments takes the treatments' df for the error's. "
    "Pass corrected=True for the true tests.",
    "Example 2 prints F = 0.02, which is 33.14 / (770.50 + 753.81), where its tables for single locations divide by "
    "the mean square. For F = 2.89 it prints 0.006, the tail on 24 and 24 df; on 24 and 55 it is 0.0006.",
    Example(
        "imsls.lattice",
        (2, 2, 4, 4, *(labels[:8] * 2 for labels in _SMALL_LATTICE[4:7]), (*_SMALL_LATTICE[7], 2, 6, 5, 11)),
        _REPEATED_TABLE.format("0.7438 0.5525", "0.03102"),
        _REPEATED_TABLE.format("6.694 0.0114", "0.008209"),
        options={"locations": (1,) * 8 + (2,) * 8},
        output="value",
    ),
)
BALANCED_MISSING_PLOT = Erratum(
    "lattice-missing-plot",
    "defect",
    "A missing plot is estimated from its own location alone, by the formula for a balanced lattice. In any other "
    "design that does not make the intra-block error least. Pass corrected=True for the estimate that does.",
    "The adjusted means of example 2 imply an estimate of 8.0875, and all its tables follow from it. That is 647 / 80, "
    "the balanced lattice's formula on the first location's totals. The least error is at 10.36.",
    Example(
        "imsls.lattice",
        (1, 2, 6, 9, *_SIMPLE_LATTICE, (math.nan, 5, 14, 19, 8, 12, 4, 9, 1, 7, 9, 10, 2, 6, 5, 11, 3, 8)),
        "7.8519",
        "7.9444",
        output="grand_mean",
    ),
)
