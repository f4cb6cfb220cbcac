"""Read YAML that users wrote, without losing any of it."""

from pathlib import Path
from typing import Any

import yaml

from lifeluck.base.errors import InputError


def load_yaml(path: Path) -> Any:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    try:
        text = path.read_text("utf-8-sig")
        _refuse_repeated_keys(yaml.compose(text, loader), set())
        return yaml.load(text, loader)
    except UnicodeDecodeError:
        raise InputError(f"{path}: it is not UTF-8 text. Save it as UTF-8") from None
    except (OSError, yaml.YAMLError, InputError) as error:
        raise InputError(f"{path}: {str(error).replace('<unicode string>', path.name)}") from None


def _refuse_repeated_keys(node: yaml.Node | None, seen: set[int]) -> None:
    """Refuse a key that is given twice, of which PyYAML would silently keep the last."""
    if not isinstance(node, yaml.MappingNode) or id(node) in seen:
        return
    seen.add(id(node))
    keys = [key.value for key, _ in node.value]
    for position, (key, value) in enumerate(node.value):
        if key.value in keys[:position]:
            line = key.start_mark.line + 1
            raise InputError(f"line {line}: '{key.value}' is given twice. Merge the two")
        _refuse_repeated_keys(value, seen)
