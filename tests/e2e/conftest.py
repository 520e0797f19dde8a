import pytest


@pytest.fixture(autouse=True)
def loopback(socket_enabled):
    """Let a test talk to the programs that it starts."""
