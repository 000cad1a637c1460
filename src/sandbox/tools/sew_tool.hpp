#pragma once

#include <map>
#include <optional>

#include "sandbox/session/session.hpp"
#include "sandbox/tools/boundary.hpp"
#include "sandbox/tools/camera.hpp"

namespace drape::sandbox {

// A stretch of one body's boundary.
struct ClothEdge {
  int body = 0;
  std::shared_ptr<const Mesh> mesh;  // the scene's, whose vertices these are
  BoundaryStretch vertices;

  bool is_in(const Scene& scene) const {
    return body < count(scene.bodies) && mesh_of(scene.bodies[body]) == mesh.get();
  }
  bool operator==(const ClothEdge&) const = default;
};

// Joins the edge of one click to the edge of the next, as an edit.
class SewTool {
 public:
  explicit SewTool(Session& session) : session_(session) {}

  // The nearest free one within `reach` pixels that is not hidden there.
  std::optional<ClothEdge> edge_at(const PaneFrame& pane, const Lens& lens, const Vec2& pixel, double reach);

  // A click on no edge, or on the chosen one, lets go of it.
  void click(const PaneFrame& pane, const std::optional<ClothEdge>& edge);
  void cancel() { chosen_.reset(); }

  // The seam that is about to be made, or with no edge chosen the body's last.
  void reverse(int body);

  // The first edge, while the second is awaited. Any edit of the scene lets go of it.
  const ClothEdge* chosen() const;

  // What a click on this edge would add, if anything.
  std::optional<Seam> seam_to(const PaneFrame& pane, const ClothEdge& edge) const;

 private:
  const std::vector<BoundaryStretch>& stretches_of(const PaneFrame& pane, int body);

  Session& session_;
  std::map<std::weak_ptr<const Topology>, std::vector<BoundaryStretch>, std::owner_less<>> stretches_;
  std::optional<ClothEdge> chosen_;
  std::weak_ptr<const Setup> chosen_in_;
  bool reversed_ = false;
};

}  // namespace drape::sandbox
