#include "si4707.h"

#include "esphome/core/log.h"

namespace esphome::si4707 {

static const char *const TAG = "si4707";

// A fault that lasts is logged this often, for whoever opens the log later.
constexpr Millis FAULT_LOG_INTERVAL = 30000;

void Si4707Component::setup() {
  this->reset_pin_->setup();
  this->hold_in_reset(true);
  if (this->interrupt_pin_ != nullptr) {
    this->interrupt_pin_->setup();
    this->interrupt_pin_->attach_interrupt(&Si4707Component::on_interrupt, this, gpio::INTERRUPT_FALLING_EDGE);
  }
}

void Si4707Component::loop() {
  if (!this->handed_over_)
    this->driver_.loop(millis_64());
  // Each pass of the main loop fetches 8 bytes. At ESPHome's usual 16 ms a pass, a header would take 0.1 s.
  if (this->driver_.receiving()) {
    this->fast_loop_.start();
  } else {
    this->fast_loop_.stop();
  }
  this->log_fault_();
  this->log_tuning_();
  this->log_burst_();
}

void Si4707Component::dump_config() {
  const Driver &driver = this->driver_;
  ESP_LOGCONFIG(TAG, "Si4707:\n  Channel: %d (%d kHz)", driver.channel(), kilohertz_of(driver.channel()));
  if (const auto chip = driver.identity()) {
    ESP_LOGCONFIG(TAG, "  Address: 0x%02X\n  Part: Si47%02d, revision %c, firmware %c.%c", chip->address, chip->part,
                  chip->revision, chip->firmware_major, chip->firmware_minor);
  }
  if (const auto signal = driver.signal())
    ESP_LOGCONFIG(TAG, "  Signal: RSSI %d dBuV, SNR %d dB", signal->rssi, signal->snr);
  if (const auto fault = driver.fault())
    ESP_LOGCONFIG(TAG, "  Fault: %s", text_of(*fault).advice);
  LOG_PIN("  Reset Pin: ", this->reset_pin_);
  LOG_PIN("  Interrupt Pin: ", this->interrupt_pin_);
}

void Si4707Component::log_fault_() {
  const std::optional<Fault> fault = this->driver_.fault();
  const bool changed = std::exchange(this->logged_fault_, fault) != fault;
  if (!fault) {
    this->status_clear_warning();
  } else if (changed || millis_64() - this->fault_logged_at_ >= FAULT_LOG_INTERVAL) {
    this->fault_logged_at_ = millis_64();
    if (*fault == Fault::WRONG_PART)
      this->log_identity_();
    ESP_LOGE(TAG, "%s (%s)", text_of(*fault).advice, text_of(*fault).name);
    this->status_set_warning(LOG_STR("It cannot receive alerts"));
  }
}

void Si4707Component::log_identity_() {
  const Identity chip = *this->driver_.identity();
  ESP_LOGI(TAG, "Found an Si47%02d at 0x%02X: revision %c, firmware %c.%c", chip.part, chip.address, chip.revision,
           chip.firmware_major, chip.firmware_minor);
}

/// Logs each time that the chip settles on a channel. The steps of a scan are too short to count.
void Si4707Component::log_tuning_() {
  const uint8_t channel = this->driver_.channel();
  const bool tuned = this->driver_.tuned_to(channel);
  if (std::exchange(this->tuning_logged_, tuned) || !tuned)
    return;
  const Signal signal = this->driver_.signal().value_or(Signal{});
  this->log_identity_();
  ESP_LOGI(TAG, "Listening on channel %d (%d kHz): RSSI %d dBuV, SNR %d dB", channel, kilohertz_of(channel),
           signal.rssi, signal.snr);
}

void Si4707Component::log_burst_() {
#ifdef ESPHOME_LOG_HAS_DEBUG
  if (BurstLog::Line line; this->driver_.take_log_line(line))
    ESP_LOGD(TAG, "%s", line.data());
#endif
}

bool Si4707Component::send(uint8_t address, std::span<const uint8_t> bytes) {
  this->set_i2c_address(address);
  return this->write(bytes.data(), bytes.size()) == i2c::ERROR_OK;
}

bool Si4707Component::receive(uint8_t address, std::span<uint8_t> bytes) {
  this->set_i2c_address(address);
  return this->read(bytes.data(), bytes.size()) == i2c::ERROR_OK;
}

bool Si4707Component::take_interrupt() {
  // A pulse between the test and the reset of this flag loses nothing, because the chip is read afterwards.
  if (!this->interrupted_)
    return false;
  this->interrupted_ = false;
  return true;
}

void Si4707Component::on_header(const Burst &burst) {
  std::string header(burst.bytes.begin(), burst.bytes.begin() + burst.length);
  std::string confidence;
  for (size_t i = 0; i < burst.length; i++)
    confidence += static_cast<char>('0' + burst.confidence[i]);
  this->header_callbacks_.call(header, confidence);
}

void IRAM_ATTR Si4707Component::on_interrupt(Si4707Component *component) { component->interrupted_ = true; }

}  // namespace esphome::si4707
