#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sandbox/simulation/frame.hpp"

namespace drape::sandbox {

// A corner as the GPU draws it. A particle has several where UV seams or creases meet at it.
struct DrawVertex {
  int particle = 0;
  // Its neighbours in turn, the last repeated. The area of this polygon gives the vertex shader the normal,
  // so that the CPU never computes one.
  std::array<int, 8> ring{};
  glm::vec2 uv{0};
  glm::vec3 weave{0};    // m: where it lies in the fabric
  glm::vec3 threads{0};  // how much each of those axes runs along the surface, from 0 to 1
};

// A mesh's UVs as pieces of fabric.
struct Panels {
  Vec2 scale{0};  // m in a unit of u and of v
  Bounds extent;  // m; empty if the UVs cover no area
};

// All that is needed to draw a topology, but for the positions.
struct DrawMesh {
  std::vector<DrawVertex> vertices;
  std::vector<std::uint32_t> indices;
  std::vector<std::uint32_t> hems;   // two vertices for each side on a boundary
  std::vector<std::uint32_t> seams;  // and for each whose neighbour lies elsewhere in the UVs or at rest
  Panels panels;
  double size = 0;  // m, across the rest shape
};

DrawMesh make_draw_mesh(const Topology& topology);

}  // namespace drape::sandbox
