#include "sandbox/ui/interface.hpp"

#include <algorithm>

#include "sandbox/ui/parts.hpp"
#include "sandbox/ui/widgets.hpp"

namespace drape::sandbox::ui {
namespace {

// Each cuts a strip off one side of `rest`, but never more than half.
Rect cut_start(Rect& rest, int axis, double length) {
  Rect strip = rest;
  strip.size[axis] = std::min(length, std::floor(rest.size[axis] / 2));
  rest.origin[axis] += strip.size[axis];
  rest.size[axis] -= strip.size[axis];
  return strip;
}

Rect cut_bottom(Rect& rest, double length) {
  const double height = std::min(length, std::floor(rest.size.y / 2));
  rest.size.y -= height;
  return {{rest.origin.x, rest.end().y}, {rest.size.x, height}};
}

}  // namespace

void Interface::draw(Desk& desk, bool for_keeping) {
  const Frame& frame = desk.session.frame();
  if (labelled_ != frame.setup) {
    labelled_ = frame.setup;
    labels_ = pane_labels(*labelled_);
  }
  theme().landmarks.clear();
  theme().tooltip_pending = false;

  Rect rest{{0, 0}, from_imgui(ImGui::GetIO().DisplaySize)};
  if (desk.show_controls) {
    draw_panel(desk, cut_start(rest, 0, px(348)));
    draw_toolbar(desk, cut_start(rest, 1, px(41)));
    draw_timeline(desk, cut_bottom(rest, px(58)));
  }
  stage_ = rest;
  if (frame.watch.plot != Plot::none) draw_plot(desk, labels_, cut_bottom(rest, px(160)));
  if (frame.watch.overlay != Overlay::none || frame.watch.ghost) draw_legend(frame, cut_bottom(rest, px(36)));
  desk.mouse.set_panes(lay_out_panes(rest, count(frame.panes), px(2)), theme().scale);
  draw_captions(desk, labels_);
  if (!for_keeping) draw_messages(desk, rest);
  draw_dialog(desk);

  theme().escape_pressed = false;
  if (desk.mouse.holding()) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  if (!ImGui::IsAnyMouseDown()) desk.session.end_gesture();
}

}  // namespace drape::sandbox::ui
