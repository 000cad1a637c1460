#include <fmt/core.h>

#include "cli/commands.hpp"

namespace drape::cli {

void scenes() {
  for (const BuiltInScene& scene : built_in_scenes()) {
    fmt::print("{:<24} {:<14} {}\n", scene.name, scene.topic, scene.title);
  }
}

}  // namespace drape::cli
