// Users keep their own copies of released YAML files, so every C++ name in those files' lambdas must go on compiling.
// The compiler is the test here: nothing in this file runs.

#include "esphome/components/same_receiver/event_codes.h"
#include "esphome/components/same_receiver/receiver.h"
#include "esphome/components/si4707_sim/world.h"

namespace esphome::same_receiver {

// packages/display.yaml of release 0.1.0.
static_assert(requires(const Receiver &state, const Entry *entry, const EventCode *event) {
  state.alarm().kind() == Alarm::Kind::SEISMIC;
  state.alarm().kind() == Alarm::Kind::TEST;
  state.radio().state() == Radio::State::FAULTY;
  state.radio().state() == Radio::State::SCANNING;
  state.radio().signal()->rssi;
  state.radio().signal()->snr;
  state.test_overdue();
  state.test_valid();
  state.receiving();
  entry = state.sounding();
  entry = state.journal().find(state.journal().newest_number());
  entry->time;
  event = find_event(entry->event());
  event->english;
  event->spanish;
});

// host.yaml of release 0.1.0.
static_assert(requires(si4707_sim::World &world) {
  world.button_pressed();
  world.mains;
  world.battery;
});

}  // namespace esphome::same_receiver
