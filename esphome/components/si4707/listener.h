#pragma once

#include "burst.h"

namespace esphome::si4707 {

/// Hears what the chip has to tell.
class Listener {
 public:
  /// The chip works, for the first time or again. on_tuned() follows.
  virtual void on_ready() {}
  /// It has stopped working, and is being reset until it does.
  virtual void on_fault() {}
  virtual void on_tuned() {}
  virtual void on_preamble() {}
  virtual void on_header_start() {}
  /// The first bytes of a header. Some chips may never show them before the last.
  virtual void on_header_progress(const Burst & /*burst*/) {}
  virtual void on_header(const Burst & /*burst*/) {}
  virtual void on_end_of_message() {}
  /// The 1050 Hz tone. The chip can mistake speech for it.
  virtual void on_tone(bool /*present*/) {}

 protected:
  ~Listener() = default;
};

}  // namespace esphome::si4707
