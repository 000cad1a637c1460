#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "drape/core/vector.hpp"

namespace drape {

using Triangle = std::array<int, 3>;
using Tetrahedron = std::array<int, 4>;

// A spring of a net.
struct Link {
  int a = 0;
  int b = 0;
  double rest_length = -1;  // m; negative means the distance at the start
  bool operator==(const Link&) const = default;
};

// Ties a vertex to the point (1 - along) from + along to. Between two vertices, `from` and `to` are the same.
struct Stitch {
  int vertex = 0;
  int from = 0;
  int to = 0;
  double along = 0;
  bool operator==(const Stitch&) const = default;
};

struct Pattern;
struct Rig;

// A run of a file's faces with one name and one material. Either may be empty.
struct FaceGroup {
  int first_face = 0;
  std::string name;
  std::string material;
  bool operator==(const FaceGroup&) const = default;
};

// A shape in its own units and axes, before a scene places it.
struct Mesh {
  std::vector<Vec3> positions;  // one per input vertex, in the input's order, welded and loose ones too
  // Empty, or for each vertex the one that stands for it after welding (itself, for most).
  // Triangles name only vertices that stand for themselves; the others follow them and have no mass.
  std::vector<int> welded_to;
  std::vector<Triangle> triangles;      // a solid's are its surface, facing out
  std::vector<Tetrahedron> tetrahedra;  // solids only
  std::vector<Link> links;              // nets only
  std::vector<double> masses;           // nets only: kg per vertex, or empty for the body's particle mass

  std::vector<Stitch> stitches;  // of seams that are still open
  // Empty, or each triangle's corners at rest, where those are not its vertices' positions. Neighbours that
  // do not share their edge here lie flat across it.
  std::vector<std::array<Vec3, 3>> rest_corners;
  std::shared_ptr<const Pattern>
      pattern;                     // that it was cut from, or null; its UVs are then the flat panels, in m
  std::shared_ptr<const Rig> rig;  // how it can move as a collider, or null

  std::vector<Vec2> uvs;
  std::vector<Triangle> uv_triangles;  // empty, or indices into uvs for each triangle's corners
  std::string texture_path;            // the diffuse map, or the mesh file that holds it, or empty

  // A file's faces as it has them, before they were split and repaired, for exports to give back.
  std::vector<int> face_sizes;
  std::vector<std::array<int, 2>> face_corners;  // a vertex, and an index into uvs or -1
  std::vector<FaceGroup> groups;                 // empty, or in order from face 0
  std::vector<int> triangle_groups;              // empty, or an index into groups for each triangle
  std::vector<std::string> material_libraries;   // absolute paths, or as named if they are missing

  std::vector<std::string> repairs;  // what loading changed, a sentence each
};

}  // namespace drape
