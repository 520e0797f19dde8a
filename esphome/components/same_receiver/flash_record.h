#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace esphome::same_receiver {

using Payload = std::array<uint8_t, 240>;

/// What is stored under one key. Every format version keeps this layout. A key that was never written reads as zeros.
struct Block {
  uint8_t version;
  /// Goes up by one with each write of the record, and wraps after 255.
  uint8_t generation;
  Payload payload;
  /// The CRC-32 of the fields above, low byte first.
  std::array<uint8_t, 4> checksum;

  bool operator==(const Block &) const = default;
};
static_assert(sizeof(Block) == 246, "a block has no padding, and fits the 255 bytes of a preference");

class Flash {
 public:
  virtual Block read(uint16_t key) = 0;
  /// Returns only once the block would survive a power cut. Returns false if the write failed.
  virtual bool write(uint16_t key, const Block &block) = 0;

 protected:
  ~Flash() = default;
};

/// One payload in flash: the settings, or a journal entry. Writes alternate between two keys, so a power cut in
/// mid-write leaves the older block whole. An unreadable block is copied to a third key before it is overwritten.
class FlashRecord {
 public:
  static constexpr uint16_t KEYS = 3;

  struct Loaded {
    /// The newest payload that can be read.
    std::optional<Payload> payload;
    /// Whether a block is damaged, or was written by a newer firmware.
    bool unreadable{false};
  };

  FlashRecord(Flash &flash, uint16_t index, uint8_t version)
      : flash_(flash), first_key_(index * KEYS), version_(version) {}

  Loaded load();
  bool save(const Payload &payload);

 protected:
  using Pair = std::array<Block, 2>;

  Pair read_pair_();
  bool readable_(const Block &block) const;
  std::optional<size_t> newest_(const Pair &pair) const;
  bool back_up_(const Block &block) { return this->flash_.write(this->first_key_ + 2, block); }

  Flash &flash_;
  uint16_t first_key_;
  uint8_t version_;
};

}  // namespace esphome::same_receiver
