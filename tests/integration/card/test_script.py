import re
import shutil

from homeassistant.components.frontend import DATA_EXTRA_MODULE_URL
from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.same_receiver.card import script


@pytest.fixture
def folder(tmp_path, monkeypatch):
    copy = shutil.copytree(script.FOLDER, tmp_path / "www")
    monkeypatch.setattr(script, "FOLDER", copy)
    return copy


@pytest.fixture
async def url(hass, enable_custom_integrations, folder):
    for domain in ("same_receiver", "frontend"):
        assert await async_setup_component(hass, domain, {})
    await hass.async_block_till_done(wait_background_tasks=True)
    (url,) = hass.data[DATA_EXTRA_MODULE_URL].urls
    return url


async def test_an_update_on_disk_never_gets_cached_as_the_old_version(
    url, folder, hass_client_no_auth
):
    client = await hass_client_no_auth()
    original = (folder / "es.js").read_text()
    (folder / "es.js").write_text("export default {};")

    response = await client.get(url.replace(script.ENTRY, "es.js"))
    assert await response.text() == original
    assert response.content_type == "text/javascript"
    assert "immutable" in response.headers["Cache-Control"]

    outdated = await client.get(f"/same_receiver/card/0/{script.ENTRY}")
    assert (outdated.status, outdated.headers["Cache-Control"]) == (200, "no-store")


async def test_a_change_to_any_module_changes_the_address(hass, url, folder):
    (folder / "es.js").write_text("export default {};")

    assert await script.async_serve_script(hass) != url


async def test_one_resource_is_kept_while_there_is_a_receiver(
    hass, enable_custom_integrations, hass_storage, tmp_path
):
    theirs, outdated = "/hacsfiles/a.js", f"/same_receiver/card/0/{script.ENTRY}"
    items = [{"id": url, "type": "module", "url": url} for url in (theirs, outdated)]
    hass_storage["lovelace_resources"] = {"version": 1, "data": {"items": items}}
    entry = MockConfigEntry(
        domain="same_receiver",
        data={"source": "serial", "device": str(tmp_path / "unplugged")},
        options={"country": "mx"},
    )
    entry.add_to_hass(hass)
    for domain in ("frontend", "same_receiver"):
        assert await async_setup_component(hass, domain, {})
    await hass.async_block_till_done()

    resources = hass.data[LOVELACE_DATA].resources
    (url,) = hass.data[DATA_EXTRA_MODULE_URL].urls
    assert [item["url"] for item in resources.async_items()] == [theirs, url]

    await hass.config_entries.async_remove(entry.entry_id)
    await hass.async_block_till_done(wait_background_tasks=True)
    assert [item["url"] for item in resources.async_items()] == [theirs]


async def test_it_loads_for_those_who_keep_their_resources_in_yaml(
    hass, enable_custom_integrations, caplog
):
    config = {"lovelace": {"resource_mode": "yaml"}}
    for domain in ("frontend", "same_receiver"):
        assert await async_setup_component(hass, domain, config)
    await hass.async_block_till_done(wait_background_tasks=True)

    assert len(hass.data[DATA_EXTRA_MODULE_URL].urls) == 1
    assert hass.data[LOVELACE_DATA].resources.async_items() == []
    assert "ERROR" not in caplog.text


async def test_we_serve_only_the_script_and_the_sounds(hass, url, hass_client_no_auth):
    paths = {resource.canonical for resource in hass.http.app.router.resources()}
    assert {path for path in paths if "same_receiver" in path} == {
        "/api/same_receiver/sounds/{name}.wav",
        "/same_receiver/card/{version}/{module}",
    }

    client = await hass_client_no_auth()
    assert (await client.get(url.replace(script.ENTRY, "manifest.json"))).status == 404


def test_the_modules_import_only_each_other():
    modules = {path.name: path.read_text() for path in script.FOLDER.glob("*.js")}
    imported = re.findall(r'(?:from |import\()"([^"]+)"', "".join(modules.values()))
    assert set(imported) == {f"./{name}" for name in modules if name != script.ENTRY}
