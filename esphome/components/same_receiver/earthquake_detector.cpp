#include "seismic_watch.h"

#include <algorithm>
#include <bit>

#include "event_codes.h"
#include "vote.h"

namespace esphome::same_receiver {

namespace {

constexpr Millis REPEAT_WINDOW = 20000;
// From RWT to EQW.
constexpr int A_FEW_BITS = 8;

int bits_apart(std::string_view a, std::string_view b) {
  int bits = 0;
  for (size_t i = 0; i < std::min(a.size(), b.size()); i++) {
    if (a[i] != UNKNOWN && b[i] != UNKNOWN)
      bits += std::popcount(static_cast<uint8_t>(a[i] ^ b[i]));
  }
  return bits;
}

}  // namespace

bool SeismicWatch::is_seismic(const Header &header) const {
  return this->settings_.seismic && header.event() == EARTHQUAKE && this->settings_.covers(header);
}

bool SeismicWatch::is_repeat(const Header &header, Millis started) const {
  return this->among_repeats_(started) && header.event() == EARTHQUAKE && this->settings_.covers(header);
}

bool SeismicWatch::among_repeats_(Millis started) const {
  return this->started_ && started <= *this->started_ + REPEAT_WINDOW;
}

void SeismicWatch::begin(Millis started, bool on_trial) {
  this->started_ = started;
  this->on_trial_ = on_trial;
  this->bursts_ = 0;
}

bool SeismicWatch::refutes(const Burst &burst) {
  if (!this->on_trial_ || !this->among_repeats_(burst.started))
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
      this->on_trial_ = false;
  }
  // Not is_seismic(): a setting that changed meanwhile is no evidence against the first burst.
  const int bits = bits_apart(this->first_.text(), header.text());
  const bool earthquake_here =
      header.event() == EARTHQUAKE && (header.text() == this->first_.text() || this->settings_.covers(header));
  if (earthquake_here || bits > A_FEW_BITS || !agree(this->second_, burst))
    return false;
  this->started_.reset();
  return true;
}

}  // namespace esphome::same_receiver
