"""Imports lsprotocol so that each of its classes is built when it is first used.

It has over 550, attrs compiles methods for each, and that took half of the time to the first diagnostic.
"""

import sys
from typing import Any

import attrs


def install() -> None:
    """Call before anything imports lsprotocol. Without this, all works the same, and starts later."""
    if "lsprotocol.types" in sys.modules:
        return
    define = attrs.define
    attrs.define = _define_later  # type: ignore[assignment]
    try:
        import lsprotocol.types  # noqa: F401
    finally:
        attrs.define = define
    from lsprotocol import _hooks

    # It would look at every class to resolve their annotations, which `_Unbuilt` does for one at a time.
    _hooks._resolved_forward_references = True


class _Unbuilt:
    """Stands for an attribute that attrs will give a class. Reading it builds the class."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type) -> Any:
        from lsprotocol.types import ALL_TYPES_MAP

        for name in _STAND_INS:
            delattr(owner, name)
        # With slots, attrs would make a new class, and others already refer to this one.
        attrs.resolve_types(attrs.define(owner, slots=False), ALL_TYPES_MAP, {})
        return getattr(owner if instance is None else instance, self._name)


_STAND_INS = {name: _Unbuilt(name) for name in ("__init__", "__attrs_attrs__")}
"""Whatever makes an instance reads the first, and whatever asks about the class's fields, the second."""


def _define_later(cls: type) -> type:
    for name, stand_in in _STAND_INS.items():
        setattr(cls, name, stand_in)
    return cls
