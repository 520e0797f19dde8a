#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace esphome::same_receiver {

// What goes to flash is packed bit by bit, lowest bit first, so that the format depends on no compiler's layout.

// With 8 bits for each character, the longest header would not fit a flash record.
constexpr int BITS_PER_CHARACTER = 7;

/// Packs values into bytes. The caller supplies enough bytes, all zero.
class BitWriter {
 public:
  explicit BitWriter(std::span<uint8_t> bytes) : bytes_(bytes) {}

  void write(uint32_t value, int bits) {
    for (int bit = 0; bit < bits; bit++, this->position_++) {
      const uint32_t bit_value = (value >> bit) & 1;
      this->bytes_[this->position_ / 8] |= bit_value << (this->position_ % 8);
    }
  }
  void write_text(std::string_view text) {
    for (const char c : text)
      this->write(c, BITS_PER_CHARACTER);
  }

 protected:
  std::span<uint8_t> bytes_;
  size_t position_{0};
};

/// Unpacks what BitWriter packed. Bits past the end read as zero.
class BitReader {
 public:
  explicit BitReader(std::span<const uint8_t> bytes) : bytes_(bytes) {}

  uint32_t read(int bits) {
    uint32_t value = 0;
    for (int bit = 0; bit < bits && this->position_ / 8 < this->bytes_.size(); bit++, this->position_++) {
      const uint32_t bit_value = (this->bytes_[this->position_ / 8] >> (this->position_ % 8)) & 1;
      value |= bit_value << bit;
    }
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
