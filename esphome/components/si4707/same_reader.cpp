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
// What the buffer holds past its end.
constexpr uint8_t EMPTY_BYTE = 0xFF;

// A flag of our own, beside the chip's: a burst has begun, whether or not PREDET says so.
constexpr uint8_t BEGAN = 0x80;
// A flag may trail its state, so EOMDET is believed for this many replies after its preamble.
constexpr unsigned REPLIES_FOR_A_FLAG = 2;
// The driver reads the decoder more often than this, unless the main loop stalls.
constexpr Millis LONGEST_POLL_INTERVAL = 250;
// The preamble is detected this many bytes before a header's text.
constexpr size_t BYTES_AFTER_DETECTION = 10;
constexpr Millis LONGEST_BURST = air_time(BYTES_AFTER_DETECTION + Burst::CAPACITY);

constexpr uint8_t BURSTS_PER_MESSAGE = 3;
// How long clearing waits for an earthquake's next burst. In Mexico's alerts the next preamble is detected within
// 0.2 s. In other messages it takes over 1 s.
constexpr Millis REPEAT_WAIT = 400;
// A decoder that stays in one burst for longer than the longest takes is first cleared, and then reset.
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
  size_t matching = 0;
  for (size_t i = EVENT_START; i < std::min(EVENT_START + EARTHQUAKE.size(), burst.length); i++) {
    if (to_upper(burst.bytes[i] & 0x7F) == EARTHQUAKE[i - EVENT_START]) {
      if (burst.confidence[i] == 0)
        return false;
      matching++;
    } else if (burst.confidence[i] > Burst::MAX_DOUBTFUL_CONFIDENCE && burst.bytes[i] != 0) {
      return false;
    }
  }
  return matching >= EARTHQUAKE.size() - 1;
}

}  // namespace

void SameReader::reset(Millis now) {
  this->cleared();
  this->asked_ = now;
  this->state_ = STATE_IDLE;
  this->deferred_flags_ = 0;
  this->header_due_ = false;
  this->fetching_ = false;
}

void SameReader::cleared() {
  this->stored_bursts_ = 0;
  this->burst_.length = 0;
  this->cleared_since_change_ = true;
}

void SameReader::take(Reply reply, Millis asked) {
  const Millis interval = asked - std::exchange(this->asked_, asked);
  this->stall_ = interval > LONGEST_POLL_INTERVAL ? interval : 0;
  const bool from_start = this->address() == 0;
  const uint8_t flags = this->take_flags_(reply);

  // A fetch starts over if another header has been merged into the buffer during a stall.
  if ((flags & HDRRDY) != 0 && (!this->fetching_ || this->stall_ > 0)) {
    this->begin_fetch_(reply[MSGLEN], flags);
    if (!from_start)
      return;
  } else if (this->fetching_) {
    this->deferred_flags_ |= flags;
  }

  if (this->fetching_) {
    this->append_(reply, this->fetch_length_);
    if (this->burst_.length == this->fetch_length_) {
      this->deliver_();
    } else if (asked - this->last_change_ > SLOW_FETCH) {
      this->listener_->on_header_progress(this->burst_);
    }
  } else {
    this->notify_listener_(flags);
    // If this reply announced a new burst, burst_ has just been emptied, and bytes from a later address do not fit.
    const bool aligned = from_start == (this->burst_.length == 0);
    if (this->state_ == STATE_HEADER && this->stored_bursts_ == 0 && aligned && this->append_(reply, reply[MSGLEN]))
      this->listener_->on_header_progress(this->burst_);
  }
}

/// Notes the decoder's state, and returns the reply's flags as that state corrects them. Either may be wrong by a
/// glitch.
uint8_t SameReader::take_flags_(Reply reply) {
  const bool was_arriving = this->arriving_();
  const bool steady = std::exchange(this->state_, reply[STATE]) == this->state_;
  uint8_t flags = reply[FLAGS] & SAME_FLAGS;

  if ((flags & PREDET) != 0 || (this->arriving_() && !was_arriving))
    flags |= BEGAN;
  if ((flags & PREDET) != 0 || this->state_ == STATE_PREAMBLE) {
    this->replies_since_preamble_ = 0;
  } else if (this->replies_since_preamble_ <= REPLIES_FOR_A_FLAG) {
    this->replies_since_preamble_++;
  }

  // Unless a new preamble shows that the decoder has moved on, an ending must fit the states that were seen.
  if ((flags & PREDET) == 0) {
    const bool header_began = this->header_due_ || (flags & SOMDET) != 0 || reply[MSGLEN] > 0;
    if (!header_began || (steady && this->arriving_()))
      flags &= ~HDRRDY;
    if (this->arriving_() || this->replies_since_preamble_ > REPLIES_FOR_A_FLAG)
      flags &= ~EOMDET;
  }

  if (this->header_due_ && steady && this->state_ == STATE_FINISHED)
    flags |= HDRRDY;
  const bool over = (flags & HDRRDY) != 0 || (steady && this->state_ == STATE_IDLE);
  this->header_due_ = this->state_ == STATE_HEADER || (this->header_due_ && !over);
  return flags;
}

