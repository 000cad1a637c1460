#pragma once

// Both split vertices and append the new ones to the body, with the old ones' position and velocity. They
// return the triangles whose corners or neighbours changed; if there are any, the body's topology is out of
// date.

#include <vector>

#include "drape/solver/state.hpp"
#include "drape/solver/world.hpp"

namespace drape {

// Splits an end of each edge that is strained past the limit, by the plane across the edge (Mueller et al.
// 2006).
std::vector<int> tear(BodyState& body, double strain_limit);

std::vector<int> cut(BodyState& body, const Blade& blade);

}  // namespace drape
