#pragma once

#include <memory>
#include <vector>

#include "drape/scene/scene.hpp"

namespace drape::sandbox {

inline constexpr int most_panes = 6;

// A scene and what each of its panes makes of it. It never changes, so threads share it freely.
struct Setup {
  Scene scene;
  std::vector<Scene> panes;  // at least one
};
using SetupPtr = std::shared_ptr<const Setup>;

// A pane's own meshes are taken over from `previous` where they are the same, so that its world keeps
// running. Throws Error.
SetupPtr make_setup(Scene scene, const Setup* previous = nullptr);

}  // namespace drape::sandbox
