#include "drape/io/export_mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <set>
#include <utility>

#include "drape/io/text.hpp"
#include "drape/mesh/clearance.hpp"
#include "drape/mesh/faces.hpp"
#include "drape/mesh/shapes.hpp"

namespace drape {
namespace {

Mesh surface_of(const Shape& shape, int resolution = 9) {
  if (shape.kind == ShapeKind::plane) {
    const auto [a, b, c] = plane_triangle(shape.point, shape.normal, 1e4);
    return {.positions = {a, b, c}, .triangles = {{0, 1, 2}}};
  }
  if (shape.kind == ShapeKind::box) return make_cube(shape.size, glm::ivec3(2));
  // An odd number of cells a side, so that no vertex lies on the equator, where a capsule is pulled apart.
  Mesh mesh = make_sphere(shape.radius, resolution);
  if (shape.kind == ShapeKind::capsule) {
    for (Vec3& position : mesh.positions) position.y += std::copysign(shape.length / 2, position.y);
  }
  return mesh;
}

Mesh current_mesh(const Body& body, const BodyView& view) {
  if (const auto* rigid = std::get_if<Rigid>(&body)) {
    Mesh mesh = surface_of(rigid->shape);
    const Pose pose{view.rotation, view.positions[0]};
    for (Vec3& position : mesh.positions) position = pose.to_world(rigid->placement.scale * position);
    return mesh;
  }
  Mesh mesh = *view.mesh;
  const bool torn = view.positions.size() != mesh.positions.size();
  if (torn) mesh.face_sizes.clear();
  mesh.positions.assign(view.positions.begin(), view.positions.end());
  mesh.triangles.assign(view.triangles.begin(), view.triangles.end());
  if (!mesh.triangles.empty()) mesh.links.clear();
  return mesh;
}

Mesh current_mesh(const World& world, int index) {
  const Collider& collider = world.scene().colliders[index];
  Mesh mesh = collider.shape.kind == ShapeKind::mesh ? *collider.mesh : surface_of(collider.shape, 25);
  const Pose pose = world.collider_pose(index);
  const std::span<const Vec3> posed = world.collider_points(index);
  for (int v = 0; v < count(mesh.positions); ++v) {
    mesh.positions[v] =
        pose.to_world(posed.empty() ? collider.placement.scale * mesh.positions[v] : posed[v]);
  }
  return mesh;
}

void to_export_space(std::span<ExportMesh> meshes, const Scene& scene) {
  if (!scene.presentation.export_in_mesh_space) return;
  const Placement& frame = common(scene.bodies[0]).placement;
  const Pose pose = pose_of(frame);
  for (ExportMesh& exported : meshes) {
    for (Vec3& position : exported.mesh.positions) position = pose.to_local(position) / frame.scale;
    exported.thickness /= frame.scale;
  }
}

// The file's own faces where they still hold, and otherwise the triangles.
Mesh with_faces(Mesh mesh) {
  if (!mesh.face_sizes.empty()) return mesh;
  mesh.face_sizes.assign(mesh.triangles.size(), 3);
  mesh.face_corners.clear();
  const std::vector<FaceGroup> groups = std::exchange(mesh.groups, {});
  for (int t = 0; t < count(mesh.triangles); ++t) {
    if (!groups.empty()) {
      const FaceGroup& group = groups[mesh.triangle_groups[t]];
      start_group(mesh.groups, {t, group.name, group.material});
    }
    for (int k = 0; k < 3; ++k) {
      mesh.face_corners.push_back(
          {mesh.triangles[t][k], mesh.uv_triangles.empty() ? -1 : mesh.uv_triangles[t][k]});
    }
  }
  return mesh;
}

// Neither a comment nor a continued line can start in it.
std::string plain_name(std::string name) {
  std::ranges::replace_if(
      name, [](char c) { return c == '#' || c == '\\'; }, '_');
  return printable(name);
}

// Writes g and usemtl where they change. Each holds until the next, from one body into another too.
class GroupRecords {
 public:
  explicit GroupRecords(bool several_bodies) : several_bodies_(several_bodies) {}

  void begin_body(const std::string& name) {
    body_ = plain_name(name);
    std::ranges::replace(body_, ' ', '_');
    names_.clear();
  }

  // A face may be in several groups, so bodies stay apart by their own names.
  void append(std::string& text, const FaceGroup& group) {
    const std::string names =
        group.name.empty() ? body_ : (several_bodies_ ? body_ + ' ' : "") + plain_name(group.name);
    if (std::exchange(names_, names) != names) text += "g " + names + '\n';
    if (std::exchange(material_, group.material) == group.material) return;
    // The name must stay as its library has it. For none, this is what Blender writes.
    text += "usemtl " + (material_.empty() ? "(null)" : printable(material_)) + '\n';
  }

