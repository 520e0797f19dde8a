#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace esphome::si4707 {

/// Milliseconds since boot. At 64 bits it never wraps.
using Millis = uint64_t;

/// How long `bytes` are on the air, at 520.83 baud.
constexpr Millis air_time(size_t bytes) { return bytes * 1536 / 100; }

/// One transmission of a header as the chip holds it: the raw bytes after ZCZC, then a little noise.
struct Burst {
  static constexpr size_t CAPACITY = 255;

  std::array<uint8_t, CAPACITY> bytes{};
  /// From 0, the worst, to 3.
  std::array<uint8_t, CAPACITY> confidence{};
  size_t length{0};
  /// When its preamble was heard.
  Millis started{0};
  /// The chip has mixed earlier bursts into this one, so it is no independent witness.
  bool merged{false};
};

}  // namespace esphome::si4707
