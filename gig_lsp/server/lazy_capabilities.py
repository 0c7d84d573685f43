"""A client's capabilities, each converted when it is first asked about.

An editor sends some sixty kinds of object, cattrs would compile a function for each, and few are ever read.
"""

from typing import Any, get_args

import attrs
from cattrs import Converter
from lsprotocol import types


def install(converter: Converter) -> None:
    converter.register_structure_hook(
        types.ClientCapabilities, lambda sent, kind: _View(sent, kind, converter)
    )


class _View:
    """Has the attributes of one of lsprotocol's classes. A value of the wrong type counts as absent."""

    def __init__(self, sent: object, kind: type, converter: Converter) -> None:
        self._sent = sent if isinstance(sent, dict) else {}
        self._kind = kind
        self._converter = converter

    def __getattr__(self, name: str) -> Any:
        field = attrs.fields_dict(self._kind).get(name)
        if field is None:
            raise AttributeError(f"{self._kind.__name__} has no attribute {name!r}")
        first, *others = name.split("_")
        sent = self._sent.get(first + "".join(map(str.title, others)))
        value = None if sent is None else self._converted(sent, field.type)
        setattr(self, name, value)
        return value

    def _converted(self, sent: object, annotation: Any) -> Any:
        kind = next(filter(attrs.has, get_args(annotation) or [annotation]), None)
        if kind is not None and isinstance(sent, dict):
            return _View(sent, kind, self._converter)
        try:
            return self._converter.structure(sent, annotation)
        except Exception:  # cattrs passes on whatever a type's constructor raises
            return None
