#pragma once

#include <string>

#include "drape/vector.hpp"

namespace drape {

enum class MeshKind {
  listed,  // a net whose particles and links stand in the scene itself
  file,
  grid,
};

// Where a body's or a collider's mesh comes from.
struct MeshSource {
  MeshKind kind = MeshKind::listed;
  std::string path;         // file
  Vec3 size{1};             // m; a grid reads x and z
  glm::ivec3 vertices{32};  // along each axis; a grid reads x and z
  bool operator==(const MeshSource&) const = default;
};

}  // namespace drape
