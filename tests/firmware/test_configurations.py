"""Validates the YAML that users flash, and generates its code, without compiling."""

import re
import shutil

import pytest

from harness.firmware import CONFIGS, esphome
from harness.paths import ROOT

FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
# An ESP32 drives these pins, or pulls them up, while it boots.
PINS_ACTIVE_AT_BOOT = {0, 1, 2, 3, 5, 12, 14, 15}


def own_config(folder, board="esp32", more="", packages=()):
    path = folder / "mine.yaml"
    files = [f"{board}.yaml", *(f"packages/{name}.yaml" for name in packages)]
    includes = ", ".join(f"!include {CONFIGS / file}" for file in files)
    path.write_text(
        f"substitutions: {{components: {CONFIGS}/components, display_font: {FONT}}}\n"
        f"packages: [{includes}]\n{more}"
    )
    return path


def generate(config, data):
    """Return the main.cpp and defines.h that ESPHome generates, with no network."""
    # ESPHome downloads the Improv library even when it only generates code, unless the
    # library is ignored. Only the compiler needs it.
    offline = config.with_name("offline.yaml")
    offline.write_text(
        f"packages: [!include {config.name}]\n"
        "esphome: {platformio_options: {lib_ignore: [Improv]}}\n"
    )
    result = esphome("compile", "--only-generate", offline, data=data)
    assert result.returncode == 0, result.stdout
    (main,) = data.glob("build/*/src/main.cpp")
    return main.read_text(), (main.parent / "esphome/core/defines.h").read_text()


def test_the_wifi_board_as_it_is(tmp_path):
    configs = shutil.copytree(
        CONFIGS, tmp_path / "configs", ignore=shutil.ignore_patterns(".*")
    )
    validation = esphome("config", CONFIGS / "esp32.yaml", data=tmp_path)
    code, defines = generate(configs / "esp32.yaml", tmp_path)

    assert validation.returncode == 0, validation.stdout
    for feature in ("USE_API_NOISE", "USE_IMPROV_SERIAL", "USE_OTA"):
        assert f"#define {feature}\n" in defines
    assert "set_post_connect_roaming(false)" in code
    assert "set_only_address" not in code
    pins = re.findall(
        r"^ *(?:relay|strobe|sound_module|amplifier|buzzer)->set_pin\((\w+)\)",
        code,
        re.MULTILINE,
    )
    numbers = {
        int(re.search(rf"{pin}->set_pin\(::GPIO_NUM_(\d+)", code)[1]) for pin in pins
    }
    assert len(numbers) == 5
    assert not numbers & PINS_ACTIVE_AT_BOOT


def test_the_manuals_example_from_a_git_url(tmp_path, repository):
    page = (ROOT / "docs" / "firmware.md").read_text()
    example = re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1]
    address = f"{repository}\n  display_font: {FONT}"
    (tmp_path / "mine.yaml").write_text(
        example.replace("THE ADDRESS OF THIS REPOSITORY", address)
    )
    (tmp_path / "secrets.yaml").write_text(f"receiver_key: {'B' * 42}A=")
    code, _ = generate(tmp_path / "mine.yaml", tmp_path)

    assert "Close the gas here" in code


@pytest.mark.parametrize("board", ["esp32", "esp32-usb"])
def test_each_board_with_every_package(tmp_path, board):
    more = (
        "si4707: {address: 0x11, interrupt_pin: GPIO36}\nsame_receiver: {country: us}"
    )
    code, _ = generate(own_config(tmp_path, board, more, ["oled", "power"]), tmp_path)

    for call in (
        "set_battery(",
        "set_interrupt_pin(",
        "set_only_address(0x11)",
        "Country::UNITED_STATES",
        "Sísmica",
    ):
        assert call in code


def test_nothing_but_the_protocol_prints_on_the_usb_board_s_port(tmp_path):
    _, defines = generate(own_config(tmp_path, "esp32-usb"), tmp_path)

    (sdkconfig,) = tmp_path.glob("build/*/sdkconfig.same-receiver")
    assert "CONFIG_ESP_CONSOLE_NONE=y\n" in sdkconfig.read_text()
    assert "#define USE_LOGGER\n" not in defines


def test_two_chips_on_one_bus_keep_to_their_own_addresses(tmp_path):
    config = tmp_path / "two.yaml"
    config.write_text(
        "esphome: {name: two}\nesp32: {variant: esp32}\ni2c: {sda: 21, scl: 22}\n"
        f"external_components: [{{source: {CONFIGS}/components}}]\n"
        "si4707: [{reset_pin: 23}, {reset_pin: 25, address: 0x11}]\n"
    )
    code, _ = generate(config, tmp_path)

    addresses = re.findall(r"set_only_address\((\w+)\)", code)
    assert [int(address, 0) for address in addresses] == [0x63, 0x11]


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        ("api: {reboot_timeout: 15min}", "Set 'reboot_timeout: 0s' under 'api:'"),
        ("wifi: {reboot_timeout: 15min}", "Set 'reboot_timeout: 0s' under 'wifi:'"),
        ("api: {batch_delay: 100ms}", "Set 'batch_delay: 0s'"),
        ("si4707: {channel: 3}", "Remove 'channel'"),
        ("si4707: {address: 0x10}", "0x11 with its SEN pin low"),
        ("si4707: {interrupt_pin: {number: 4, mode: INPUT_PULLUP}}", "SPI mode"),
    ],
)
def test_a_harmful_setting_is_refused_with_advice(tmp_path, mistake, advice):
    result = esphome("config", own_config(tmp_path, more=mistake), data=tmp_path)

    assert result.returncode != 0
    assert advice in result.stdout
