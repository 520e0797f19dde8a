#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <random>
#include <string>

#include "quirks.h"

namespace esphome::si4707_sim {

using Micros = int64_t;
constexpr Micros MILLISECOND = 1000;
constexpr Micros NEVER = INT64_MAX;

/// What follows one preamble.
struct Transmission {
  Micros start{0};
  std::string bytes;
  /// A digit for each byte.
  std::string confidence;
  /// When another transmission took its place.
  Micros cut{NEVER};
};

/// The chip's SAME decoder and its buffer.
class SameDecoder {
 public:
  struct Cell {
    uint8_t byte{0xFF};
    uint8_t confidence{0};
    std::array<int, 8> sums{};
  };

  explicit SameDecoder(const Quirks &quirks) : quirks_(quirks) {}

  /// A transmission begins on the channel to which the chip is tuned.
  void hear(Transmission transmission);
  /// Returns the flags that rose meanwhile.
  uint8_t advance(Micros now);
  /// CLRBUF.
  void clear(Micros now);
  /// Loses all that was stored or on its way, as tuning does.
  void reset();
  /// Takes noise for a header that never ends, until the next reset.
  void jam() { this->jammed_ = true; }

  uint8_t state() const { return this->jammed_ ? HEADER_ARRIVING : this->state_; }
  uint8_t length() const;
  Cell at(size_t index) const { return index < this->cells_.size() ? this->cells_[index] : Cell{}; }
  bool idle() const { return this->on_air_.empty(); }

 protected:
  enum State : uint8_t { IDLE, PREAMBLE_SEEN, HEADER_ARRIVING, HEADER_FINISHED };

  bool follow_(const Transmission &transmission, Micros now, uint8_t &flags);
  void store_noise_();
  void store_(uint8_t byte, uint8_t confidence);

  const Quirks &quirks_;
  std::deque<Transmission> on_air_;
  State state_{IDLE};
  bool jammed_{false};
  std::array<Cell, 255> cells_{};
  /// The longest burst so far, and the place in the one that is arriving.
  size_t length_{0};
  size_t position_{0};
  std::minstd_rand noise_;
};

}  // namespace esphome::si4707_sim
