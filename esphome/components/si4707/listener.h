#pragma once

#include "burst.h"

namespace esphome::si4707 {

/// Receives the driver's notifications about the chip and what it decodes.
class Listener {
 public:
  /// The chip has started working, at boot or after a fault.
  virtual void on_ready() {}
  /// The chip has stopped working, for the reason in Driver::fault(). The driver resets it until it works again.
  virtual void on_fault() {}
  virtual void on_tuned() {}
  virtual void on_preamble() {}
  virtual void on_header_start() {}
  /// More bytes of an unfinished header have been read. A chip may show no bytes until the burst is over.
  virtual void on_header_progress(const Burst & /*burst*/) {}
  virtual void on_header(const Burst & /*burst*/) {}
  /// Whether bytes that the chip is sure of put a burst outside the listener's areas.
  virtual bool is_elsewhere(const Burst & /*burst*/) const { return false; }
  virtual void on_end_of_message() {}
  /// The 1050 Hz warning tone has started or stopped. The chip can mistake speech for it.
  virtual void on_tone(bool /*present*/) {}

 protected:
  ~Listener() = default;
};

}  // namespace esphome::si4707
