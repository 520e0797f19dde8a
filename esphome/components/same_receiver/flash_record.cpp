#include "flash_record.h"

namespace esphome::same_receiver {

namespace {

constexpr Block BLANK{};

/// The standard CRC-32, as in zlib.
std::array<uint8_t, 4> checksum(const Block &block) {
  constexpr uint32_t POLYNOMIAL = 0xEDB88320;
  uint32_t crc = UINT32_MAX;
  const auto add = [&crc](uint8_t byte) {
    crc ^= byte;
    for (int bit = 0; bit < 8; bit++)
      crc = (crc >> 1) ^ ((crc & 1) != 0 ? POLYNOMIAL : 0);
  };
  add(block.version);
  add(block.generation);
  for (const uint8_t byte : block.payload)
    add(byte);
  crc = ~crc;
  return {static_cast<uint8_t>(crc), static_cast<uint8_t>(crc >> 8), static_cast<uint8_t>(crc >> 16),
          static_cast<uint8_t>(crc >> 24)};
}

bool intact(const Block &block) { return block != BLANK && block.checksum == checksum(block); }

}  // namespace

FlashRecord::Loaded FlashRecord::load() {
  const Pair pair = this->read_pair_();
  Loaded loaded;
  if (const auto newest = this->newest_(pair))
    loaded.payload = pair[*newest].payload;

  for (size_t i = 0; i < pair.size(); i++) {
    if (pair[i] == BLANK || this->readable_(pair[i]))
      continue;
    loaded.unreadable = true;
    // A damaged block is moved to the backup key, so that it is reported only once. An intact block from a newer
    // firmware stays where that firmware will look for it.
    if (!intact(pair[i]) && this->back_up_(pair[i]))
      this->flash_.write(this->first_key_ + i, BLANK);
  }
  return loaded;
}

bool FlashRecord::save(const Payload &payload) {
  const Pair pair = this->read_pair_();
  const auto newest = this->newest_(pair);
  if (newest && pair[*newest].payload == payload)
    return true;

  // The write must spare the newest readable block. If there is none, it spares whatever the first key holds.
  const size_t first_if_blank = pair[0] == BLANK ? 0 : 1;
  const size_t target = newest ? 1 - *newest : first_if_blank;
  const bool needs_backup = pair[target] != BLANK && !this->readable_(pair[target]);
  if (needs_backup && !this->back_up_(pair[target]))
    return false;
  Block block{this->version_, static_cast<uint8_t>(pair[1 - target].generation + 1), payload, {}};
  block.checksum = checksum(block);
  return this->flash_.write(this->first_key_ + target, block);
}

FlashRecord::Pair FlashRecord::read_pair_() {
  return {this->flash_.read(this->first_key_), this->flash_.read(this->first_key_ + 1)};
}

bool FlashRecord::readable_(const Block &block) const { return block.version == this->version_ && intact(block); }

std::optional<size_t> FlashRecord::newest_(const Pair &pair) const {
  const bool first = this->readable_(pair[0]);
  const bool second = this->readable_(pair[1]);
  // The difference is taken as signed, so that the comparison still holds when the generation wraps.
  if (first && second)
    return static_cast<int8_t>(pair[1].generation - pair[0].generation) > 0 ? 1 : 0;
  if (first || second)
    return first ? 0 : 1;
  return std::nullopt;
}

}  // namespace esphome::same_receiver
