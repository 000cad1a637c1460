#pragma once

// The stretches of a cloth's boundary, and how two of them make a seam.

#include <vector>

#include "sandbox/simulation/frame.hpp"

namespace drape::sandbox {

// Vertices from one corner to the next, anticlockwise round the cloth's front. One with no corner, as the hem
// of a tube, ends with the vertex that it starts with.
using BoundaryStretch = std::vector<int>;

// Those of the mesh as it was cut, less what the running cloth has sewn or is sewing.
std::vector<BoundaryStretch> free_stretches(const Mesh& cut, const Topology& running);

// The seam whose threads do not cross, with the cloth as it lies now; or if `reversed`, the other.
Seam seam_between(BoundaryStretch first, BoundaryStretch second, const Figure& cloth, bool reversed);

}  // namespace drape::sandbox
