#pragma once

#include <optional>

#include "header.h"
#include "settings.h"

namespace esphome::same_receiver {

/// Recognizes a seismic alert, tells a new earthquake from repeats of the last one, and detects when an alert was
/// raised only by noise.
class EarthquakeDetector {
 public:
  explicit EarthquakeDetector(const Settings &settings) : settings_(settings) {}

  /// Whether a header, or the start of one, is an EQW for the owner's area while seismic mode is on.
  bool is_seismic(const Header &header) const;
  /// Whether a header repeats the latest seismic alert, even if seismic mode has been turned off since.
  bool is_repeat(const Header &header, Millis started) const;
  /// Notes a new alert. An alert raised by a single burst is provisional: the next two bursts may refute it.
  void begin(Millis started, bool provisional);
  /// Must be given every whole burst. Returns true, and forgets the alert, if the provisional alert proves false.
  bool refutes(const Burst &burst);
  void end_of_message() { this->provisional_ = false; }

 protected:
  /// Every earthquake has the same header, so only time tells a repeat from a new earthquake.
  bool in_repeat_window_(Millis started) const;

  const Settings &settings_;
  std::optional<Millis> started_;
  bool provisional_{false};
  /// How many whole bursts of the provisional alert have come, and the first two of them.
  size_t bursts_{0};
  Header first_;
  Burst second_;
};

}  // namespace esphome::same_receiver
