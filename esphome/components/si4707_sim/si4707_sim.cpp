#include "si4707_sim.h"

#include <fcntl.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <thread>

#include "esphome/core/log.h"

namespace esphome::si4707_sim {

static const char *const TAG = "si4707_sim";

void Simulator::setup() {
  if (const char *path = getenv("SI4707_SIM_CUES"))
    this->pipe_ = open(path, O_RDONLY | O_NONBLOCK);
  // Cues that are already in the pipe set the state at boot, so they are read before the driver starts.
  this->loop();
}

void Simulator::loop() {
  char buffer[4096];
  for (ssize_t count; (count = ::read(this->pipe_, buffer, sizeof(buffer))) > 0;)
    this->unparsed_.append(buffer, count);
  for (size_t end; (end = this->unparsed_.find('\n')) != std::string::npos; this->unparsed_.erase(0, end + 1)) {
    const Cue cue = Cue::parse(this->unparsed_.substr(0, end));
    for (Simulator *simulator : all)
      simulator->cues_.emplace(cue.time, cue);
  }
  if (const char *violation = this->world().chip.take_violation())
    ESP_LOGE(TAG, "The driver broke a rule: %s", violation);
  std::this_thread::sleep_for(std::chrono::microseconds(this->world_.stall_ends - this->world_.chip.now()));
}

World &Simulator::world() {
  const auto elapsed = std::chrono::steady_clock::now().time_since_epoch();
  const Micros now = std::chrono::duration_cast<std::chrono::microseconds>(elapsed).count();
  while (!this->cues_.empty() && this->cues_.begin()->first <= now) {
    const Cue cue = this->cues_.extract(this->cues_.begin()).mapped();
    this->world_.chip.advance(cue.time);
    if (!this->world_.apply(cue))
      ESP_LOGE(TAG, "Unknown cue: %s %s", cue.verb.c_str(), cue.arguments.c_str());
  }
  this->world_.chip.advance(now);
  return this->world_;
}

i2c::ErrorCode Simulator::write_readv(uint8_t address, const uint8_t *write_buffer, size_t write_count,
                                      uint8_t *read_buffer, size_t read_count) {
  Chip &chip = this->world().chip;
  const bool acknowledged = address == chip.address() &&
                            (write_count == 0 || chip.write({write_buffer, write_count})) &&
                            (read_count == 0 || chip.read({read_buffer, read_count}));
  return acknowledged ? i2c::ERROR_OK : i2c::ERROR_NOT_ACKNOWLEDGED;
}

}  // namespace esphome::si4707_sim
