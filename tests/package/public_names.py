"""Lists the pip package's public names, to record them for a release.

Run it in a checkout of the release, and never edit the list that it wrote:

    PYTHONPATH=. python PATH/TO/public_names.py > names-VERSION.json
"""

import ast
from importlib import import_module
import inspect
import json
from pathlib import Path
import sys

PACKAGE = "custom_components.same_receiver.same"


def attributes(cls):
    """Return a class's public members, with those that its methods set on self."""
    names = set()
    for base in filter(_is_ours, cls.__mro__):
        names |= {*vars(base), *inspect.get_annotations(base)}
        names |= {
            node.attr
            for node in ast.walk(ast.parse(inspect.getsource(base)))
            if isinstance(node, ast.Attribute) and ast.unparse(node.value) == "self"
        }
    return sorted(name for name in names if not name.startswith("_"))


def parameters(value):
    """Return our function's or class's parameters as `a, b=, *, c`, or else None."""
    if not (callable(value) and _is_ours(value)):
        return None
    # The constructors of enums, exceptions and protocols are Python's own.
    if inspect.isclass(value) and not _is_ours(value.__init__):
        return ", ".join(value._fields) if hasattr(value, "_fields") else None
    words = []
    for each in inspect.signature(value).parameters.values():
        if each.kind is each.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        words.append(each.name if each.default is each.empty else f"{each.name}=")
    return ", ".join(words)


def _is_ours(value):
    return (getattr(value, "__module__", None) or "").startswith(PACKAGE)


def _names_in(path, module_name):
    """Yield each name and its parameters, except what is imported from elsewhere."""
    if path.stem == "__main__":
        return
    foreign = {
        alias.asname or alias.name
        for node in ast.parse(path.read_text()).body
        if isinstance(node, ast.Import | ast.ImportFrom)
        and not getattr(node, "level", 0)
        for alias in node.names
    }
    for name, value in sorted(vars(import_module(module_name)).items()):
        submodule = inspect.ismodule(value) and path.stem == "__init__"
        if name.startswith("_") or name in foreign or submodule:
            continue
        defined_here = getattr(value, "__module__", None) == module_name
        yield name, parameters(value) if defined_here else None
        if defined_here and inspect.isclass(value):
            for member in attributes(value):
                yield f"{name}.{member}", parameters(getattr(value, member, None))


def main():
    folder = Path(import_module(PACKAGE).__file__).parent
    modules = {}
    for path in sorted(folder.rglob("*.py")):
        parts = path.relative_to(folder).with_suffix("").parts
        suffix = "".join(f".{part}" for part in parts if part != "__init__")
        modules[f"same_receiver{suffix}"] = dict(_names_in(path, PACKAGE + suffix))
    sys.stdout.write(json.dumps(modules, indent=1) + "\n")


if __name__ == "__main__":
    main()
