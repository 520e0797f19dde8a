#pragma once

#include <cstdint>

#include "header.h"

namespace esphome::same_receiver {

/// Times how long it has been since a message proved that the receiver can hear, to tell when a test is overdue.
class PeriodicTestTimer {
 public:
  /// Notes a message that was heard `age` ago, unless a later one is known. The message may be from before the boot:
  /// `renewed_` then wraps below zero, and differences from it are still right.
  void renew(Millis now, Millis age) {
    if (!this->heard_ || age < now - this->renewed_)
      this->renewed_ = now - age;
    this->heard_ = true;
  }

  /// Returns true once each time that the period runs out. `period` is in minutes, and 0 never runs out. Until a
  /// message is heard, the period counts from the boot.
  bool became_overdue(Millis now, uint16_t period) {
    const bool was_overdue = this->overdue_;
    this->overdue_ = period != 0 && now - this->renewed_ >= period * MILLIS_PER_MINUTE;
    return this->overdue_ && !was_overdue;
  }

  bool overdue() const { return this->overdue_; }
  bool valid() const { return this->heard_ && !this->overdue_; }

 protected:
  static constexpr Millis MILLIS_PER_MINUTE = 60000;

  Millis renewed_{0};
  bool heard_{false};
  bool overdue_{false};
};

}  // namespace esphome::same_receiver
