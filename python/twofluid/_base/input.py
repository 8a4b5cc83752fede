"""The base of all immutable inputs."""

import functools
from collections.abc import Callable, Hashable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, TypeVar, cast

from .._errors import InputError
from .arguments import bind, signature_of
from .frozen import FrozenMap, Unset, freeze, identity, show
from .hooks import hooks
from .paths import PathLike
from .reading import Reading
from .units import is_quantity, is_sequence, to_rate, to_si, to_si_array

_F = TypeVar("_F", bound=Callable[..., Any])
_LINE = 100


class Recipe(NamedTuple):
    """How to build an input again.

    `constructor` names a classmethod of `owner`, or is None for `owner` itself.
    `arguments` has every argument, in SI. `kinds` has the unit kind of those with one;
    it holds for each item of a list, mapping or `Schedule`. The kind "rate" is a mass
    rate or a `StandardRate`.
    """

    owner: type
    constructor: str | None
    arguments: Mapping[str, Any]
    kinds: Mapping[str, str]

    @property
    def function(self) -> Any:
        """The class or classmethod to call."""
        return getattr(self.owner, self.constructor) if self.constructor else self.owner

    def given(self) -> dict[str, Any]:
        """The arguments that differ from their defaults."""
        parameters = signature_of(self.function).parameters
        return {
            name: value
            for name, value in self.arguments.items()
            if name not in parameters
            or identity(value)
            != identity(_in_si(parameters[name].default, self.kinds.get(name)))
        }

    def build(self) -> Any:
        """Call the constructor."""
        return self.function(**self.arguments)


def _in_si(value: Any, kind: str | None) -> Any:
    """An argument as it is recorded. What is not a quantity stays as it was given."""
    if kind is None or value is None:
        return freeze(value)
    if type(value) in (float, Unset):
        return value
    if isinstance(value, Input):
        return value._as_kind(kind)
    if isinstance(value, Mapping):
        return FrozenMap((key, _in_si(item, kind)) for key, item in value.items())
    try:
        if is_sequence(value):
            return freeze(
                to_si_array(value, "mass_rate" if kind == "rate" else kind, "")
            )
        return to_rate(value, "") if kind == "rate" else to_si(value, kind, "")
    except InputError:
        if is_sequence(value) and not is_quantity(value):
            return tuple(_in_si(item, kind) for item in value)
        return value


def constructor(function: _F) -> _F:
    """Record the result of a classmethod as made by it. Goes under `@classmethod`."""

    @functools.wraps(function)
    def build(cls: type, /, *args: Any, **kwargs: Any) -> Any:
        name = function.__name__
        arguments = bind(function, f"{cls.__name__}.{name}", args, kwargs)
        made = function(cls, *args, **kwargs)
        made._record(cls, name, arguments)
        return made

    return cast(_F, build)


def once(method: _F) -> _F:
    """Keep what a method without arguments returns. Callers must not change that."""
    name = f"_kept{method.__name__}"

    @functools.wraps(method)
    def kept(self: Any) -> Any:
        if name not in vars(self):
            vars(self)[name] = method(self)
        return vars(self)[name]

    return cast(_F, kept)


