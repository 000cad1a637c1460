#include "sandbox/session/view.hpp"

#include <algorithm>

#include "sandbox/tools/camera.hpp"

namespace drape::sandbox {
namespace {

// Whether a figure stands through nearly all the scene's height, and that is its longest side.
bool is_a_standing_figure(const Frame& frame, const Bounds& all) {
  const Vec3 size = all.high - all.low;
  const PaneFrame& pane = frame.panes.front();
  for (int i = 0; i < count(pane.colliders) && size.y > std::max(size.x, size.z); ++i) {
    const Bounds& own = pane.colliders[i].bounds;
    if (pane.scene->colliders[i].mesh && own.high.y - own.low.y > 0.9 * size.y) return true;
  }
  return false;
}

}  // namespace

Instruments instruments_of(const Presentation& presentation) {
  return {presentation.overlay, presentation.plot, presentation.ghost};
}

void View::adopt(const Presentation& presentation, const Frame& frame) {
  camera = presentation.camera.value_or(Viewpoint{.yaw = 20});
  if (!presentation.camera) frame_all(frame);
  instruments = instruments_of(presentation);
  flat_panels = presentation.flat_panels;
}

void View::store(Presentation& presentation) const {
  presentation.camera = camera;
  presentation.overlay = instruments.overlay;
  presentation.plot = instruments.plot;
  presentation.ghost = instruments.ghost;
  presentation.flat_panels = flat_panels;
}

void View::frame_all(const Frame& frame) {
  Bounds bounds;
  for (const PaneFrame& pane : frame.panes) {
    for (int i = 0; i < std::min(count(pane.bodies), count(frame.setup->scene.bodies)); ++i) {
      bounds.add(pane.bodies[i].bounds);  // not the thrown balls, which roll far
    }
    for (const Figure& collider : pane.colliders) bounds.add(collider.bounds);
  }
  frame_bounds(camera, bounds);
  // What it wears needs no room to fall or swing, so its height may nearly fill the view.
  if (!is_a_standing_figure(frame, bounds)) return;
  const double views_in_depth = Lens(camera, {{0, 0}, {1, 1}}).focal_length();
  camera.distance = std::min(camera.distance, 1.2 * views_in_depth * (bounds.high.y - bounds.low.y));
}

}  // namespace drape::sandbox
