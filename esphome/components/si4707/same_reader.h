#pragma once

#include <cstdint>
#include <span>

#include "burst.h"
#include "commands.h"
#include "listener.h"

namespace esphome::si4707 {

/// Reads bursts out of the chip's SAME decoder, from the replies to WB_SAME_STATUS. It tells the driver which address
/// to read next, and when to clear the chip's buffer.
class SameReader {
 public:
  void set_listener(Listener &listener) { this->listener_ = &listener; }

  /// To be called when the chip's buffer is empty and its decoder idle, as after tuning.
  void reset();
  /// Handles the reply to a read from address().
  void take(std::span<const uint8_t, LONGEST_REPLY> reply, Millis now);
  /// To be called once the chip has obeyed CLRBUF.
  void cleared();

  /// Where in the chip's buffer the next read should start.
  uint8_t address() const { return this->fetching_ || this->stored_bursts_ == 0 ? this->burst_.length : 0; }
  bool wants_clear(Millis now) const;
  /// Whether a burst is arriving or being fetched, or the next may follow at once.
  bool receiving() const { return this->arriving_ || this->fetching_ || this->stored_bursts_ > 0; }
  bool fetching() const { return this->fetching_; }
  /// Whether the decoder has stayed in one burst for longer than any burst lasts, even after being cleared.
  bool stuck(Millis now) const;

 protected:
  void notify_listener_(uint8_t flags, Millis now);
  bool append_(std::span<const uint8_t, LONGEST_REPLY> reply, size_t length);
  void deliver_(Millis now);

  Listener *listener_{nullptr};
  Burst burst_;
  /// Flags that rose during a fetch. The listener gets them after the header that is being fetched.
  uint8_t deferred_flags_{0};
  /// Whether the chip is receiving a preamble or a header.
  bool arriving_{false};
  /// Whether a finished header is being read out of the chip, eight bytes at a time.
  bool fetching_{false};
  size_t fetch_length_{0};
  /// How many bursts the chip has merged since it was cleared.
  uint8_t stored_bursts_{0};
  /// Whether clearing is put off, because an earthquake's next burst may follow at once.
  bool repeat_expected_{false};
  bool cleared_since_flag_{false};
  Millis last_flag_{0};
};

}  // namespace esphome::si4707