class Input:
    """An immutable, picklable input that is compared by value.

    A subclass validates in an ordinary `__init__`, and lists in `_kinds` the unit
    kinds of its constructors' arguments::

        class Layer(Input):
            _kinds = {"thickness": "length"}

            def __init__(self, material: str, thickness: Value) -> None:
                self.material = material
                self.thickness = to_si(thickness, "length", "thickness", positive=True)

            @classmethod
            @constructor
            def steel(cls, thickness: Value) -> "Layer":
                return cls("carbon_steel", thickness)

    When the constructor returns, public attributes are frozen and its arguments are
    recorded in SI as `_recipe`, from which come equality, hash, repr, `replace` and
    pickling. Private attributes stay writable and are not pickled, so they can cache
    .NET objects. A classmethod that cannot go through `__init__` starts from
    `cls.__new__(cls)`. One that reads a file should pass the contents on to another
    constructor and not be a `constructor` itself, or copies would need the file.
    """

    _kinds: ClassVar[Mapping[str, str]] = {}
    _recipe: Recipe
    #: How it was read from a file, if it was. Copies do not keep this.
    _reading: Reading | None = None

    def __init__(self) -> None:
        pass

    def __init_subclass__(cls) -> None:
        cls._kinds = {
            name: kind
            for base in reversed(cls.__mro__)
            for name, kind in vars(base).get("_kinds", {}).items()
        }
        original: Any = cls.__init__
        if "__init__" not in vars(cls) and original is not Input.__init__:
            return

        @functools.wraps(original)
        def initialise(self: Input, /, *args: Any, **kwargs: Any) -> None:
            arguments = bind(original, type(self).__name__, args, kwargs)
            original(self, *args, **kwargs)
            outermost: object = type(self).__init__
            if outermost is initialise:  # not a call through super()
                self._record(type(self), None, arguments)

        setattr(cls, "__init__", initialise)

    def _kind_of(self, name: str, value: Any) -> str | None:
        """An argument's unit kind. Override where it depends on the value."""
        return self._kinds.get(name)

    def _as_kind(self, kind: str) -> "Input":
        """This input as an argument of the given kind."""
        return self

    def _record(self, owner: type, name: str | None, given: dict[str, Any]) -> None:
        kinds = {k: kind for k in given if (kind := self._kind_of(k, given[k]))}
        arguments = FrozenMap((k, _in_si(given[k], kinds.get(k))) for k in given)
        state = vars(self)
        state.update({k: freeze(v) for k, v in state.items() if k[0] != "_"})
        state.pop("_identity", None)
        state.pop("_kept_core", None)
        self._recipe = Recipe(owner, name, arguments, FrozenMap(kinds))

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some of the constructor's arguments changed."""
        changed = self._recipe.function(**{**self._recipe.arguments, **changes})
        if "_about" in vars(self):
            changed._about = vars(self)["_about"]
        return cast(Self, changed)

    def save(self, path: PathLike) -> None:
        """Write this input as a TOML file, which `load` reads back."""
        hooks.save_case(self, path, {})

    def _check_unfrozen(self, name: str) -> None:
        if name[0] != "_" and "_recipe" in vars(self):
            raise AttributeError(
                f"{self._recipe.owner.__name__} is immutable: "
                f".replace({name}=...) gives a changed copy."
            )

    if not TYPE_CHECKING:  # or a type checker would accept every name

        def __getattr__(self, name: str) -> Any:
            """An argument that the constructor did not keep as an attribute."""
            recipe = vars(self).get("_recipe")
            if recipe is not None and name in recipe.arguments:
                return recipe.arguments[name]
            return object.__getattribute__(self, name)

    def __setattr__(self, name: str, value: Any) -> None:
        if "_recipe" in self.__dict__:
            self._check_unfrozen(name)
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        self._check_unfrozen(name)
        super().__delattr__(name)

    @functools.cached_property
    def _identity(self) -> Hashable:
        recipe = self._recipe
        return recipe.owner, recipe.constructor, identity(recipe.arguments)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Input):
            return NotImplemented
        return self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe.build, (self._recipe,)

    def __repr__(self) -> str:
        lines = str(self._reading).split("\n") if self._reading else []
        return "\n# ".join([self._expression(), *lines])

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        """In a notebook, a long call has a line for each argument and for each part."""
        call, *comments = repr(self).split("\n")
        if len(call) > _LINE:
            lines = [f"{call.partition('(')[0]}("]
            for name, value in self._recipe.given().items():
                if isinstance(value, Mapping) and name in ("parts", "boundaries"):
                    items = (f"        {key!r}: {show(value[key])}," for key in value)
                    lines += [f"    {name}={{", *items, "    },"]
                elif name[0] != "_":
                    lines.append(f"    {name}={show(value)},")
            call = "\n".join([*lines, ")"])
        printer.text("\n".join([call, *comments]))

    def _expression(self) -> str:
        """The call that builds this input."""
        if "_recipe" not in vars(self):
            return f"<unfinished {type(self).__name__}>"
        recipe = self._recipe
        name = ".".join(filter(None, [recipe.owner.__name__, recipe.constructor]))
        shown = [f"{k}={show(v)}" for k, v in recipe.given().items() if k[0] != "_"]
        return f"{name}({', '.join(shown)})"
