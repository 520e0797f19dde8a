#pragma once

#include "flash_record.h"
#include "journal.h"
#include "receiver_io.h"
#include "settings.h"

namespace esphome::same_receiver {

/// Keeps the saved settings and the journal in flash, and reports any failure to read or write them.
class Storage {
 public:
  Storage(ReceiverIo &io, Flash &flash, Country country)
      : io_(io), flash_(flash), saved_(Settings::defaults(country)), journal_(flash) {}

  /// Returns true if there are no readable settings, so that a scan has to find the channel.
  bool load() {
    const FlashRecord::Loaded loaded = this->settings_record_().load();
    if (loaded.payload)
      this->saved_ = Settings::decode(*loaded.payload);
    this->check_(!loaded.unreadable, "settings");
    this->check_(this->journal_.load(), "journal");
    return !loaded.payload;
  }

  bool save(const Settings &settings) {
    if (!this->check_(this->settings_record_().save(settings.encode()), "settings"))
      return false;
    this->saved_ = settings;
    return true;
  }

  void loop() { this->check_(this->journal_.save_one(), "journal"); }

  const Settings &saved() const { return this->saved_; }
  Journal &journal() { return this->journal_; }
  const Journal &journal() const { return this->journal_; }
  bool failed() const { return this->failed_; }

 protected:
  FlashRecord settings_record_() { return {this->flash_, 0, Settings::VERSION}; }

  bool check_(bool succeeded, const char *what) {
    if (!succeeded) {
      this->failed_ = true;
      this->io_.report("STORAGE_ERROR,%s", what);
    }
    return succeeded;
  }

  ReceiverIo &io_;
  Flash &flash_;
  Settings saved_;
  Journal journal_;
  bool failed_{false};
};

}  // namespace esphome::same_receiver
