#pragma once

#include <span>
#include <string>
#include <vector>

#include "drape/solver/world.hpp"

namespace drape {

// A body as exports show it at one moment: in the export's units and axes, and a rigid one as a surface.
struct Shot {
  std::string name;
  Mesh mesh;  // has links only if it has no triangles
  Appearance appearance;
};

std::vector<Shot> shots_of(const World& world);

// One group for each body, with the vertices in order. Groups import as one object, which a point cache
// needs.
std::string obj_text(std::span<const Shot> shots);

}  // namespace drape
