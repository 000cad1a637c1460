#pragma once

#include "drape/mesh/mesh.hpp"

namespace drape {

// Repair sees only the dressing pose. This takes back the welds that the rig's clips pull apart, and says so
// in `repairs`. The mesh has a rig, and its file's faces are triangles.
void open_moving_seams(Mesh& mesh);

}  // namespace drape
