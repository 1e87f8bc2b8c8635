"""JSON Schemas of the two kinds of YAML file, with which editors complete and check them."""

import json

from reference.declaration import ExperimentFile
from rubrics.declaration import RubricFile


def schema_files() -> dict[str, str]:
    """By file name."""
    files = {}
    for name, model in (("experiment", ExperimentFile), ("rubric", RubricFile)):
        schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **model.model_json_schema()}
        files[f"{name}.schema.json"] = json.dumps(_nullable(schema), indent=2, ensure_ascii=False) + "\n"
    return files


def _nullable(schema: object) -> object:
    """Any mapping may be left empty, or set to null to take it out of the file that this one changes."""
    if not isinstance(schema, dict):
        return schema
    loosened = {key: _nullable(value) for key, value in schema.items() if key != "required"}
    return loosened | ({"type": ["object", "null"]} if schema.get("type") == "object" else {})
