#include "earthquake_detector.h"

#include <algorithm>
#include <bit>

#include "event_codes.h"
#include "vote.h"

namespace esphome::same_receiver {

namespace {

// An EQW that starts within this time of an alert's first burst repeats that alert. A later one is a new earthquake.
constexpr Millis REPEAT_WINDOW = 20000;
// A test (RWT) misheard as EQW differs in 8 bits. More than that is another message, not noise.
constexpr int MAX_NOISE_BITS = 8;

int bits_apart(std::string_view a, std::string_view b) {
  int bits = 0;
  for (size_t i = 0; i < std::min(a.size(), b.size()); i++) {
    if (a[i] != UNKNOWN && b[i] != UNKNOWN)
      bits += std::popcount(static_cast<uint8_t>(a[i] ^ b[i]));
  }
  return bits;
}

}  // namespace

bool EarthquakeDetector::is_seismic(const Header &header) const {
  return this->settings_.seismic && header.event() == EARTHQUAKE_CODE && this->settings_.covers(header);
}

bool EarthquakeDetector::is_repeat(const Header &header, Millis started) const {
  return this->in_repeat_window_(started) && header.event() == EARTHQUAKE_CODE && this->settings_.covers(header);
}

bool EarthquakeDetector::in_repeat_window_(Millis started) const {
  return this->started_ && started <= *this->started_ + REPEAT_WINDOW;
}

void EarthquakeDetector::begin(Millis started, bool provisional) {
  this->started_ = started;
  this->provisional_ = provisional;
  this->bursts_ = 0;
}

bool EarthquakeDetector::refutes(const Burst &burst) {
  if (!this->provisional_ || !this->in_repeat_window_(burst.started))
    return false;
  const Header header = Header::parse(burst);
  switch (++this->bursts_) {
    case 1:
      this->first_ = header;
      return false;
    case 2:
      this->second_ = burst;
      return false;
    default:
      this->provisional_ = false;
  }
  // This is the third burst. It refutes the first if it agrees with the second, is within noise of the first, and is no
  // earthquake for the area.
  const int bits = bits_apart(this->first_.text(), header.text());
  // is_seismic() is not used here, because a setting that has changed since is no evidence against the first burst.
  const bool earthquake_here =
      header.event() == EARTHQUAKE_CODE && (header.text() == this->first_.text() || this->settings_.covers(header));
  if (earthquake_here || bits > MAX_NOISE_BITS || !agree(this->second_, burst))
    return false;
  this->started_.reset();
  return true;
}

}  // namespace esphome::same_receiver
