#pragma once

#include <vector>

#include "drape/constraints/batches.hpp"
#include "drape/solver/state.hpp"

namespace drape {

// Ties each free particle of a body to the nearest pin in each of up to four groups of pins: a round of
// tethers for each group. Pins that are neighbours, like a curtain's row, are one group.
std::vector<std::vector<Constraint>> tether_rounds(const State& state, int body);

}  // namespace drape
