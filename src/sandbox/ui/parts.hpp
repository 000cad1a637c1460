#pragma once

// The parts of the interface, a file each. They are drawn anew every frame.

#include <vector>

#include "sandbox/document/knobs.hpp"
#include "sandbox/document/panes.hpp"
#include "sandbox/ui/desk.hpp"

namespace drape::sandbox::ui {

void draw_panel(Desk& desk, const Rect& rect);
void draw_knob(Desk& desk, const Knob& knob);
void draw_toolbar(Desk& desk, const Rect& rect);
void draw_timeline(Desk& desk, const Rect& rect);
void draw_captions(Desk& desk, const std::vector<PaneLabel>& labels);
void draw_messages(Desk& desk, const Rect& stage);
void draw_legend(const Frame& frame, const Rect& rect);
void draw_plot(Desk& desk, const std::vector<PaneLabel>& labels, const Rect& rect);
void draw_dialog(Desk& desk);

// The width of a control in the panel, which leaves room for the small buttons beside it.
float control_width(const Desk& desk);

// The small buttons, on the control's line. Each returns whether it was pressed.
bool split_button(const Desk& desk, const std::string& id, bool split);
bool default_button(const std::string& id, bool differs, const std::string& default_text);

// Starts a line that acts only in these panes, and returns the width left for its control.
float begin_pane_row(const Desk& desk, const std::vector<int>& panes);

}  // namespace drape::sandbox::ui
