#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "drape/scene/scene.hpp"

namespace drape {

struct Input {
  Scene scene;
  std::vector<std::string> notes;  // what was repaired, fitted or pinned for the user, a sentence each
  std::vector<std::byte> state;    // a snapshot's, for World::restore; otherwise empty
};

// Opens a scene file, a mesh file, a snapshot or a built-in scene by name. Throws Error.
Input open_input(const std::string& path_or_name);

struct BuiltInScene {
  std::string name;
  std::string title;
  std::string topic;
  std::string description;
};

// Grouped by topic. Each is a file in assets/scenes.
std::vector<BuiltInScene> built_in_scenes();

}  // namespace drape
