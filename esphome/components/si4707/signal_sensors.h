#pragma once

#include "esphome/core/defines.h"

#ifdef USE_SENSOR

#include "esphome/components/sensor/sensor.h"
#include "si4707.h"

namespace esphome::si4707 {

/// Publishes the RSSI and the SNR. Both are unknown while the chip is down.
class SignalSensors final : public PollingComponent, public Parented<Si4707Component> {
  SUB_SENSOR(rssi)
  SUB_SENSOR(snr)

 public:
  void update() override {
    const auto signal = this->parent_->driver().signal();
    if (this->rssi_sensor_ != nullptr)
      this->rssi_sensor_->publish_state(signal ? signal->rssi : NAN);
    if (this->snr_sensor_ != nullptr)
      this->snr_sensor_->publish_state(signal ? signal->snr : NAN);
  }
};

}  // namespace esphome::si4707

#endif  // USE_SENSOR
