#pragma once

#include <array>
#include <optional>

#include "header.h"

namespace esphome::same_receiver {

/// Makes one message of up to three bursts.
class Assembler {
 public:
  class Listener {
   public:
    /// A message is decided. `started` is when its first burst began.
    virtual void on_message(const Header &header, Millis started) = 0;
    /// Bursts were heard, but no message could be made of them.
    virtual void on_undecided() = 0;

   protected:
    ~Listener() = default;
  };

  explicit Assembler(Listener &listener) : listener_(listener) {}

  /// Keeps the message open while a header that has just begun arrives.
  void expect_burst(Millis now);
  /// The position that a burst would take in its message, from 1 to 3. Position 1 starts a new message.
  size_t position_of(const Burst &burst) const;
  /// Whether a burst, or its start, is only a noisy copy of the open message's last burst. Such a burst takes part in
  /// the vote, but must raise no alarm by itself.
  bool is_doubtful_copy(const Burst &burst, const Header &header) const;
  void add(const Burst &burst, Millis now);
  /// Delivers the message if the bursts so far decide it. The message stays open, so later bursts count as repeats.
  void deliver_if_decided();
  /// Ends the message, as NNNN does, and delivers it if that is possible and has not been done.
  void close();
  void loop(Millis now);

  bool open() const { return this->count_ > 0; }

 protected:
  static constexpr size_t BURSTS = 3;

  std::optional<Header> decide_() const;
  bool event_sent_twice_(const Header &header) const;

  Listener &listener_;
  std::array<Burst, BURSTS> bursts_{};
  size_t count_{0};
  bool delivered_{false};
  Millis deadline_{0};
};

}  // namespace esphome::same_receiver
