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
    /// `started` is the start of the message's first burst.
    virtual void on_message(const Header &header, Millis started) = 0;
    /// Bursts were heard, but no message could be made of them.
    virtual void on_undecided() = 0;

   protected:
    ~Listener() = default;
  };

  explicit Assembler(Listener &listener) : listener_(listener) {}

  /// A header has begun, so the message stays open until it is in.
  void expect_burst(Millis now);
  /// The place that a burst would take in its message, from 1 to 3.
  size_t position_of(const Burst &burst) const;
  /// Whether a burst, or its start, is a doubtful copy of the open message, and so must await the vote.
  bool is_doubtful_copy(const Burst &burst, const Header &header) const;
  void add(const Burst &burst, Millis now);
  /// Delivers the message if it can be made of what has come. Further bursts are still taken for its repeats.
  void deliver_if_decided();
  /// Ends the message, as NNNN does.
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
