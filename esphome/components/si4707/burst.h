#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace esphome::si4707 {

/// Milliseconds since boot. With 64 bits, the count never wraps.
using Millis = uint64_t;

/// How long `bytes` take on the air. At 520.83 baud, a byte takes 15.36 ms.
constexpr Millis air_time(size_t bytes) { return bytes * 1536 / 100; }

/// The length of the preamble and ZCZC, which are on the air before a header's text.
constexpr size_t LEAD_BYTES = 20;

constexpr char to_upper(char c) { return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c; }

/// One sending of a header, as the chip stores it: the raw bytes after ZCZC, then a few bytes of noise.
struct Burst {
  static constexpr size_t CAPACITY = 255;
  static constexpr uint8_t MAX_DOUBTFUL_CONFIDENCE = 1;

  std::array<uint8_t, CAPACITY> bytes{};
  /// The chip's confidence in each byte, from 0 (none) to 3.
  std::array<uint8_t, CAPACITY> confidence{};
  size_t length{0};
  /// When the burst's preamble was heard, at the latest.
  Millis started{0};
  /// How much earlier it may have started. This is 0 unless the chip went unread, because the main loop stalled.
  Millis uncertainty{0};
  /// Whether the chip has merged earlier bursts into this one, so that it cannot confirm them independently.
  bool merged{false};

  /// The latest that the bytes so far can have ended.
  Millis ended() const { return this->started + air_time(LEAD_BYTES + this->length); }
};

}  // namespace esphome::si4707
