import pytest

from tests.integration.boards import TEST


@pytest.fixture
def proven(house, connect):
    """Connect a receiver that has heard a test."""

    async def proven(country="mx"):
        board = await connect(country)
        board.hear(TEST)
        await house.settle()
        return board

    return proven
