import pytest

from .made_up_house import House


@pytest.fixture
def house():
    return House()
