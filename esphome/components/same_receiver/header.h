#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "esphome/components/si4707/burst.h"

namespace esphome::same_receiver {

using si4707::Burst;
using si4707::Millis;

/// Stands for a character that was not heard, or cannot be what was sent.
constexpr char UNKNOWN = '?';

/// The preamble and ZCZC, which are on the air before a header.
constexpr size_t LEAD_BYTES = 20;

/// A SAME header without its ZCZC: -ORG-EEE-PSSCCC[-PSSCCC...]+TTTT-JJJHHMM-LLLLLLLL-
class Header {
 public:
  static constexpr size_t EVENT_START = 5;
  static constexpr size_t EVENT_LENGTH = 3;
  static constexpr size_t MAX_AREAS = 31;
  /// With 31 areas and a sender of nine characters.
  static constexpr size_t MAX_LENGTH = 249;

  /// Finds the header in a whole burst by its syntax, since noise follows it.
  static Header parse(const Burst &burst);
  /// Takes the event and the areas so far from a burst that is still arriving.
  static Header parse_start(const Burst &burst);

  std::string_view text() const { return {this->text_.data(), this->length_}; }
  /// All that means anything. Noise may also lengthen a sender that has no final dash.
  std::string_view before_sender() const { return {this->text_.data(), this->length_ - this->sender_length_}; }
  std::string_view event() const;
  size_t area_count() const { return this->area_count_; }
  std::string_view area(size_t index) const;

  /// Whether it reaches its sender.
  bool complete() const { return this->sender_length_ > 0; }
  size_t unknown_count() const;
  bool clean() const { return this->complete() && this->unknown_count() == 0; }

 protected:
  class Characters;

  bool take_areas_(const Characters &chars, size_t available);
  void take_times_(const Characters &chars);
  void take_sender_(const Characters &chars);
  void take_(const Characters &chars, std::string_view pattern);

  std::array<char, MAX_LENGTH> text_{};
  size_t length_{0};
  size_t area_count_{0};
  size_t sender_length_{0};
};

/// Whether an area that was sent may be the wanted one. In each of P, SS and CCC, zero on either side matches anything,
/// and an unknown digit rules nothing out.
bool area_matches(std::string_view wanted, std::string_view sent);

}  // namespace esphome::same_receiver
