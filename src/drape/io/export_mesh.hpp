#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "drape/solver/world.hpp"

namespace drape {

// A body as exports show it at one moment: in the export's units and axes, and a rigid one as a surface.
struct ExportMesh {
  std::string name;
  Mesh mesh;  // has links only if it has no triangles
  Appearance appearance;
  // What it was at rest before any tear. Closing a seam replaces it. Null for a rigid body or a collider.
  std::shared_ptr<const Mesh> rest;
  double thickness = 0;
  std::optional<ShapeKind> collider;  // none for a body
};

std::vector<ExportMesh> export_meshes(const World& world);

// A plane is one large triangle.
std::vector<ExportMesh> export_colliders(const World& world);

// The meshes part of the way from one frame to the next, with the later one's vertices and triangles.
std::vector<ExportMesh> blend(std::span<const ExportMesh> before, std::vector<ExportMesh> after,
                              double share);

// For a file in this folder, with the vertices in order. A body has its file's groups and materials, or else
// is one group. Groups import as one object, which a point cache needs.
std::string obj_text(std::span<const ExportMesh> meshes, const std::filesystem::path& folder);

}  // namespace drape
