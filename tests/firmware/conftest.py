import pytest


@pytest.fixture
def on_loopback(socket_enabled):
    """Let a test find a free port, which Home Assistant's test plugin forbids."""
