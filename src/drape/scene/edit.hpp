#pragma once

#include <span>

#include "drape/scene/scene.hpp"

namespace drape {

// The scene with these keys changed and checked. A mesh whose source is unchanged stays the same object.
// Throws Error, which names the key and the cause.
Scene with_overrides(const Scene& scene, std::span<const Override> overrides);

// Loads or generates a mesh for a body of this type. Throws Error.
std::shared_ptr<const Mesh> make_mesh(const MeshSource& source, BodyType type);

}  // namespace drape
