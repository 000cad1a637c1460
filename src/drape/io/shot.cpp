#include "drape/io/shot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "drape/io/text.hpp"
#include "drape/mesh/shapes.hpp"

namespace drape {
namespace {

Mesh surface_of(const Shape& shape) {
  if (shape.kind == ShapeKind::box) return make_cube(shape.size, glm::ivec3(2));
  // An odd number of cells a side, so that no vertex lies on the equator, where a capsule is pulled apart.
  Mesh mesh = make_sphere(shape.radius, 9);
  if (shape.kind == ShapeKind::capsule) {
    for (Vec3& position : mesh.positions) position.y += std::copysign(shape.length / 2, position.y);
  }
  return mesh;
}

Mesh current_mesh(const Body& body, const BodyView& view) {
  if (body.type == BodyType::rigid) {
    Mesh mesh = surface_of(body.shape);
    const Pose pose{view.rotation, view.positions[0]};
    for (Vec3& position : mesh.positions) position = pose.to_world(body.placement.scale * position);
    return mesh;
  }
  return {.positions = {view.positions.begin(), view.positions.end()},
          .triangles = {view.triangles.begin(), view.triangles.end()},
          .links = view.triangles.empty() ? body.mesh->links : std::vector<Link>(),
          .uvs = body.mesh->uvs,
          .uv_triangles = body.mesh->uv_triangles,
          .texture_path = body.mesh->texture_path};
}

}  // namespace

std::vector<Shot> shots_of(const World& world) {
  const Scene& scene = world.scene();
  const Placement frame = scene.presentation.export_in_mesh_space ? scene.bodies[0].placement : Placement();
  const Pose pose = pose_of(frame);
  std::vector<Shot> shots;
  for (int k = 0; k < count(scene.bodies); ++k) {
    const Body& body = scene.bodies[k];
    shots.push_back({body.name.empty() ? fmt::format("body{}", k) : printable(body.name),
                     current_mesh(body, world.body(k)), body.appearance});
    for (Vec3& position : shots.back().mesh.positions) position = pose.to_local(position) / frame.scale;
  }
  return shots;
}

std::string obj_text(std::span<const Shot> shots) {
  std::string text = "# Drape\n";
  const auto out = std::back_inserter(text);
  int first_vertex = 1;
  int first_uv = 1;
  for (const Shot& shot : shots) {
    const Mesh& mesh = shot.mesh;
    std::string name = shot.name;
    std::ranges::replace_if(
        name, [](char c) { return c == ' ' || c == '#' || c == '\\'; }, '_');
    for (const Vec3& p : mesh.positions) fmt::format_to(out, "v {:.12g} {:.12g} {:.12g}\n", p.x, p.y, p.z);
    for (const Vec2& uv : mesh.uvs) fmt::format_to(out, "vt {:.9g} {:.9g}\n", uv.x, uv.y);
    fmt::format_to(out, "g {}\ns 1\n", name);
    for (int t = 0; t < count(mesh.triangles); ++t) {
      text += 'f';
      for (int k = 0; k < 3; ++k) {
        fmt::format_to(out, " {}", first_vertex + mesh.triangles[t][k]);
        if (!mesh.uv_triangles.empty()) fmt::format_to(out, "/{}", first_uv + mesh.uv_triangles[t][k]);
      }
      text += '\n';
    }
    for (const Link& link : mesh.links)
      fmt::format_to(out, "l {} {}\n", first_vertex + link.a, first_vertex + link.b);
    first_vertex += count(mesh.positions);
    first_uv += count(mesh.uvs);
  }
  return text;
}

}  // namespace drape
