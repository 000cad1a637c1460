#pragma once

// What lies under the mouse. It is searched for only when a tool asks, so no structure is kept up each frame.

#include <optional>
#include <vector>

#include "sandbox/tools/camera.hpp"

namespace drape::sandbox {

struct Pick {
  enum Kind { particle, pin, rigid_body, collider };
  Kind kind = particle;
  int index = 0;   // of the body or the collider
  int vertex = 0;  // of a particle or a pin
  Vec3 point{0};   // the vertex, or where the ray meets a rigid surface
};

// `reach` is how near a pin or a particle counts as hit, in pixels. Cloth is found through a translucent
// collider, and planes are never found.
std::optional<Pick> pick(const PaneFrame& pane, const Lens& lens, const Vec2& pixel, double reach);

// Whether a body or an opaque collider lies in front of the point.
bool is_hidden(const PaneFrame& pane, const Lens& lens, const Vec3& point);

// Hidden vertices too.
std::vector<int> vertices_within(const Figure& figure, const Lens& lens, const Rect& box);

// A plane collider in the world's axes.
struct Ground {
  Vec3 point{0};
  Vec3 normal{0, 1, 0};
};
Ground ground_of(const Collider& plane, const Pose& pose);

// The point at this depth along the ray, or short of it where the ray meets a plane.
Vec3 point_above_ground(const PaneFrame& pane, const Ray& ray, double depth, double clearance);

}  // namespace drape::sandbox