void SameReader::begin_fetch_(size_t length, uint8_t flags) {
  Burst &burst = this->burst_;
  const bool took_long = this->asked_ - burst.started > WRAPPED_AFTER;
  const bool wrapped = took_long && length < WRAPPED_BELOW;
  this->fetch_length_ = wrapped ? Burst::CAPACITY : length;
  // The burst's end dates it if its start was blurred by a stall, or if there has been time for another since.
  const Millis latest_start = this->asked_ - std::min(air_time(BYTES_AFTER_DETECTION + length), this->asked_);
  if (!wrapped && (this->stall_ < burst.uncertainty || latest_start > burst.started + air_time(length))) {
    burst.started = latest_start;
    burst.uncertainty = this->stall_;
  }
  // Flags that come with HDRRDY belong to the finished burst, unless the chip has already gone on to another.
  const bool gone_on = this->arriving_() || (flags & EOMDET) != 0;
  this->deferred_flags_ = gone_on ? flags : 0;
  if (!gone_on)
    this->notify_listener_(flags & ~BEGAN);
  // The fetch starts from the first byte, because bytes that were read in mid-burst may have changed since.
  burst.length = 0;
  this->fetching_ = true;
  this->last_change_ = this->asked_;
}

bool SameReader::wants_clear() const {
  if (this->fetching_)
    return false;
  const Millis unchanged = this->asked_ - this->last_change_;
  // Clearing in mid-burst would lose that burst.
  if (this->arriving_())
    return !this->cleared_since_change_ && unchanged > CLEAR_IF_STUCK;
  return this->stored_bursts_ > 0 && !this->header_due_ && (!this->repeat_expected_ || unchanged > REPEAT_WAIT);
}

Millis SameReader::read_up_to(Millis now) const {
  if (this->fetching_)
    return this->burst_.started - std::min(this->burst_.uncertainty, this->burst_.started);
  return now - this->asked_ > LONGEST_POLL_INTERVAL ? this->asked_ : now;
}

bool SameReader::stuck() const { return this->arriving_() && this->asked_ - this->last_change_ > FAIL_IF_STUCK; }

void SameReader::notify_listener_(uint8_t flags) {
  if ((flags & ~HDRRDY) == 0)
    return;
  this->last_change_ = this->asked_;
  this->cleared_since_change_ = false;
  // If a burst is arriving, the end of message came before that burst's preamble. Otherwise the preamble was the
  // NNNN's own, and comes first.
  const bool ended = (flags & EOMDET) != 0;
  if (ended && this->arriving_())
    this->end_message_();
  if ((flags & BEGAN) != 0) {
    this->burst_.length = 0;
    this->burst_.started = this->asked_;
    this->burst_.uncertainty = std::min(this->stall_, LONGEST_BURST);
  }
  if ((flags & PREDET) != 0)
    this->listener_->on_preamble();
  if ((flags & SOMDET) != 0)
    this->listener_->on_header_start();
  if (ended && !this->arriving_()) {
    this->repeat_expected_ = false;
    this->end_message_();
  }
}

void SameReader::end_message_() {
  this->log_.add_end_of_message(this->burst_.started);
  this->listener_->on_end_of_message();
}

/// Appends the reply's bytes to the burst, up to a total of `length`. Returns whether there were any.
bool SameReader::append_(Reply reply, size_t length) {
  const size_t start = this->burst_.length;
  const unsigned confidences = reply[CONFIDENCE_HIGH] << 8 | reply[CONFIDENCE_LOW];
  for (size_t i = 0; i < DATA_BYTES && start + i < length; i++) {
    const uint8_t confidence = (confidences >> (2 * i)) & 0b11;  // Two bits for each byte.
    // A glitch in MSGLEN must not make an unknown area, which matches any, of bytes that have not arrived.
    if (!this->fetching_ && confidence == 0 && reply[DATA + i] == EMPTY_BYTE)
      break;
    this->burst_.bytes[start + i] = reply[DATA + i];
    this->burst_.confidence[start + i] = confidence;
    this->burst_.length++;
  }
  return this->burst_.length > start;
}

void SameReader::deliver_() {
  this->fetching_ = false;
  this->burst_.merged = this->stored_bursts_++ > 0;
  // The chip is normally cleared after each burst, because independent bursts make a better vote. An earthquake's
  // bursts follow each other so closely that clearing could lose one, so the chip is left to merge those. It is not
  // if the area is surely wrong, because that byte could then outweigh the right one in the next burst.
  const bool merging = this->burst_.merged && this->repeat_expected_;
  this->repeat_expected_ = this->stored_bursts_ < BURSTS_PER_MESSAGE &&
                           (merging || resembles_earthquake(this->burst_)) &&
                           !this->listener_->is_elsewhere(this->burst_);
  this->listener_->on_header(this->burst_);
  this->log_.add(this->burst_);
  this->burst_.length = 0;
  this->notify_listener_(std::exchange(this->deferred_flags_, 0));
}

}  // namespace esphome::si4707