 private:
  bool several_bodies_;
  std::string body_;
  std::string names_;
  std::string material_;
};

void append_libraries(std::string& text, std::span<const ExportMesh> meshes,
                      const std::filesystem::path& folder) {
  std::set<std::string> seen;
  for (const ExportMesh& exported : meshes) {
    for (const std::string& library : exported.mesh.material_libraries) {
      if (!seen.insert(library).second) continue;
      std::error_code error;
      const bool found =
          std::filesystem::path(library).is_absolute() && std::filesystem::exists(library, error);
      text += "mtllib " + (found ? path_from(folder, library) : library) + '\n';
    }
  }
}

void append_elements(std::string& text, const Mesh& mesh, int first_vertex, int first_uv,
                     GroupRecords& records) {
  const auto out = std::back_inserter(text);
  std::vector<bool> named(mesh.positions.size());
  auto corner = mesh.face_corners.begin();
  records.append(text, mesh.groups.empty() ? FaceGroup() : mesh.groups[0]);
  text += "s 1\n";
  for (int face = 0, group = 1; face < count(mesh.face_sizes); ++face) {
    if (group < count(mesh.groups) && mesh.groups[group].first_face == face)
      records.append(text, mesh.groups[group++]);
    text += 'f';
    for (int k = 0; k < mesh.face_sizes[face]; ++k) {
      const auto [vertex, uv] = *corner++;
      named[vertex] = true;
      fmt::format_to(out, " {}", first_vertex + vertex);
      if (uv >= 0) fmt::format_to(out, "/{}", first_uv + uv);
    }
    text += '\n';
  }
  const auto append_line = [&](int a, int b) {
    named[a] = named[b] = true;
    fmt::format_to(out, "l {} {}\n", first_vertex + a, first_vertex + b);
  };
  for (const Link& link : mesh.links) append_line(link.a, link.b);
  // Blender drops a vertex that nothing names, and a point cache would no longer fit.
  for (int vertex = 0; vertex < count(named); ++vertex) {
    if (!named[vertex]) append_line(vertex, vertex);
  }
}

}  // namespace

std::vector<ExportMesh> export_meshes(const World& world) {
  const Scene& scene = world.scene();
  std::vector<ExportMesh> meshes;
  for (int k = 0; k < count(scene.bodies); ++k) {
    const BodyCommon& body = common(scene.bodies[k]);
    meshes.push_back({body.name.empty() ? fmt::format("body{}", k) : printable(body.name),
                      current_mesh(scene.bodies[k], world.body(k)), body.appearance});
    if (const Deformable* soft = deformable(scene.bodies[k])) {
      meshes.back().rest = world.body(k).mesh;
      meshes.back().thickness = soft->thickness;
    }
  }
  to_export_space(meshes, scene);
  return meshes;
}

std::vector<ExportMesh> export_colliders(const World& world) {
  std::vector<ExportMesh> meshes;
  for (const Collider& collider : world.scene().colliders) {
    const int k = count(meshes);
    meshes.push_back({.name = collider.name.empty() ? fmt::format("collider{}", k) : printable(collider.name),
                      .mesh = current_mesh(world, k),
                      .appearance = collider.appearance,
                      .collider = collider.shape.kind});
  }
  to_export_space(meshes, world.scene());
  return meshes;
}

std::vector<ExportMesh> blend(std::span<const ExportMesh> before, std::vector<ExportMesh> after,
                              double share) {
  for (int k = 0; k < std::min(count(before), count(after)); ++k) {
    const Mesh& from = before[k].mesh;
    Mesh& to = after[k].mesh;
    const bool same_surface = before[k].rest == after[k].rest && from.triangles.size() == to.triangles.size();
    if (same_surface ? from.positions.size() > to.positions.size()
                     : from.positions.size() != to.positions.size())
      continue;
    std::vector<Vec3> starts = to.positions;
    std::ranges::copy(from.positions, starts.begin());
    // A vertex that a tear has made starts where its triangle's corner was.
    for (int t = 0; t < count(to.triangles) && same_surface; ++t) {
      for (int c = 0; c < 3; ++c) starts[to.triangles[t][c]] = from.positions[from.triangles[t][c]];
    }
    for (int v = 0; v < count(starts); ++v) to.positions[v] = glm::mix(starts[v], to.positions[v], share);
  }
  return after;
}

std::string obj_text(std::span<const ExportMesh> meshes, const std::filesystem::path& folder) {
  std::string text = "# Drape\n";
  append_libraries(text, meshes, folder);
  GroupRecords records(meshes.size() > 1);
  const auto out = std::back_inserter(text);
  int first_vertex = 1;
  int first_uv = 1;
  for (const ExportMesh& exported : meshes) {
    const Mesh& mesh = exported.mesh;
    for (const Vec3& p : mesh.positions) fmt::format_to(out, "v {:.12g} {:.12g} {:.12g}\n", p.x, p.y, p.z);
    for (const Vec2& uv : mesh.uvs) fmt::format_to(out, "vt {:.9g} {:.9g}\n", uv.x, uv.y);
    records.begin_body(exported.name);
    append_elements(text, with_faces(mesh), first_vertex, first_uv, records);
    first_vertex += count(mesh.positions);
    first_uv += count(mesh.uvs);
  }
  return text;
}

}  // namespace drape
