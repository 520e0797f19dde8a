#pragma once

#include <algorithm>
#include <array>
#include <fstream>
#include <string>

#include "esphome/components/same_receiver/journal.h"

namespace esphome::same_receiver {

/// Simulated flash that can fail. It is worse than the ESP32's, in that a power cut may leave a block half written.
class MemoryFlash final : public Flash {
 public:
  /// With TEARS, the next write stops halfway. The flash is then TORN, which tells the simulator to cut the power.
  enum class Health { WORKS, FAILS, TEARS, TORN };

  Health health{Health::WORKS};
  unsigned writes{0};

  Block read(uint16_t key) override { return this->blocks_.at(key); }

  bool write(uint16_t key, const Block &block) override {
    Block &stored = this->blocks_.at(key);
    if (this->health == Health::TEARS) {
      this->health = Health::TORN;
      std::copy_n(reinterpret_cast<const char *>(&block), sizeof(Block) / 2, reinterpret_cast<char *>(&stored));
    }
    if (this->health != Health::WORKS)
      return false;
    stored = block;
    this->writes++;
    return true;
  }

  /// A flash image is a file of all the blocks, in the order of their keys.
  void load(const std::string &path) { std::ifstream(path, std::ios::binary).read(this->image_(), sizeof(Blocks)); }
  void store(const std::string &path) { std::ofstream(path, std::ios::binary).write(this->image_(), sizeof(Blocks)); }

 protected:
  using Blocks = std::array<Block, Journal::FLASH_KEYS>;
  char *image_() { return reinterpret_cast<char *>(this->blocks_.data()); }

  Blocks blocks_{};
};

}  // namespace esphome::same_receiver
