"""What a homeowner reads is plain American English or Mexican Spanish."""

import json
import re

from homeassistant.util.yaml import load_yaml_dict
import pytest

from harness.paths import INTEGRATION, ROOT

# Each pattern, and what to write in its place.
BANNED = {
    r"mend(s|ed|ing)?": "fix",
    r"learnt": "learned",
    r"(behavi|col|harb|neighb)our\w*": "-or",
    r"(cent|met)res?": "-er",
    r"cancell(ed|ing)": "canceled, canceling",
    r"afterwards": "afterward",
    r"grey": "gray",
    r"sockets?(?!://)": "outlet, or jack",
    r"mains": "AC power",
    r"earphones?": "headphone",
    r"switched (off|on)": "turned off, turned on",
    r"flats": "apartments",
    r"deaf|sord[oa]s?": "cannot receive alerts",
    # This fault sounds like good news.
    r"hears no alerts?|no escucha ninguna alerta": "cannot receive alerts",
    r"no promise of safety": "the danger may not be over",
    # This could mean either of the card's two buttons.
    r"silenc(ed|ing)|silenciar? la alerta": "quiet the house, or end the alert",
    r"ordenador(es)?": "computadora",
    r"ficheros?": "archivo",
}
FILES = sorted(
    [
        *INTEGRATION.glob("translations/*.json"),
        *INTEGRATION.glob("blueprints/*.yaml"),
        *INTEGRATION.glob("blueprints/translations/*.json"),
        *(INTEGRATION / "card" / "www" / name for name in ("en.js", "es.js")),
        ROOT / "README.md",
        *ROOT.glob("docs/manual*.md"),
        *ROOT.glob("docs/limits*.md"),
    ]
)


def values(tree):
    if isinstance(tree, dict):
        return [text for value in tree.values() for text in values(value)]
    return [tree] if isinstance(tree, str) else []


def texts(path):
    """Return what a file shows, without the keys and file names, which must stay."""
    source = path.read_text("utf-8")
    match path.suffix:
        case ".json":
            return values(json.loads(source))
        case ".yaml":
            return values(load_yaml_dict(path)["blueprint"])
        case ".js":
            return re.findall(r'"(.*?)"', source)
    return [re.sub(r'\]\(.*?\)|src=".*?"|`.*?`', "", source)]


@pytest.mark.parametrize("path", FILES, ids=lambda path: str(path.relative_to(ROOT)))
def test_no_banned_word(path):
    shown = " ".join(" ".join(texts(path)).split())
    assert shown
    assert {
        found[0]: better
        for pattern, better in BANNED.items()
        if (found := re.search(rf"\b({pattern})\b", shown, re.IGNORECASE))
    } == {}
