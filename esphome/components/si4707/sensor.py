"""Sensors for the Si4707's signal strength (RSSI) and signal-to-noise ratio."""

import esphome.codegen as cg
from esphome.components import sensor
import esphome.config_validation as cv
from esphome.const import (
    CONF_ID,
    ENTITY_CATEGORY_DIAGNOSTIC,
    ICON_SIGNAL,
    STATE_CLASS_MEASUREMENT,
    UNIT_DECIBEL,
)
from esphome.types import ConfigType

from . import CONF_SI4707_ID, Si4707Component, si4707_ns

DEPENDENCIES = ["si4707"]

UNITS = {"rssi": "dBµV", "snr": UNIT_DECIBEL}

SignalSensors = si4707_ns.class_("SignalSensors", cg.PollingComponent)

CONFIG_SCHEMA = cv.Schema(
    {
        cv.GenerateID(): cv.declare_id(SignalSensors),
        cv.GenerateID(CONF_SI4707_ID): cv.use_id(Si4707Component),
        **{
            cv.Optional(key): sensor.sensor_schema(
                unit_of_measurement=unit,
                icon=ICON_SIGNAL,
                accuracy_decimals=0,
                state_class=STATE_CLASS_MEASUREMENT,
                entity_category=ENTITY_CATEGORY_DIAGNOSTIC,
            )
            for key, unit in UNITS.items()
        },
    }
).extend(cv.polling_component_schema("60s"))


async def to_code(config: ConfigType) -> None:
    """Generate the sensors."""
    var = cg.new_Pvariable(config[CONF_ID])
    await cg.register_component(var, config)
    await cg.register_parented(var, config[CONF_SI4707_ID])
    for key in UNITS:
        if key in config:
            setter = getattr(var, f"set_{key}_sensor")
            cg.add(setter(await sensor.new_sensor(config[key])))
