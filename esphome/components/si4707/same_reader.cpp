#include "same_reader.h"

#include <algorithm>
#include <utility>

namespace esphome::si4707 {

namespace {

// Places in the reply.
constexpr size_t FLAGS = 1;
constexpr size_t STATE = 2;
constexpr size_t MSGLEN = 3;
constexpr size_t CONFIDENCE_HIGH = 4;
constexpr size_t CONFIDENCE_LOW = 5;
constexpr size_t DATA = 6;
constexpr size_t DATA_BYTES = 8;

constexpr uint8_t STATE_PREAMBLE = 1;
constexpr uint8_t STATE_HEADER = 2;

constexpr uint8_t BURSTS_PER_MESSAGE = 3;
// In Mexico's alerts the next preamble shows within 0.2 s; elsewhere it takes over 1 s.
constexpr Millis REPEAT_WAIT = 400;
// The longest burst takes 4.2 s.
constexpr Millis CLEAR_IF_STUCK = 6000;
constexpr Millis FAIL_IF_STUCK = 8000;
// A short header is fetched sooner than this, and is then passed on whole.
constexpr Millis SLOW_FETCH = 15;
// MSGLEN may wrap when noise follows the longest header. It is then tiny, though the burst took seconds.
constexpr size_t WRAPPED_BELOW = 16;
constexpr Millis WRAPPED_AFTER = air_time(240);

/// Whether the event code is EQW, but for at most one letter that the chip doubts. It would never mend a sure one.
bool resembles_earthquake(const Burst &burst) {
  constexpr size_t EVENT = 5;
  int right = 0;
  for (size_t i = EVENT; i < std::min(EVENT + 3, burst.length); i++) {
    if ((burst.bytes[i] & 0x7F) == "EQW"[i - EVENT]) {
      right++;
    } else if (burst.confidence[i] > 1 && burst.bytes[i] != 0) {
      return false;
    }
  }
  return right >= 2;
}

}  // namespace

void SameReader::reset() {
  this->cleared();
  this->deferred_flags_ = 0;
  this->arriving_ = false;
  this->fetching_ = false;
}

void SameReader::cleared() {
  this->stored_bursts_ = 0;
  this->burst_.length = 0;
  this->cleared_since_flag_ = true;
}

void SameReader::take(std::span<const uint8_t, LONGEST_REPLY> reply, Millis now) {
  const bool from_start = this->address() == 0;
  uint8_t flags = reply[FLAGS] & SAME_FLAGS;
  this->arriving_ = reply[STATE] == STATE_PREAMBLE || reply[STATE] == STATE_HEADER;

  if (!this->fetching_ && (flags & HDRRDY) != 0) {
    // Flags that come with HDRRDY belong to this burst, unless the chip has gone on to another.
    if (!this->arriving_ && (flags & EOMDET) == 0)
      this->notify_listener_(std::exchange(flags, 0), now);
    const bool wrapped = reply[MSGLEN] < WRAPPED_BELOW && now - this->burst_.started > WRAPPED_AFTER;
    this->fetch_length_ = wrapped ? Burst::CAPACITY : reply[MSGLEN];
    this->fetching_ = true;
    this->last_flag_ = now;
    // Bytes shown early may have changed since.
    this->burst_.length = 0;
    this->deferred_flags_ = flags;
    if (!from_start)
      return;
  }

  if (this->fetching_) {
    this->deferred_flags_ |= flags;
    this->append_(reply, this->fetch_length_);
    if (this->burst_.length == this->fetch_length_) {
      this->deliver_(now);
    } else if (now - this->last_flag_ > SLOW_FETCH) {
      this->listener_->on_header_progress(this->burst_);
    }
  } else {
    this->notify_listener_(flags, now);
    const bool aligned = from_start == (this->burst_.length == 0);
    if (reply[STATE] == STATE_HEADER && this->stored_bursts_ == 0 && aligned && this->append_(reply, reply[MSGLEN]))
      this->listener_->on_header_progress(this->burst_);
  }
}

bool SameReader::wants_clear(Millis now) const {
  if (this->fetching_)
    return false;
  // Clearing in mid-burst would lose that burst.
  if (this->arriving_)
    return !this->cleared_since_flag_ && now - this->last_flag_ > CLEAR_IF_STUCK;
  return this->stored_bursts_ > 0 && (!this->repeat_expected_ || now - this->last_flag_ > REPEAT_WAIT);
}

bool SameReader::stuck(Millis now) const { return this->arriving_ && now - this->last_flag_ > FAIL_IF_STUCK; }

void SameReader::notify_listener_(uint8_t flags, Millis now) {
  if ((flags & (PREDET | SOMDET | EOMDET)) == 0)
    return;
  this->last_flag_ = now;
  this->cleared_since_flag_ = false;
  // An end of message comes after its own preamble, but before that of a burst that is still arriving.
  const bool ended = (flags & EOMDET) != 0;
  if (ended && this->arriving_)
    this->listener_->on_end_of_message();
  if ((flags & PREDET) != 0) {
    this->burst_.length = 0;
    this->burst_.started = now;
    this->listener_->on_preamble();
  }
  if ((flags & SOMDET) != 0)
    this->listener_->on_header_start();
  if (ended && !this->arriving_) {
    this->repeat_expected_ = false;
    this->listener_->on_end_of_message();
  }
}

/// Returns whether the reply held new bytes.
bool SameReader::append_(std::span<const uint8_t, LONGEST_REPLY> reply, size_t length) {
  const size_t start = this->burst_.length;
  const unsigned confidences = reply[CONFIDENCE_HIGH] << 8 | reply[CONFIDENCE_LOW];
  for (size_t i = 0; i < DATA_BYTES && start + i < length; i++) {
    this->burst_.bytes[start + i] = reply[DATA + i];
    this->burst_.confidence[start + i] = confidences >> 2 * i & 3;
    this->burst_.length++;
  }
  return this->burst_.length > start;
}

void SameReader::deliver_(Millis now) {
  this->fetching_ = false;
  this->burst_.merged = this->stored_bursts_++ > 0;
  // Independent bursts make a better vote. But an earthquake's follow so closely that clearing could lose one.
  const bool merging = this->burst_.merged && this->repeat_expected_;
  this->repeat_expected_ = this->stored_bursts_ < BURSTS_PER_MESSAGE && (merging || resembles_earthquake(this->burst_));
  this->listener_->on_header(this->burst_);
  this->burst_.length = 0;
  // In case the next burst's preamble goes unreported.
  this->burst_.started = now;
  this->notify_listener_(std::exchange(this->deferred_flags_, 0), now);
}

}  // namespace esphome::si4707
