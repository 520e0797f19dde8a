#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

namespace esphome::same_receiver {

/// The owner's area codes or event codes: up to 20 different ones, in the order in which they were added.
template<size_t LENGTH> class CodeList {
 public:
  static constexpr size_t CAPACITY = 20;
  using Code = std::array<char, LENGTH + 1>;

  size_t size() const { return this->size_; }
  const Code &operator[](size_t index) const { return this->codes_[index]; }

  /// Returns the code's index, or size() if the list does not have it.
  size_t find(std::string_view code) const {
    size_t index = 0;
    while (index < this->size_ && code != this->codes_[index].data())
      index++;
    return index;
  }
  bool contains(std::string_view code) const { return this->find(code) < this->size_; }

  /// Returns false if the code has the wrong length or is already there, or if the list is full.
  bool add(std::string_view code) {
    if (code.size() != LENGTH || this->size_ == CAPACITY || this->contains(code))
      return false;
    std::ranges::copy(code, this->codes_[this->size_++].begin());
    return true;
  }

  void remove(size_t index) {
    for (this->size_--; index < this->size_; index++)
      this->codes_[index] = this->codes_[index + 1];
  }

 protected:
  std::array<Code, CAPACITY> codes_{};
  size_t size_{0};
};

}  // namespace esphome::same_receiver
