#include "same_decoder.h"

#include <algorithm>
#include <utility>

namespace esphome::si4707_sim {

namespace {

constexpr uint8_t HDRRDY = 1, PREDET = 2, SOMDET = 4, EOMDET = 8;

constexpr Micros BYTE_TIME = 15360;
constexpr Micros PREAMBLE_BYTES = 16;
constexpr size_t MARK_LENGTH = 4;  // ZCZC or NNNN.
// These delays are from a real receiver's logs. The first two count from a burst's first bit, and the third counts
// from its last bit.
constexpr Micros PREAMBLE_SEEN_AFTER = 160 * MILLISECOND;
constexpr Micros MARK_SEEN_AFTER = 310 * MILLISECOND;
constexpr Micros READY_AFTER = 85 * MILLISECOND;

/// How many of the bytes after the preamble have arrived by `time`.
size_t arrived(const Transmission &transmission, Micros time) {
  const Micros bytes = (std::min(time, transmission.cut) - transmission.start) / BYTE_TIME - PREAMBLE_BYTES;
  return std::clamp<Micros>(bytes, 0, transmission.bytes.size());
}

Micros end_of(const Transmission &transmission) {
  const Micros bytes = PREAMBLE_BYTES + static_cast<Micros>(transmission.bytes.size());
  return std::min(transmission.start + bytes * BYTE_TIME, transmission.cut);
}

bool opens_with(const Transmission &transmission, std::string_view mark) {
  return arrived(transmission, end_of(transmission)) >= MARK_LENGTH &&
         std::equal(mark.begin(), mark.end(), transmission.bytes.begin(),
                    [](char a, char b) { return a == (b & 0x7F); });
}

}  // namespace

void SameDecoder::hear(Transmission transmission) {
  if (!this->on_air_.empty())
    this->on_air_.back().cut = transmission.start;
  this->on_air_.push_back(std::move(transmission));
}

uint8_t SameDecoder::advance(Micros now) {
  while (!this->on_air_.empty() && this->follow_(this->on_air_.front(), now))
    this->on_air_.pop_front();
  uint8_t flags = 0;
  for (; !this->rising_.empty() && this->rising_.front().time <= now; this->rising_.pop_front())
    flags |= this->rising_.front().flag;
  return this->jammed_ ? 0 : flags;
}

void SameDecoder::raise_(uint8_t flag, Micros time) {
  if (!std::exchange(this->loses_flag_, false))
    this->rising_.push_back({time + (this->quirks_.flags_trail ? MILLISECOND : 0), flag});
}

/// Decodes a transmission up to `now`. Returns whether the decoder is done with it.
bool SameDecoder::follow_(const Transmission &transmission, Micros now) {
  if (this->state_ == IDLE || this->state_ == HEADER_FINISHED) {
    if (transmission.cut < transmission.start + PREAMBLE_SEEN_AFTER)
      return true;
    if (now < transmission.start + PREAMBLE_SEEN_AFTER)
      return false;
    this->state_ = PREAMBLE_SEEN;
    this->raise_(PREDET, transmission.start + PREAMBLE_SEEN_AFTER);
  }

  if (this->state_ == PREAMBLE_SEEN) {
    if (now < transmission.start + MARK_SEEN_AFTER)
      return false;
    if (!opens_with(transmission, "ZCZC")) {
      this->state_ = IDLE;
      if (opens_with(transmission, "NNNN") || this->quirks_.damaged_header_ends)
        this->raise_(EOMDET, transmission.start + MARK_SEEN_AFTER);
      return true;
    }
    this->state_ = HEADER_ARRIVING;
    this->position_ = 0;
    this->raise_(SOMDET, transmission.start + MARK_SEEN_AFTER);
  }

  const bool ready = now >= end_of(transmission) + READY_AFTER;
  if (ready || this->quirks_.early_bytes) {
    for (size_t i = MARK_LENGTH + this->position_; i < arrived(transmission, now); i++)
      this->store_(transmission.bytes[i], transmission.confidence[i] - '0');
  }
  if (ready) {
    this->store_noise_();
    this->state_ = HEADER_FINISHED;
    this->raise_(HDRRDY, end_of(transmission) + READY_AFTER);
  }
  return ready;
}

/// Stores what real chips have shown after a header: either 4 to 6 printable bytes, or three zeros and then 3 to 6
/// random bytes with no confidence.
void SameDecoder::store_noise_() {
  if (this->quirks_.printable_tail) {
    for (unsigned left = 4 + this->noise_() % 3; left > 0; left--) {
      const uint8_t byte = ' ' + this->noise_() % 95;
      this->store_(byte, this->noise_() % 4);
    }
    return;
  }
  for (int zeros = 3; zeros > 0; zeros--)
    this->store_(0, 3);
  for (unsigned left = 3 + this->noise_() % 4; left > 0; left--)
    this->store_(this->noise_(), 0);
}

/// Merges the next byte of a burst into what earlier bursts left in the buffer.
void SameDecoder::store_(uint8_t byte, uint8_t confidence) {
  const size_t index = this->position_++;
  const bool first = index >= this->length_;
  this->length_ = std::max(this->length_, this->position_);
  if (index >= this->cells_.size())
    return;

  Cell &cell = this->cells_[index];
  const bool confirms = !first && byte == cell.byte && confidence > 0;
  if (this->quirks_.merge_bits) {
    for (int bit = 0; bit < 8; bit++) {
      const bool received = ((byte >> bit) & 1) != 0;
      const int weight = confidence + 1;
      cell.sums[bit] += received ? weight : -weight;
      const bool merged = cell.sums[bit] == 0 ? received : cell.sums[bit] > 0;
      cell.byte = (cell.byte & ~(1 << bit)) | (merged << bit);
    }
  } else if (confidence >= cell.confidence) {
    cell.byte = byte;
  }
  // On a real chip confidence climbs with each burst, and never falls.
  cell.confidence = std::min(std::max(cell.confidence, confidence) + confirms, 3);
}

void SameDecoder::clear(Micros now) {
  const bool following = this->state_ == PREAMBLE_SEEN || this->state_ == HEADER_ARRIVING;
  if (following || (this->quirks_.clear_loses_preamble && !this->idle() && this->on_air_.front().start <= now))
    this->on_air_.pop_front();
  this->state_ = IDLE;
  std::fill_n(this->cells_.begin(), std::min(std::exchange(this->length_, 0), this->cells_.size()), Cell{});
}

void SameDecoder::reset() {
  this->state_ = IDLE;
  this->jammed_ = false;
  this->on_air_.clear();
  this->rising_.clear();
  this->clear(0);
}

uint8_t SameDecoder::length() const {
  return this->quirks_.length_wraps ? this->length_ % 256 : std::min<size_t>(this->length_, 255);
}

}  // namespace esphome::si4707_sim
