#pragma once

#include <array>

#include "esphome/core/preferences.h"
#include "flash_record.h"
#include "journal.h"

namespace esphome::same_receiver {

/// Keeps each block in one of ESPHome's preferences.
class PreferencesFlash final : public Flash {
 public:
  void setup() {
    // "SAME" in ASCII. The keys are part of the stored format, so they depend on no name that the user could change.
    constexpr uint32_t FIRST_KEY = 0x53414D45;
    for (uint32_t key = 0; key < this->preferences_.size(); key++)
      this->preferences_[key] = global_preferences->make_preference<Block>(FIRST_KEY + key, true);
  }

  Block read(uint16_t key) override {
    Block block{};
    return this->preferences_[key].load(&block) ? block : Block{};
  }

  bool write(uint16_t key, const Block &block) override {
    return this->preferences_[key].save(&block) && global_preferences->sync();
  }

 protected:
  std::array<ESPPreferenceObject, Journal::FLASH_KEYS> preferences_;
};

}  // namespace esphome::same_receiver
