"""Parts of a result that are worked out only if someone reads them."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class Lazily(Sequence[T]):
    """A sequence that is found when it is first read past the items that are already ``known``."""

    def __init__(
        self, find: Callable[[], Sequence[T]], known: Sequence[T] = (), length: int | None = None
    ) -> None:
        self._find, self.known, self._length = find, known, length

    @cached_property
    def whole(self) -> Sequence[T]:
        return self._find()

    def __getitem__(self, index: Any) -> Any:
        places = range(len(self))[index]
        last = max(places, default=-1) if isinstance(places, range) else places
        if last >= len(self.known) or not self.known:
            return self.whole[index]
        return [self.known[p] for p in places] if isinstance(places, range) else self.known[places]

    def __iter__(self) -> Iterator[T]:
        return map(self.__getitem__, range(len(self)))

    def __len__(self) -> int:
        return len(self.whole) if self._length is None else self._length

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and tuple(self) == tuple(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)

    def __repr__(self) -> str:
        return f"<{self._length} items>" if self.known else repr(self.whole)


class WholeTuple(Generic[T]):
    """A dataclass's field that may be given a `Lazily`, and is always read as a real tuple."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, instance: object, value: Sequence[T]) -> None:
        vars(instance)[self._name] = value

    def __get__(self, instance: object, owner: type) -> tuple[T, ...]:
        if instance is None:
            raise AttributeError(self._name)  # so the field has no default
        value = vars(instance)[self._name]
        return tuple(value.whole if isinstance(value, Lazily) else value)
