#pragma once

#include <memory>
#include <string>

#include "drape/mesh/mesh.hpp"

namespace drape {

enum class MeshKind {
  listed,  // the vertices stand in the scene itself
  file,
  grid,
  cube,
  sphere,
  torus,
  shirt,
  tube,
  barrel,
  figure,
  leaves,
  block,
  disc,
  pattern,
  mannequin,
};

// Where a body's or a collider's mesh comes from. Lengths are in metres.
struct MeshSource {
  MeshKind kind = MeshKind::listed;
  std::string path;           // file; a pattern's, or empty
  Vec3 size{1};               // cube, block, leaves; a grid reads x and z
  glm::ivec3 vertices{32};    // cube, block; a grid reads x and z, a tube x (around) and z (down)
  int resolution = 20;        // sphere, torus, shirt, barrel, figure, disc: edges along the largest dimension
  double radius = 0.25;       // sphere, torus, barrel, disc; a tube's at the bottom
  double top_radius = 0.25;   // tube
  double tube_radius = 0.08;  // torus
  double inner_radius = 0.09;              // disc: of its support
  double height = 0.7;                     // shirt, tube, figure
  double length = 0.5;                     // a barrel's along z; a leaf's
  int count = 3;                           // leaves; a barrel's paddles
  double jitter = 0;                       // grid: how far inner vertices stray, from 0 to 1
  int seed = 1;                            // leaves, grid
  double spacing = 0.02;                   // pattern, mannequin: about the length of an edge
  std::shared_ptr<const Pattern> pattern;  // as read
  std::string name;  // of a built-in pattern; with neither this nor a path, it stands in the scene
  bool operator==(const MeshSource&) const = default;
};

}  // namespace drape
