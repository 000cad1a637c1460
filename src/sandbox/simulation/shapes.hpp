#pragma once

#include "sandbox/simulation/frame.hpp"

namespace drape::sandbox {

// A sphere, capsule or box about the origin, facing out.
Mesh shape_mesh(const Shape& shape);

// Keeps the surface of a collider or a rigid body for as long as its shape stays the same.
class RigidSurface {
 public:
  Figure figure(const Shape& shape, const std::shared_ptr<const Mesh>& mesh, double scale, const Pose& pose);

 private:
  Shape shape_;
  Figure local_;
};

}  // namespace drape::sandbox
