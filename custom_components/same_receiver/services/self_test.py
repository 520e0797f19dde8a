"""The action that runs the self-test on request."""

from homeassistant.core import ServiceCall, ServiceResponse

from ..health.self_test import DATA_SELF_TEST


async def async_self_test(call: ServiceCall) -> ServiceResponse:
    """Check the owner's automations now, and return a sentence for each fault."""
    return {"faults": [*await call.hass.data[DATA_SELF_TEST].async_run()]}
