#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace esphome::same_receiver {

// Stored formats are spelt out bit by bit, lowest first, so that they depend on no compiler's layout.

// At eight, the longest header would not fit a record.
constexpr int BITS_PER_CHARACTER = 7;

/// Writes into zeroed bytes, which must be enough.
class BitWriter {
 public:
  explicit BitWriter(std::span<uint8_t> bytes) : bytes_(bytes) {}

  void write(uint32_t value, int bits) {
    for (int bit = 0; bit < bits; bit++, this->position_++)
      this->bytes_[this->position_ / 8] |= (value >> bit & 1) << this->position_ % 8;
  }
  void write_text(std::string_view text) {
    for (const char c : text)
      this->write(c, BITS_PER_CHARACTER);
  }

 protected:
  std::span<uint8_t> bytes_;
  size_t position_{0};
};

/// Reads zeros past the end.
class BitReader {
 public:
  explicit BitReader(std::span<const uint8_t> bytes) : bytes_(bytes) {}

  uint32_t read(int bits) {
    uint32_t value = 0;
    for (int bit = 0; bit < bits && this->position_ / 8 < this->bytes_.size(); bit++, this->position_++)
      value |= static_cast<uint32_t>(this->bytes_[this->position_ / 8] >> this->position_ % 8 & 1) << bit;
    return value;
  }
  void read_text(std::span<char> text) {
    for (char &c : text)
      c = static_cast<char>(this->read(BITS_PER_CHARACTER));
  }

 protected:
  std::span<const uint8_t> bytes_;
  size_t position_{0};
};

}  // namespace esphome::same_receiver
