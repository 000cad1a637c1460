"""Turns arguments into what the extension takes. Whatever will not do raises ValueError or IndexError."""

import json
import operator
import os
from collections.abc import Mapping
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]

_MOST_INT = 2**31 - 1


def _whole(value: SupportsIndex, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise ValueError(f"{name} must be a whole number, and not {value!r}") from None


def index(value: SupportsIndex, name: str) -> int:
    number = _whole(value, name)
    if not 0 <= number <= _MOST_INT:
        raise IndexError(f"there is no {name} {number}")
    return number


def count(value: SupportsIndex, name: str, most: int = _MOST_INT) -> int:
    number = _whole(value, name)
    if not 0 <= number <= most:
        raise ValueError(f"{name} must be from 0 to {most}, and not {number}")
    return number


def threads(value: SupportsIndex) -> int:
    return count(value, "threads", 256)


def _floats(value: ArrayLike, name: str) -> Floats:
    array = np.asarray(value)
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{name} must be made of real numbers, and not of {array.dtype}")
    return array.astype(np.float64, copy=False)


def number(value: float, name: str) -> float:
    array = _floats(value, name)
    if array.shape != ():
        raise ValueError(f"{name} must be one number")
    return float(array)


def vector(value: ArrayLike, name: str) -> list[float]:
    array = _floats(value, name)
    if array.shape != (3,):
        raise ValueError(f"{name} must have the shape (3,), and not {array.shape}")
    return [float(component) for component in array]


def rows(value: ArrayLike, name: str) -> Floats:
    array = _floats(value, name)
    if array.ndim != 2 or array.shape[1] != 3:
        raise ValueError(f"{name} must have the shape (vertices, 3), and not {array.shape}")
    return array


def encoded(value: Path, name: str) -> bytes:
    """A path or a key as the system spells it."""
    if not isinstance(value, (str, bytes, os.PathLike)) or b"\0" in os.fsencode(value):
        raise ValueError(f"{value!r} is not a {name}")
    return os.fsencode(value)


def _plain(value: Any) -> Any:
    if isinstance(value, np.floating):
        return float(value)
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"it holds a {type(value).__name__}")


def as_json(value: object, name: str) -> str:
    try:
        return json.dumps(value, default=_plain, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} has no form in a scene file: {error}") from None
