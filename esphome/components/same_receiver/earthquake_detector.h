#pragma once

#include <array>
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
  bool is_repeat(const Header &header, const Burst &burst) const;
  /// Every earthquake has the same header, so only time tells a repeat from a new earthquake.
  bool in_repeat_window(const Burst &burst) const;
  /// Notes a new alert. An alert raised by a single burst is provisional: the next two bursts may refute it.
  void begin(const Burst &burst, bool provisional);
  /// Must be given every whole burst. Returns true, and forgets the alert, if the provisional alert proves false.
  bool refutes(const Burst &burst);
  void end_of_message() { this->provisional_ = false; }

 protected:
  bool is_earthquake_here_(const Header &header) const;
  void expect_next_burst_(const Burst &burst);

  const Settings &settings_;
  /// Empty if there has been no alert, or the latest was refuted.
  std::optional<Millis> window_ends_;
  /// The latest that the alert's next burst can start, and its last. These place the bursts that a stall has blurred.
  Millis next_burst_due_{0};
  Millis last_burst_due_{0};
  bool provisional_{false};
  /// The provisional alert's first two whole bursts, and how many have come.
  std::array<Burst, 2> bursts_;
  size_t count_{0};
};

}  // namespace esphome::same_receiver
