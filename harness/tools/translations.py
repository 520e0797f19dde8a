"""Makes the texts that are copies of others. Custom integrations have no references."""

import json
from typing import Any, Final

from harness.paths import INTEGRATION

FOLDER: Final = INTEGRATION / "translations"
# Set-up is a config flow with steps of Configure, and so needs their texts too.
SHARED: Final = {
    "step": (
        *("county", "wake", "nothing_chosen", "nothing_found", "existing"),
        *("siren_warning", "trial", "question", "not_heard", "own_alarm"),
    ),
    "progress": ("trial",),
    "error": ("county_not_saved",),
    "abort": ("county_done", "cannot_save", "protected", "waiting", "not_protected"),
}


def generated() -> dict[str, str]:
    """Return what each file should hold, by its name."""
    files = {}
    for name in ("en.json", "es.json"):
        texts: Any = json.loads((FOLDER / name).read_text(encoding="utf-8"))
        for section, keys in SHARED.items():
            copies = {key: texts["options"][section][key] for key in keys}
            texts["config"].setdefault(section, {}).update(copies)
        files[name] = json.dumps(texts, indent=2, ensure_ascii=False) + "\n"
    # Our Spanish is Mexican, so the two are equal. Both are needed, because Home
    # Assistant falls back on English, and not on es.json, for Latin American Spanish.
    return files | {"es-419.json": files["es.json"]}


if __name__ == "__main__":
    for file_name, content in generated().items():
        (FOLDER / file_name).write_text(content, encoding="utf-8")
