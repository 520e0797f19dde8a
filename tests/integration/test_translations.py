"""Every text that the code asks for exists, in every language."""

import ast
from importlib import import_module
import json
import re

from homeassistant.util import slugify
from homeassistant.util.yaml import load_yaml_dict
import pytest

from custom_components.same_receiver import PLATFORMS
from custom_components.same_receiver.alerts.message_log import Kind
from custom_components.same_receiver.health.problems import Problem, translation_key_of
from custom_components.same_receiver.same.events import (
    ALERT_CODES,
    KNOWN_CODES,
    Level,
    level_of,
)
from custom_components.same_receiver.same.reports import ChipFault, Ending
from custom_components.same_receiver.same.sounds import SOUNDS
from custom_components.same_receiver.settings.countries import COUNTRIES
from custom_components.same_receiver.sources import SOURCES
from harness.paths import INTEGRATION
from harness.tools.translations import FOLDER, generated


def flat(tree, prefix=""):
    texts = {}
    for key, value in tree.items():
        path = f"{prefix}{key}"
        texts |= flat(value, f"{path}.") if isinstance(value, dict) else {path: value}
    return texts


def load(name):
    return flat(json.loads((INTEGRATION / f"{name}.json").read_text("utf-8")))


ENGLISH = load("translations/en")
ICONS = load("icons")


def missing(*keys):
    return [key for key in keys if key not in ENGLISH]


def literals(node):
    """Yield the strings that an expression may come to."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.IfExp):
        yield from (*literals(node.body), *literals(node.orelse))


def test_the_copies_are_up_to_date():
    for name, content in generated().items():
        assert (FOLDER / name).read_text("utf-8") == content, "Run scripts/translations"


def test_spanish_has_the_same_keys_and_placeholders():
    def placeholders(texts):
        return {key: set(re.findall(r"{\w*}", text)) for key, text in texts.items()}

    assert placeholders(load("translations/es")) == placeholders(ENGLISH)


def test_texts_are_as_hassfest_wants_them():
    for key, text in (*ENGLISH.items(), *load("translations/es").items()):
        section, *parts = key.split(".")
        for part in parts:
            assert re.fullmatch(r"[a-z0-9]+([_-][a-z0-9]+)*", part), key
            # Only the name of a choice or a state may have a hyphen.
            assert section in {"selector", "entity"} or part == slugify(part), key
        assert text == text.strip() != ""
        assert not re.search(r"<|\[%|'{|https?://", text), key


def test_every_key_that_the_code_spells_out():
    places = {
        "translation_key": ("exceptions.{}.message", "issues.{}.title", "selector.{}."),
        "step_id": ("config.step.{}.", "options.step.{}."),
        "reason": (
            "config.abort.{}",
            "options.abort.{}",
            "issues.not_protected.fix_flow.abort.{}",
        ),
        "async_text": ("common.{}",),
        "CodeError": ("options.error.{}",),
    }
    used = set()
    for path in INTEGRATION.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(call, ast.Call):
                name = getattr(call.func, "id", None)
                arguments = [(k.arg, k.value) for k in call.keywords]
                arguments += [(name, argument) for argument in call.args[:2]]
                used |= {
                    (use, key) for use, node in arguments for key in literals(node)
                }
    used = {(use, key) for use, key in used if use in places}
    assert {use for use, _ in used} == places.keys()
    for use, key in used:
        wanted = [place.format(key) for place in places[use]]
        assert any(
            known == one or (one.endswith(".") and known.startswith(one))
            for known in ENGLISH
            for one in wanted
        ), wanted


def test_every_key_that_the_code_puts_together():
    logged = (*Ending, Kind.OTHER_AREA, Kind.OTHER_EVENT, Kind.CONTROL, "received")
    assert not missing(
        *(
            f"issues.{translation_key_of(problem, fault)}.{part}"
            for problem in Problem
            for fault in (None, *ChipFault)
            for part in ("title", "description")
        ),
        *(
            f"common.{text}_{level}"
            for level in Level
            for text in ("advice", "unknown")
        ),
        *(f"common.logbook_{outcome}" for outcome in logged),
        *(f"common.sound_{slugify(name)}" for name in SOUNDS),
        *(f"common.cap_per_{kind}" for kind in (Kind.ALERT, Kind.TEST)),
        *(f"selector.event_code.options.{code.lower()}" for code in KNOWN_CODES),
        *(f"selector.country.options.{country}" for country in COUNTRIES),
        *(f"config.step.user.menu_options.{source}" for source in SOURCES),
        *(f"config.step.reconfigure.menu_options.{source}" for source in SOURCES),
    )


def test_each_danger_has_its_own_advice():
    dangers = (code for code in ALERT_CODES if level_of(code) is not Level.STATEMENT)
    assert not missing(*(f"common.advice_{code.lower()}" for code in dangers))


@pytest.mark.parametrize("platform", PLATFORMS)
def test_every_entity_has_a_name_and_an_icon(platform):
    module = import_module(f"custom_components.same_receiver.{platform}")
    for row in module.DESCRIPTIONS:
        key = f"entity.{platform}.{row.key}"
        options = getattr(row, "options", None) or ()
        assert not missing(f"{key}.name", *(f"{key}.state.{o}" for o in options))
        assert row.device_class or f"{key}.default" in ICONS


@pytest.mark.parametrize("kind", ["service", "trigger", "condition"])
def test_every_action_trigger_and_condition_is_described(kind):
    for name, body in load_yaml_dict(INTEGRATION / f"{kind}s.yaml").items():
        key = f"{kind}s.{name}"
        assert f"{key}.{kind}" in ICONS
        assert not missing(f"{key}.name", f"{key}.description")
        for field, spec in (body or {}).get("fields", {}).items():
            assert not missing(f"{key}.fields.{field}.name")
            select = spec["selector"].get("select") or {}
            if names := select.get("translation_key"):
                options = select["options"]
                assert not missing(*(f"selector.{names}.options.{o}" for o in options))
                assert (
                    names != "event_code" or {o.upper() for o in options} == ALERT_CODES
                )


async def test_every_action_is_in_services_yaml(home):
    registered = home.hass.services.async_services_for_domain("same_receiver")
    assert registered.keys() == load_yaml_dict(INTEGRATION / "services.yaml").keys()
