"""Result objects: frozen, typed, picklable, and printed as labelled tables.

    class Fit(Result):
        value: Floats                      # an output
        table: Floats
        _x: Floats                         # what a costly output or a later batch needs
        labels = {"table": Labels(rows=["mean", "variance"])}

        @costly
        def residual(self) -> Floats: ...  # computed when first read

Build one with keywords. Pass `unavailable("why")` for an output that this call does not define.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, ClassVar, Generic, NamedTuple, NoReturn, Self, TypeVar, overload

from imsls.runtime.calling import strict_arithmetic
from imsls.runtime.errors import ImslError
from imsls.runtime.precision import precision, to_single
from imsls.runtime.state import STATE, Severity
from imsls.runtime.tables import Labels, labelled, show
from legacy_core.records import Record, frozen

T = TypeVar("T")


class _Unavailable(NamedTuple):
    reason: str


def unavailable(reason: str) -> Any:
    """Stands for an output that is not defined; the reason reads on from "it is not defined: "."""
    return _Unavailable(reason)


def _undefined(name: str, missing: _Unavailable) -> ImslError:
    return ImslError("OUTPUT_NOT_DEFINED", Severity.TERMINAL, f"is not defined: {missing.reason}", name)


class costly(Generic[T]):
    """An output that is computed when first read, in the precision of the call. It may return `unavailable`."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self._name, self.__doc__ = compute, compute.__name__, compute.__doc__

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...
    @overload
    def __get__(self, result: "Result", owner: type) -> T: ...
    def __get__(self, result: "Result | None", owner: type) -> Any:
        if result is None:
            return self
        single = vars(result)["_single"]
        with precision(single), strict_arithmetic():
            value = self._compute(result)
            if isinstance(value, _Unavailable):
                raise _undefined(self._name, value)
            return vars(result).setdefault(self._name, frozen(to_single(value) if single else value))


def alias(name: str) -> Any:
    """Another name for an output, as `value` is for the first output of a Fortran routine."""
    return property(lambda result: getattr(result, name), doc=f"The same as `{name}`.")


class Result(Record):
    """The outputs of one call, as attributes. `float(result)` and `numpy.asarray(result)` give `.value`."""

    labels: ClassVar[Mapping[str, Labels]] = {}

    def __init__(self, **outputs: Any) -> None:
        super().__init__(**outputs)
        missing = {name: value for name, value in outputs.items() if isinstance(value, _Unavailable)}
        for name in missing:
            del vars(self)[name]
        vars(self).update(_missing=missing, _single=STATE.single)

    def _absent(self, name: str) -> NoReturn:
        if name in vars(self).get("_missing", ()):
            raise _undefined(name, vars(self)["_missing"][name])
        raise AttributeError(f"{type(self).__name__} has no output {name!r}", name=name, obj=self)

    # Set indirectly, or a type checker would take every misspelt output for a real one.
    vars().update(__getattr__=_absent)

    def rounded_to_single(self) -> Self:
        twin = object.__new__(type(self))
        twin.__setstate__({n: v if n.startswith("_") else to_single(v) for n, v in vars(self).items()})
        return twin

    @classmethod
    def output_names(cls) -> list[str]:
        """The names of the outputs, costly ones last; aliases are left out."""
        later = [
            name for base in reversed(cls.__mro__) for name, item in vars(base).items() if isinstance(item, costly)
        ]
        return [name for name in dict.fromkeys([*cls._names, *later]) if not name.startswith("_")]

    def _paragraphs(self) -> Iterator[str]:
        yield type(self).__name__
        names = self.output_names()
        yield from (labelled(name, vars(self)[name], self.labels.get(name)) for name in names if name in vars(self))
        if unread := [name for name in names if name not in vars(self) and name not in self._names]:
            yield f"computed when read: {', '.join(unread)}"

    def __repr__(self) -> str:
        return "\n".join(self._paragraphs())


def show_outputs(result: Result) -> None:
    """Print every output that is defined under its Fortran name."""
    for name in result.output_names():
        if name not in vars(result)["_missing"]:
            show(name.upper(), getattr(result, name))
