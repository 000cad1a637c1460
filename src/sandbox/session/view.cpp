#include "sandbox/session/view.hpp"

#include <algorithm>

#include "sandbox/tools/camera.hpp"

namespace drape::sandbox {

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
}

}  // namespace drape::sandbox
