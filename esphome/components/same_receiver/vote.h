#pragma once

#include <span>

#include "header.h"

namespace esphome::same_receiver {

/// Combines bursts bit by bit, weighting each byte by its confidence. A byte with a tied bit gets confidence 0.
Burst vote(std::span<const Burst> bursts);

/// Whether two bursts have the same clean header, with so much confidence that a third burst could not outvote them.
bool agree(const Burst &a, const Burst &b);

}  // namespace esphome::same_receiver
