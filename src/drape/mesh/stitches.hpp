#pragma once

// Where stitches come from.

#include <span>
#include <vector>

#include "drape/mesh/mesh.hpp"

namespace drape {

// The point that the stitch ties its vertex to.
inline Vec3 stitched_point(const Stitch& stitch, std::span<const Vec3> positions) {
  return positions[stitch.from] + stitch.along * (positions[stitch.to] - positions[stitch.from]);
}

// Joins two stretches of vertices evenly along their lengths, so that the longer is gathered.
std::vector<Stitch> stitches_between(const Mesh& mesh, std::span<const int> first,
                                     std::span<const int> second);

// Adds a stitch for each of a file's lines that is in no face and joins two boundary vertices. One that
// stands alone, and is as short as the edges beside it, is left over from a deleted face and is no seam.
void stitch_loose_edges(Mesh& mesh, std::span<const Link> lines);

// The same stitches between the vertices that stand for theirs, less those that hold nothing together.
std::vector<Stitch> effective_stitches(const Mesh& mesh, std::span<const Stitch> stitches);

}  // namespace drape
