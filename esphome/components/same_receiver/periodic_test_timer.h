#pragma once

#include <cstdint>

#include "header.h"

namespace esphome::same_receiver {

/// The time for which a message proves that the receiver hears. A period is in minutes, and 0 has no end.
class PeriodicTestTimer {
 public:
  /// A message was heard that long ago, which may be before the boot: the unsigned arithmetic allows for it.
  void renew(Millis now, Millis age) {
    if (!this->heard_ || age < now - this->renewed_)
      this->renewed_ = now - age;
    this->heard_ = true;
  }

  /// Returns true once each time that the period runs out. The first period starts at boot.
  bool became_overdue(Millis now, uint16_t period) {
    const bool was_overdue = this->overdue_;
    this->overdue_ = period != 0 && now - this->renewed_ >= period * Millis{60000};
    return this->overdue_ && !was_overdue;
  }

  bool overdue() const { return this->overdue_; }
  bool valid() const { return this->heard_ && !this->overdue_; }

 protected:
  Millis renewed_{0};
  bool heard_{false};
  bool overdue_{false};
};

}  // namespace esphome::same_receiver
