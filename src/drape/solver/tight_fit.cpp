#include "drape/solver/tight_fit.hpp"

#include <algorithm>

#include "drape/collision/triangle_tree.hpp"
#include "drape/scene/pose.hpp"

namespace drape {
namespace {

// Cloth that starts at a depth d inside a limb of radius R is stretched by d / R.
constexpr double limb_radius = 0.1;  // m
constexpr double most_tension = 40;  // N/m, about that in a snug waistband

// N/m. Cloth is no stiffer while it is sewn, so that the seams of a garment that is too small still close.
constexpr double sewing_modulus = 250;

void soften(SheetTriangle& triangle, double share) {
  Softening& softening = triangle.softening;
  softening = {std::min(softening.stretch, share), std::min(softening.shear, share)};
}

// Of its warp or its weft, whichever is greater, where the cloth was when its seams closed.
double strain_as_sewn(const SoftBody& cloth, int triangle, const YarnWeights& yarns) {
  const auto [a, b, c] = corners_of(cloth.rest, cloth.triangles[triangle]);
  const auto length = [first = b - a, second = c - a](const Vec2& yarn) {
    return glm::length(yarn.x * first + yarn.y * second);
  };
  return std::max(length(yarns.warp), length(yarns.weft)) - 1;
}

}  // namespace

bool let_out(const SoftBody& cloth, double modulus, std::span<const Collider> colliders,
             std::span<SheetTriangle> triangles) {
  if (cloth.is_sewing()) {
    for (SheetTriangle& triangle : triangles) soften(triangle, sewing_modulus / modulus);
    return false;
  }
  std::vector<double> depths(cloth.rest.size(), 0);
  std::vector<bool> sewn_against(cloth.rest.size(), false);
  for (const Collider& collider : colliders) {
    if (collider.shape.kind != ShapeKind::mesh) continue;
    const std::vector<Vec3> points = placed_positions(*collider.mesh, collider.placement);
    const std::optional<TriangleTree> solid = solid_of(points, collider.mesh->triangles);
    for (int vertex = 0; solid && vertex < count(depths); ++vertex) {
      const Vec3& point = cloth.rest[vertex];
      if (!solid->encloses(point)) continue;
      depths[vertex] =
          std::max(depths[vertex], glm::distance(solid->nearest_to(point).point, point) + cloth.thickness);
    }
    if (!cloth.is_sewn()) continue;
    const TriangleTree surface(points, collider.mesh->triangles);
    for (int vertex = 0; vertex < count(depths); ++vertex) {
      if (surface.is_within(cloth.rest[vertex], 2 * cloth.thickness)) sewn_against[vertex] = true;
    }
  }
  bool any = false;
  for (int index = 0; index < count(triangles); ++index) {
    const auto& [a, b, c] = cloth.triangles[index];
    double strain = std::max({depths[a], depths[b], depths[c]}) / limb_radius;
    if (sewn_against[a] || sewn_against[b] || sewn_against[c]) {
      const double as_sewn = strain_as_sewn(cloth, index, triangles[index].yarns);
      strain = std::max(strain, std::min(as_sewn, most_tension / sewing_modulus));
    }
    if (modulus * strain <= most_tension) continue;
    any = true;
    soften(triangles[index], most_tension / (modulus * strain));
  }
  return any;
}

}  // namespace drape
