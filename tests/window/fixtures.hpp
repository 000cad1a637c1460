#pragma once

#include <string>

#include "sandbox/session/session.hpp"
#include "support/files.hpp"

namespace drape::sandbox {

// A 1 m sheet of 9 by 9 vertices, upright and facing the camera, hung from its top corners.
// It weighs 1.962 N. Its slight push lets it buckle, which a perfectly flat sheet never does.
inline constexpr const char* small_sheet = R"({
  "solver": {"substeps": 10, "iterations": 2},
  "bodies": [{"mesh": {"grid": {"size": [1, 1], "vertices": [9, 9]}}, "rotate": [90, 0, 0], "translate": [0, 1, 0],
              "density": 0.2, "stretch": {"compliance": 0.001}, "damping": {"air": 5}, "pins": "first_corners",
              "velocity": [0, 0, 0.01]}],
  "panes": [{"set": {"solver.method": "pbd"}}, {"set": {"solver.method": "xpbd"}}],
  "camera": {"target": [0, 1, 0], "distance": 4, "yaw": 0, "pitch": 0}
})";
inline constexpr int sheet_middle = 40;
inline constexpr int sheet_bottom_corner = 80;

// A coarse pattern on a coarse mannequin, as PBD beside XPBD.
inline constexpr const char* dressed_mannequin = R"({
  "solver": {"substeps": 10},
  "bodies": [{"mesh": {"pattern": {"name": "t-shirt", "spacing": 0.04}}, "sew": true, "damping": {"air": 2}}],
  "colliders": [{"mesh": {"mannequin": {"spacing": 0.04}}, "animation": {"clip": "walk", "loop": true}}],
  "panes": [{"set": {"solver.method": "pbd"}}, {"set": {"solver.method": "xpbd"}}]
})";

inline Vec3 position_of(const Session& session, int pane, int vertex, int body = 0) {
  return session.frame().panes.at(pane).bodies.at(body).position(vertex);
}

inline std::string errors_of(const Session& session) {
  std::string text;
  for (const Message& message : session.messages.all()) {
    if (message.is_error) text += message.text + "\n";
  }
  return text;
}

}  // namespace drape::sandbox
