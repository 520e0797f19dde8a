#pragma once

#include <optional>
#include <string>

#include "chip.h"

namespace esphome::si4707_sim {

/// One line of an air script, as harness/signals/air_script.py spells it for C++: microseconds, a verb and its
/// arguments.
struct Cue {
  static Cue parse(const std::string &line);

  Micros time{0};
  std::string verb;
  std::string arguments;
};

/// Arguments that may hold any byte are in hexadecimal, after an x.
std::string from_hex(const std::string &word);

/// All that a receiver senses: the chip with the air around it, the button and the supply.
struct World {
  /// Returns false for a cue that is not about any of them.
  bool apply(const Cue &cue);
  bool button_pressed() const { return this->chip.now() < this->button_released; }

  Chip chip;
  Micros button_released{0};
  std::optional<bool> mains;
  std::optional<float> battery;
};

}  // namespace esphome::si4707_sim
