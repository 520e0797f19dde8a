#pragma once

#include <algorithm>
#include <array>
#include <cinttypes>
#include <cstdio>
#include <string_view>
#include <utility>

namespace esphome::same_receiver {

/// A batch of reports for the ESPHome link. It starts with a counter, so that a client can tell when it missed a frame.
class ReportFrame {
 public:
  /// A frame of this size fits one network packet, together with ESPHome's own overhead.
  static constexpr size_t CAPACITY = 1024;

  bool fits(std::string_view line) const { return this->length_ + 1 + line.size() <= CAPACITY; }
  bool empty() const { return this->length_ == 0; }

  void add(std::string_view line) {
    if (this->empty())
      this->length_ = snprintf(this->text_.data(), CAPACITY, "%" PRIu32, ++this->counter_);
    this->text_[this->length_++] = '\n';
    this->length_ += line.copy(&this->text_[this->length_], CAPACITY - this->length_);
  }

  /// Returns the frame's text and empties the frame. The text is valid until the next add().
  std::string_view take() { return {this->text_.data(), std::exchange(this->length_, 0)}; }

 protected:
  std::array<char, CAPACITY> text_{};
  size_t length_{0};
  uint32_t counter_{0};
};

}  // namespace esphome::same_receiver
