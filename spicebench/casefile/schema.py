"""The JSON Schema with which editors complete and check case files."""

import ast
import inspect
import re
import sys
from functools import cache
from itertools import pairwise
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from spicebench.case.claims import WrittenClaim, WrittenLimits
from spicebench.case.derived import derived_quantities
from spicebench.case.harmonics import spectrum_quantities
from spicebench.case.model import Case
from spicebench.case.section import Section, keys_of
from spicebench.topologies.registry import find_topology, topology_names


def case_schema() -> dict[str, Any]:
    """Describes the usual spelling. The reader also forgives letter case, which a schema cannot."""
    types: dict[str, type[Case]] = {name: find_topology(name).case_type for name in topology_names()}
    models: list[type[Section]] = [*dict.fromkeys(types.values()), WrittenClaim, WrittenLimits]
    references, schema = models_json_schema(
        [(model, "validation") for model in models], schema_generator=_Described
    )
    definitions = schema["$defs"]
    definitions["WrittenLimits"]["patternProperties"] = {"[0-9]": {"type": "string"}}
    forms = [references[form, "validation"] for form in (WrittenClaim, WrittenLimits)]
    definitions["Claim"] = {"anyOf": [{"type": ["number", "string"]}, *forms]}
    for case_type in set(types.values()):
        definition = definitions[references[case_type, "validation"]["$ref"].rpartition("/")[2]]
        definition["properties"]["claims"] |= _claims(case_type)
    for definition in definitions.values():
        definition.pop("required", None)  # `solve`, or a topology's defaults, may supply any key.
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "spicebench case",
        "type": "object",
        "anyOf": [{"required": ["topology"]}, {"required": ["template"]}],
        "properties": {"topology": {"enum": list(types)}},
        "allOf": [
            {
                "if": _chooses(name, case_type),
                "then": references[case_type, "validation"],
            }
            for name, case_type in types.items()
        ],
        "$defs": definitions,
    }


class _Described(GenerateJsonSchema):
    """Describes each key by its field's docstring.

    Pydantic's `use_attribute_docstrings` would too, but reads the source at the start of every command.
    """

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        described = super().model_schema(schema)
        section: type[Section] = schema["cls"]
        for key, name in keys_of(section).items():
            owner = next(base for base in section.__mro__ if name in inspect.get_annotations(base))
            if text := _docstrings(owner.__module__).get((owner.__name__, name)):
                described["properties"][key]["description"] = text
        return described


@cache
def _docstrings(module: str) -> dict[tuple[str, str], str]:
    """By class and field."""
    found = {}
    for node in ast.parse(inspect.getsource(sys.modules[module])).body:
        if isinstance(node, ast.ClassDef):
            for statements in pairwise(node.body):
                match statements:
                    case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                        found[node.name, name] = inspect.cleandoc(text)
    return found


def _chooses(name: str, case_type: type[Case]) -> dict[str, Any]:
    """A template may go with no topology; with a bundled one, the mixture of keys is left unchecked."""
    named: dict[str, Any] = {"properties": {"topology": {"const": name}}}
    if "template" in case_type.model_fields:
        return named
    return named | {"required": ["topology"], "not": {"required": ["template"]}}


def _claims(case_type: type[Case]) -> dict[str, Any]:
    """The quantities to offer. Others stay allowed: any harmonic, and the unknown of `solve`."""
    own = case_type.QUANTITIES
    quantities = {**own, **derived_quantities(own), **spectrum_quantities(own, 40)}
    return {
        "properties": {
            re.sub("_hN$", "_h1", name): {"$ref": "#/$defs/Claim", "description": quantity.meaning}
            for name, quantity in quantities.items()
        }
    }
