#pragma once

#include <cstdint>
#include <span>

#include "burst.h"
#include "commands.h"
#include "listener.h"

namespace esphome::si4707 {

/// Follows the chip's SAME decoder through the replies to WB_SAME_STATUS, and says what to ask it next.
class SameReader {
 public:
  void set_listener(Listener &listener) { this->listener_ = &listener; }

  /// The chip's buffer is empty and its decoder idle, as after tuning.
  void reset();
  /// Takes the reply to a read from address().
  void take(std::span<const uint8_t, LONGEST_REPLY> reply, Millis now);
  /// The chip has obeyed CLRBUF.
  void cleared();

  uint8_t address() const { return this->fetching_ || this->stored_bursts_ == 0 ? this->burst_.length : 0; }
  bool wants_clear(Millis now) const;
  /// Whether a burst is arriving or being fetched, or the next may follow at once.
  bool receiving() const { return this->arriving_ || this->fetching_ || this->stored_bursts_ > 0; }
  bool fetching() const { return this->fetching_; }
  /// Whether the decoder has stayed in one burst for longer than any lasts, clearing notwithstanding.
  bool stuck(Millis now) const;

 protected:
  void notify_listener_(uint8_t flags, Millis now);
  bool append_(std::span<const uint8_t, LONGEST_REPLY> reply, size_t length);
  void deliver_(Millis now);

  Listener *listener_{nullptr};
  Burst burst_;
  /// Flags that wait for the header before them to be fetched.
  uint8_t deferred_flags_{0};
  bool arriving_{false};
  bool fetching_{false};
  size_t fetch_length_{0};
  /// How many bursts the chip has merged since it was cleared.
  uint8_t stored_bursts_{0};
  bool repeat_expected_{false};
  bool cleared_since_flag_{false};
  Millis last_flag_{0};
};

}  // namespace esphome::si4707
