"""OpenAPI: drf-spectacular lists the routes, and the typed commands and documents the shapes."""

from typing import Any

import msgspec
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse

from journal.api.documents import Problem
from journal.api.wire import PROBLEM
from rulebook import COMMANDS

_REFERENCE = "#/components/schemas/{name}"
_documents: list[type] = [Problem]

PROBLEMS = {
    400: "Malformed. `errors` says why, by field.",
    401: "Not logged in.",
    403: "No role on this railway, or not the role that this needs.",
    404: "There is no such thing.",
    429: "Too many requests.",
    503: "The database does not answer. Retry with the same `id`.",
}


def shape(document: type) -> dict[str, str]:
    if document not in _documents:
        _documents.append(document)
    return {"$ref": _REFERENCE.format(name=document.__name__)}


def responses(document: type, ok: dict[int, str], problems: dict[int, str] | None = None) -> Any:
    good = {code: OpenApiResponse(shape(document), text) for code, text in ok.items()}
    return good | {
        (code, PROBLEM): OpenApiResponse(shape(Problem), text)
        for code, text in (PROBLEMS | (problems or {})).items()
    }


def query(name: str, kind: Any, description: str, *, required: bool = False) -> OpenApiParameter:
    return OpenApiParameter(name, kind, description=description, required=required)


def add_shapes(result: dict[str, Any], **_: object) -> dict[str, Any]:
    schemas = result.setdefault("components", {}).setdefault("schemas", {})
    schemas |= msgspec.json.schema_components(_documents, ref_template=_REFERENCE)[1]
    # A command and a record may share a name, so the commands get a prefix.
    references, commands = msgspec.json.schema_components(
        list(COMMANDS.values()), ref_template=_REFERENCE.format(name="Command{name}")
    )
    schemas |= {f"Command{name}": schema for name, schema in commands.items()}
    mapping = {name: found["$ref"] for name, found in zip(COMMANDS, references, strict=True)}
    schemas["Command"] = {
        "oneOf": list(references),
        "discriminator": {"propertyName": "type", "mapping": mapping},
    }
    return result
