#pragma once

#include <optional>
#include <string>

#include "chip.h"

namespace esphome::si4707_sim {

/// One line of an air script, as harness/signals/air_script.py writes it for the simulator: a time in microseconds, a
/// verb and its arguments.
struct Cue {
  static Cue parse(const std::string &line);

  Micros time{0};
  std::string verb;
  std::string arguments;
};

/// Decodes an argument that may hold any byte. Such an argument is an x followed by hexadecimal digits.
std::string from_hex(const std::string &word);

/// Everything simulated around a receiver: the chip and what it hears, the button, and the power supply.
struct World {
  /// Returns false for an unknown cue.
  bool apply(const Cue &cue);
  bool button_pressed() const { return this->chip.now() < this->button_released; }

  Chip chip;
  /// The board's main loop does not run until this time.
  Micros stall_ends{0};
  Micros button_released{0};
  std::optional<bool> mains;
  std::optional<float> battery;
};

}  // namespace esphome::si4707_sim
