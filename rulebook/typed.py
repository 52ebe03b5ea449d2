"""Giving text the types that a command or a layout expects.

Forms and files hold only text, and what a value means depends on its field: `No` may be a
place's signature, and `011` a train.
"""

from functools import cache
from typing import Any

from msgspec import inspect

YES = frozenset({"true", "yes", "on", "1", "ja", "x", "sant"})
NO = frozenset({"false", "no", "off", "0", "nej", "falskt", ""})


@cache
def shape_of(annotation: object) -> inspect.Type:
    return inspect.type_info(annotation)


def bare(shape: inspect.Type) -> inspect.Type:
    """The type itself, without its None and its metadata."""
    if isinstance(shape, inspect.Metadata):
        return bare(shape.type)
    if isinstance(shape, inspect.UnionType):
        return bare(next(part for part in shape.types if not isinstance(part, inspect.NoneType)))
    return shape


def typed(value: Any, shape: inspect.Type) -> Any:
    """What cannot be converted is left as it is, for validation to name."""
    shape = bare(shape)
    if isinstance(value, dict) and isinstance(shape, inspect.StructType):
        fields = {field.encode_name: field.type for field in shape.fields}
        return {k: typed(v, fields[k]) if k in fields else v for k, v in value.items()}
    if isinstance(value, dict) and isinstance(shape, inspect.DictType):
        return {key: typed(item, shape.value_type) for key, item in value.items()}
    if isinstance(value, list) and isinstance(shape, inspect.VarTupleType):
        return [typed(item, shape.item_type) for item in value]
    if isinstance(value, str):
        return _scalar(value, shape)
    return value


def _scalar(text: str, shape: inspect.Type) -> object:
    word = text.strip().casefold()
    if isinstance(shape, inspect.BoolType) and word in YES | NO:
        return word in YES
    try:
        if isinstance(shape, inspect.IntType):
            return int(word)
        if isinstance(shape, inspect.FloatType):
            # Railway km are written 12.300, 12,3 or 12+300.
            whole, plus, metres = word.partition("+")
            if plus and whole.isdigit() and metres.isdigit():
                return int(whole) + int(metres) / 1000
            return float(word.replace(",", "."))
    except ValueError:
        pass
    return text


def literals(annotation: Any) -> list[str]:
    """The values that a field may have, in the order in which they are declared."""
    if isinstance(annotation, str):
        return [annotation]
    return [value for part in getattr(annotation, "__args__", ()) for value in literals(part)]


def title_of(shape: inspect.Type) -> str:
    """The title of a field's type, or of its items."""
    if isinstance(shape, inspect.UnionType):
        return next(filter(None, map(title_of, shape.types)), "")
    if isinstance(shape, inspect.Metadata):
        return (shape.extra_json_schema or {}).get("title") or title_of(shape.type)
    if isinstance(shape, inspect.VarTupleType):
        return title_of(shape.item_type)
    return title_of(shape.item_types[0]) if isinstance(shape, inspect.TupleType) else ""
