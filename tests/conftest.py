import pytest


@pytest.fixture
def hass_config_dir(tmp_path):
    """Keep what Home Assistant writes out of the installed test package."""
    return str(tmp_path)
