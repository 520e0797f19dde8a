#pragma once

#include <array>
#include <bitset>
#include <cstdint>

#include "flash_record.h"
#include "journal_entry.h"

namespace esphome::same_receiver {

/// The latest messages, in memory and in flash.
class Journal {
 public:
  static constexpr uint32_t CAPACITY = 64;
  /// Record 0 holds the settings.
  static constexpr uint16_t FIRST_RECORD = 1;
  static constexpr uint16_t FLASH_KEYS = (FIRST_RECORD + CAPACITY) * FlashRecord::KEYS;

  explicit Journal(Flash &flash) : flash_(flash) {}

  /// Returns false if something could not be read. The rest is loaded.
  bool load();
  /// Gives a new entry, numbered and otherwise blank, in place of the oldest.
  JournalEntry &append();
  /// Gives an entry to be changed, and so saved again, or nullptr if it is gone.
  JournalEntry *edit(uint32_t number);
  /// Gives a time to the entries that were heard before the time was known.
  void fill_in_times(Millis now, uint32_t unix_time);
  /// Writes the newest entry that needs it, and no more, since flash is slow. Returns false if that failed.
  bool save_one();

  /// Gives nullptr for a number that it does not hold.
  const JournalEntry *find(uint32_t number) const;
  uint32_t oldest_number() const { return this->newest_ > CAPACITY ? this->newest_ - CAPACITY + 1 : 1; }
  /// 0 if it is empty.
  uint32_t newest_number() const { return this->newest_; }

 protected:
  FlashRecord record_(uint32_t slot) {
    return {this->flash_, static_cast<uint16_t>(FIRST_RECORD + slot), JournalEntry::VERSION};
  }

  Flash &flash_;
  std::array<JournalEntry, CAPACITY> entries_{};
  std::bitset<CAPACITY> unsaved_;
  uint32_t newest_{0};
};

}  // namespace esphome::same_receiver
