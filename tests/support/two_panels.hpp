#pragma once

// The least that there is to sew, and the least figure that moves.

#include <fmt/core.h>

#include <string>

#include "support/files.hpp"

namespace drape {

// Two upright squares of 5 by 5 vertices, 0.4 m wide and 0.2 m apart, about (0, 1, 0) and facing +z. Rows
// run along x from the bottom. With `stitched`, loose edges join the sides that face each other.
inline std::string two_panels_obj(bool stitched) {
  std::string text;
  for (int v = 0; v < 50; ++v) {
    const int row = v % 25 / 5;
    const double x = (v < 25 ? -0.5 : 0.1) + 0.1 * (v % 5);
    text += fmt::format("v {0:.1f} {1:.1f} 0\nvt {0:.1f} {1:.1f}\n", x, 0.8 + 0.1 * row);
  }
  for (int v = 0; v < 50; ++v) {
    if (v % 5 == 4 || v % 25 >= 20) continue;
    text += fmt::format("f {0}/{0} {1}/{1} {2}/{2} {3}/{3}\n", v + 1, v + 2, v + 7, v + 6);
  }
  for (int row = 0; row < 5 && stitched; ++row) text += fmt::format("l {} {}\n", 5 * row + 5, 5 * row + 26);
  return text;
}

// Those panels with no gravity, as PBD beside XPBD. Behind and below them is a triangle whose one clip slides
// it along x at 0.5 m/s for 2 s; its tip starts at (0, 0.4, -0.5). Returns the scene's path.
inline std::string write_two_panels(const TemporaryFolder& folder, bool stitched) {
  folder.write("panels.obj", two_panels_obj(stitched));
  for (int frame = 0; frame < 3; ++frame) {
    const double x = 0.25 * frame;
    folder.write(fmt::format("slide_{}.obj", frame),
                 fmt::format("v {} 0 0\nv {} 0 0\nv {} 0.2 0\nf 1 2 3\n", x - 0.1, x + 0.1, x));
  }
  return folder.write("panels.json", R"({
    "gravity": [0, 0, 0],
    "bodies": [{"mesh": "panels.obj", "sew": true, "damping": {"air": 5}}],
    "colliders": [{"mesh": "slide_0.obj", "scale": 2, "translate": [0, 0, -0.5],
                   "animation": {"cache": "slide_#.obj", "frame_rate": 1}}],
    "panes": [{"set": {"solver.method": "pbd"}}, {"set": {"solver.method": "xpbd"}}],
    "camera": {"target": [0, 1, 0], "distance": 4, "yaw": 0, "pitch": 0}
  })");
}

}  // namespace drape
