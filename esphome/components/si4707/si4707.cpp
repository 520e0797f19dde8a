#include "si4707.h"

#include "esphome/core/log.h"

namespace esphome::si4707 {

static const char *const TAG = "si4707";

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
}

void Si4707Component::dump_config() {
  ESP_LOGCONFIG(TAG, "Si4707:\n  Frequency: %d kHz", kilohertz_of(this->driver_.channel()));
  LOG_I2C_DEVICE(this);
  LOG_PIN("  Reset Pin: ", this->reset_pin_);
  LOG_PIN("  Interrupt Pin: ", this->interrupt_pin_);
}

bool Si4707Component::send(std::span<const uint8_t> bytes) {
  return this->write(bytes.data(), bytes.size()) == i2c::ERROR_OK;
}

bool Si4707Component::receive(std::span<uint8_t> bytes) {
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
