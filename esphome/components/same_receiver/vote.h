#pragma once

#include <span>

#include "header.h"

namespace esphome::same_receiver {

/// Combines bursts bit by bit, heeding confidence. A byte with a tied bit has no confidence.
Burst vote(std::span<const Burst> bursts);

/// Whether two bursts hold the same clean header, with such confidence that no third could outvote them.
bool agree(const Burst &a, const Burst &b);

}  // namespace esphome::same_receiver
