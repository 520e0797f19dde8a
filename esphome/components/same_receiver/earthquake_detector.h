#pragma once

#include <optional>

#include "header.h"
#include "settings.h"

namespace esphome::same_receiver {

/// Tells a new earthquake from the repeats of the last, and takes back one that proves to have been noise.
class EarthquakeDetector {
 public:
  explicit EarthquakeDetector(const Settings &settings) : settings_(settings) {}

  /// Whether a header, or the start of one, says that shaking is on its way here.
  bool is_seismic(const Header &header) const;
  /// Whether it repeats the last alert, even if seismic mode has been turned off since.
  bool is_repeat(const Header &header, Millis started) const;
  /// A new alert begins. One that rests on a single burst is on trial until two more have come.
  void begin(Millis started, bool provisional);
  /// Takes each whole burst. Returns true if the alert on trial is false, and forgets it.
  bool refutes(const Burst &burst);
  void end_of_message() { this->provisional_ = false; }

 protected:
  /// Only time tells a repeat from a new earthquake: their text is always the same.
  bool in_repeat_window_(Millis started) const;

  const Settings &settings_;
  std::optional<Millis> started_;
  bool provisional_{false};
  size_t bursts_{0};
  Header first_;
  Burst second_;
};

}  // namespace esphome::same_receiver
