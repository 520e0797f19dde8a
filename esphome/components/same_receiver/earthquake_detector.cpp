#include "earthquake_detector.h"

#include <algorithm>

#include "event_codes.h"
#include "similarity.h"
#include "vote.h"

namespace esphome::same_receiver {

namespace {

// An EQW that starts within this time of an alert's first burst repeats that alert. A later one is a new earthquake.
constexpr Millis REPEAT_WINDOW = 20000;
// An alert's last burst starts this long after its first, and no two in a row start more than LONGEST_STEP apart.
constexpr Millis ALERT_SPAN = 13500;
constexpr Millis LONGEST_STEP = 5000;

}  // namespace

bool EarthquakeDetector::is_earthquake_here_(const Header &header) const {
  return header.event() == EARTHQUAKE_CODE && this->settings_.covers(header);
}

bool EarthquakeDetector::is_seismic(const Header &header) const {
  return this->settings_.seismic && this->is_earthquake_here_(header);
}

bool EarthquakeDetector::is_repeat(const Header &header, const Burst &burst) const {
  return this->in_repeat_window(burst) && this->is_earthquake_here_(header);
}

bool EarthquakeDetector::in_repeat_window(const Burst &burst) const {
  // A burst from a stall is a repeat if the stall began while the alert was still being sent.
  return this->window_ends_ &&
         (burst.started <= *this->window_ends_ || burst.started <= this->next_burst_due_ + burst.uncertainty);
}

void EarthquakeDetector::begin(const Burst &burst, bool provisional) {
  this->provisional_ = provisional;
  this->count_ = 0;
  // The window counts from the earliest time at which the alert may have started, so it swallows no new earthquake.
  this->window_ends_ = burst.started + REPEAT_WINDOW - std::min(burst.uncertainty, REPEAT_WINDOW);
  // An alert from a long stall may be over, and cannot be dated. A fresh burst must then make an alert of its own.
  const bool may_be_over = burst.uncertainty >= REPEAT_WINDOW;
  this->last_burst_due_ = burst.started + (may_be_over ? 0 : ALERT_SPAN);
  this->expect_next_burst_(burst);
}

void EarthquakeDetector::expect_next_burst_(const Burst &burst) {
  this->next_burst_due_ = std::min(burst.started + LONGEST_STEP, this->last_burst_due_);
}

bool EarthquakeDetector::refutes(const Burst &burst) {
  if (!this->in_repeat_window(burst))
    return false;
  this->expect_next_burst_(burst);
  if (!this->provisional_)
    return false;
  if (this->count_ < this->bursts_.size()) {
    this->bursts_[this->count_++] = burst;
    return false;
  }
  this->provisional_ = false;

  const auto &[first, second] = this->bursts_;
  const Header raised = Header::parse(first);
  const Header header = Header::parse(burst);
  // The same text confirms the alert, even if the owner's areas have changed since.
  const bool confirms =
      header.event() == EARTHQUAKE_CODE && (header.text() == raised.text() || this->settings_.covers(header));
  if (confirms || !within_noise(raised, header) || !ordinary_pause(first, second) || !witnesses(second, burst))
    return false;
  this->window_ends_.reset();
  return true;
}

}  // namespace esphome::same_receiver
