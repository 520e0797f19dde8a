#pragma once

// ESPHome fixes a host program's port, name and MAC address at compile time, and listens on every interface. This file
// takes them from the environment instead, so that copies of one program can run side by side, on loopback only.
// host.yaml has the linker send two functions to the __wrap_ versions below.

#include <netinet/in.h>
#include <sys/prctl.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <string>

#include "esphome/core/application.h"

inline int number_from_environment(const char *name, int otherwise) {
  const char *value = getenv(name);
  return value != nullptr ? atoi(value) : otherwise;
}

inline int receiver_number() { return number_from_environment("SAME_RECEIVER_NUMBER", 1); }

inline void end_with_parent() { prctl(PR_SET_PDEATHSIG, SIGKILL); }

/// Adds the receiver's number to the device's name, for every receiver but the first.
inline void adopt_identity() {
  if (receiver_number() == 1)
    return;
  using esphome::App;
  static const std::string name = App.get_name().str() + "-" + std::to_string(receiver_number());
  static const std::string friendly_name = App.get_friendly_name().str() + " " + std::to_string(receiver_number());
  App.pre_setup(name.c_str(), name.size(), friendly_name.c_str(), friendly_name.size());
}

extern "C" {

int __real_bind(int socket, const sockaddr *address, socklen_t length);

int __wrap_bind(int socket, const sockaddr * /*address*/, socklen_t /*length*/) {
  sockaddr_in loopback{};
  loopback.sin_family = AF_INET;
  loopback.sin_port = htons(number_from_environment("SAME_RECEIVER_PORT", 6053));
  loopback.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  return __real_bind(socket, reinterpret_cast<const sockaddr *>(&loopback), sizeof(loopback));
}

/// Replaces esphome::get_mac_address_raw(), to give each receiver a MAC address of its own.
void __wrap__ZN7esphome19get_mac_address_rawEPh(uint8_t *mac) {
  const uint8_t local_address[] = {0x02, 'S', 'A', 'M', 'E', static_cast<uint8_t>(receiver_number())};
  memcpy(mac, local_address, sizeof(local_address));
}
}
