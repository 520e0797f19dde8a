#include "world.h"

#include <sstream>

namespace esphome::si4707_sim {

Cue Cue::parse(const std::string &line) {
  std::istringstream in(line);
  Cue cue;
  std::getline(in >> cue.time >> cue.verb >> std::ws, cue.arguments);
  return cue;
}

std::string from_hex(const std::string &word) {
  const auto value = [](char digit) { return digit <= '9' ? digit - '0' : digit - 'a' + 10; };
  std::string bytes;
  for (size_t i = 1; i + 1 < word.size(); i += 2)
    bytes += static_cast<char>(value(word[i]) * 16 + value(word[i + 1]));
  return bytes;
}

bool World::apply(const Cue &cue) {
  std::istringstream in(cue.arguments);
  // Reads the next argument. `value` gives its type, and is the result if no argument is left.
  const auto next = [&in]<typename T>(T value) {
    in >> value;
    return value;
  };
  const std::string word;

  if (cue.verb == "burst") {
    const int channel = next(0);
    this->chip.transmit(channel, {cue.time, from_hex(next(word)), next(word)});
  } else if (cue.verb == "tone") {
    const int channel = next(0);
    this->chip.sound_tone(channel, next(Micros{}));
  } else if (cue.verb == "signal") {
    const int channel = next(0), rssi = next(0), snr = next(0);
    this->chip.set_signal(channel, rssi, snr);
  } else if (cue.verb == "quirk") {
    const std::string name = next(word);
    return this->chip.quirks.set(name, next(false));
  } else if (cue.verb == "chip") {
    return this->chip.inject_fault(next(word));
  } else if (cue.verb == "crystal") {
    this->chip.crystal_time = next(Micros{});
  } else if (cue.verb == "glitch") {
    this->chip.glitch = Chip::Glitch{static_cast<uint8_t>(next(0)), next(size_t{}), next(0)};
  } else if (cue.verb == "stall") {
    this->stall_ends = cue.time + next(Micros{});
  } else if (cue.verb == "button") {
    this->button_released = cue.time + next(Micros{});
  } else if (cue.verb == "mains") {
    this->mains = next(false);
  } else if (cue.verb == "battery") {
    this->battery = next(0.0f);
  } else {
    return false;
  }
  return true;
}

}  // namespace esphome::si4707_sim
