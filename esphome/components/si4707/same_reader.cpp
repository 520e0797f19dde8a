#include "same_reader.h"

#include <algorithm>
#include <string_view>
#include <utility>

namespace esphome::si4707 {

namespace {

// Positions in the reply to WB_SAME_STATUS.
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
// How long clearing waits for an earthquake's next burst. In Mexico's alerts the next preamble is detected within
// 0.2 s. In other messages it takes over 1 s.
constexpr Millis REPEAT_WAIT = 400;
// The longest burst takes 4.2 s. A decoder that stays in one for longer is first cleared, and then reset.
constexpr Millis CLEAR_IF_STUCK = 6000;
constexpr Millis FAIL_IF_STUCK = 8000;
// A fetch that takes longer than this passes on its bytes as they come. A short header is fetched sooner, and so is
// passed on only whole.
constexpr Millis SLOW_FETCH = 15;
// MSGLEN has 8 bits, and may wrap when noise follows the longest header. A tiny length after a burst that took
// seconds therefore means a full buffer.
constexpr size_t WRAPPED_BELOW = 16;
constexpr Millis WRAPPED_AFTER = air_time(240);

/// Whether the event code is EQW, or could become EQW when the chip merges the next burst into it. That allows one
/// wrong letter that is doubtful or lost. Merging would not correct a letter that the chip is sure of, and a right
/// letter with no confidence needs an independent burst to confirm it.
bool resembles_earthquake(const Burst &burst) {
  constexpr std::string_view EARTHQUAKE = "EQW";
  constexpr size_t EVENT_START = 5;
  constexpr uint8_t MAX_DOUBTFUL_CONFIDENCE = 1;
  size_t matching = 0;
  for (size_t i = EVENT_START; i < std::min(EVENT_START + EARTHQUAKE.size(), burst.length); i++) {
    if (to_upper(burst.bytes[i] & 0x7F) == EARTHQUAKE[i - EVENT_START]) {
      if (burst.confidence[i] == 0)
        return false;
      matching++;
    } else if (burst.confidence[i] > MAX_DOUBTFUL_CONFIDENCE && burst.bytes[i] != 0) {
      return false;
    }
  }
  return matching >= EARTHQUAKE.size() - 1;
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
    // Flags that come with HDRRDY belong to the finished burst, unless the chip has already gone on to another.
    if (!this->arriving_ && (flags & EOMDET) == 0)
      this->notify_listener_(std::exchange(flags, 0), now);
    const bool wrapped = reply[MSGLEN] < WRAPPED_BELOW && now - this->burst_.started > WRAPPED_AFTER;
    this->fetch_length_ = wrapped ? Burst::CAPACITY : reply[MSGLEN];
    this->fetching_ = true;
    this->last_flag_ = now;
    // The fetch starts from the first byte, because bytes that were read in mid-burst may have changed since.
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
    // If this reply announced a new preamble, burst_ has just been emptied, and bytes from a later address do not fit.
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
  // If a burst is arriving, the end of message came before that burst's preamble. Otherwise the preamble was the
  // NNNN's own, and comes first.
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

/// Appends the reply's bytes to the burst, up to a total of `length`. Returns whether there were any.
bool SameReader::append_(std::span<const uint8_t, LONGEST_REPLY> reply, size_t length) {
  const size_t start = this->burst_.length;
  const unsigned confidences = reply[CONFIDENCE_HIGH] << 8 | reply[CONFIDENCE_LOW];
  for (size_t i = 0; i < DATA_BYTES && start + i < length; i++) {
    this->burst_.bytes[start + i] = reply[DATA + i];
    this->burst_.confidence[start + i] = (confidences >> (2 * i)) & 0b11;  // Two bits for each byte.
    this->burst_.length++;
  }
  return this->burst_.length > start;
}

void SameReader::deliver_(Millis now) {
  this->fetching_ = false;
  this->burst_.merged = this->stored_bursts_++ > 0;
  // The chip is normally cleared after each burst, because independent bursts make a better vote. An earthquake's
  // bursts follow each other so closely that clearing could lose one, so the chip is left to merge those.
  const bool merging = this->burst_.merged && this->repeat_expected_;
  this->repeat_expected_ = this->stored_bursts_ < BURSTS_PER_MESSAGE && (merging || resembles_earthquake(this->burst_));
  this->listener_->on_header(this->burst_);
  this->burst_.length = 0;
  // This stands in for the next burst's start if the chip does not report that burst's preamble.
  this->burst_.started = now;
  this->notify_listener_(std::exchange(this->deferred_flags_, 0), now);
}

}  // namespace esphome::si4707
