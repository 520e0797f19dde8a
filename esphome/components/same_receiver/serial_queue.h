#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace esphome::same_receiver {

/// A ring buffer of reports that wait for the serial port, which takes a millisecond for each byte.
class SerialQueue {
 public:
  /// Queues a line and its CR LF. A line that does not fit is dropped whole.
  void push(std::string_view line) {
    constexpr std::string_view END = "\r\n";
    if (this->length_ + line.size() + END.size() > this->bytes_.size())
      return;
    for (const std::string_view part : {line, END}) {
      for (const char c : part)
        this->bytes_[(this->start_ + this->length_++) % this->bytes_.size()] = c;
    }
  }

  /// Removes and returns up to `room` bytes. They are valid until the next push().
  std::span<const uint8_t> pop(size_t room) {
    const std::span<const uint8_t> bytes(&this->bytes_[this->start_],
                                         std::min({room, this->length_, this->bytes_.size() - this->start_}));
    this->start_ = (this->start_ + bytes.size()) % this->bytes_.size();
    this->length_ -= bytes.size();
    return bytes;
  }

  bool empty() const { return this->length_ == 0; }

 protected:
  /// Room for a DUMP with both lists full, and an alert with 31 areas on top of it.
  std::array<uint8_t, 3072> bytes_{};
  size_t start_{0};
  size_t length_{0};
};

}  // namespace esphome::same_receiver
