#pragma once

#include "alarm.h"
#include "radio.h"

namespace esphome::same_receiver {

/// What the two LEDs and the buzzer do at one moment.
struct Indicators {
  static Indicators at(Millis now, const Alarm &alarm, Radio::State radio, bool test_valid);

  bool operator==(const Indicators &) const = default;

  bool status_led{false};
  bool test_led{false};
  bool buzzer{false};
};

}  // namespace esphome::same_receiver
