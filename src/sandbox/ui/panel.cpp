#include <fmt/core.h>

#include <algorithm>

#include "sandbox/document/edits.hpp"
#include "sandbox/ui/commands.hpp"
#include "sandbox/ui/parts.hpp"
#include "sandbox/ui/widgets.hpp"

namespace drape::sandbox::ui {
namespace {

using Keys = std::initializer_list<std::string_view>;

// All that a fabric sets.
void copy_material(const Body& from, Body& to) {
  to.density = from.density;
  to.particle_mass = from.particle_mass;
  to.stretch = from.stretch;
  to.bend = from.bend;
  to.appearance.colour = from.appearance.colour;
}

std::string collider_name(const Collider& collider, int index) {
  constexpr std::array shapes{"Plane", "Sphere", "Capsule", "Box", "Mesh"};
  return fmt::format(
      "{}  {}", index + 1,
      collider.name.empty() ? shapes.at(static_cast<size_t>(collider.shape.kind)) : collider.name);
}

// Draws from the setup as it was at the start of the frame, whatever is edited on the way.
class Panel {
 public:
  explicit Panel(Desk& desk)
      : desk_(desk),
        session_(desk.session),
        setup_(session_.document().setup()),
        source_(session_.document().source()),
        scene_(setup_->scene) {}

  void draw() {
    draw_heading();
    if (source_->fit || !source_->notes.empty()) draw_import();
    std::vector<Knob> world = knobs({Owner::scene});
    draw_section("Solver", true, take(world, {"solver."}));
    if (!scene_.bodies.empty()) draw_body();
    if (section("Gravity and wind", opened().wind.has_value())) draw_world(world);
    if (section("Colliders", false)) draw_colliders();
    if (section("View", false)) draw_view();
  }

 private:
  const Scene& opened() const { return source_->opened->scene; }
  const Body& initial_body(int index) const {
    return (index < count(opened().bodies) ? opened() : scene_).bodies[index];
  }
  std::vector<Knob> knobs(Owner owner) const { return knobs_of(*setup_, *source_->opened, owner); }

  // Moves out those whose keys begin with one of `keys`, in that order.
  static std::vector<Knob> take(std::vector<Knob>& from, Keys keys) {
    std::vector<Knob> taken;
    for (const std::string_view key : keys) {
      const auto matches = [&](const Knob& knob) { return knob.setting.key.starts_with(key); };
      std::ranges::copy_if(from, std::back_inserter(taken), matches);
      std::erase_if(from, matches);
    }
    return taken;
  }

  void draw_knobs(const std::vector<Knob>& list) {
    for (const Knob& knob : list) draw_knob(desk_, knob);
  }

  void draw_section(const std::string& title, bool open_at_first, const std::vector<Knob>& list) {
    if (!list.empty() && section(title, open_at_first)) draw_knobs(list);
  }

  void draw_heading() {
    paragraph(document_title(session_.document()), colour::text, theme().title);
    paragraph(scene_.presentation.description);
  }

  void draw_import() {
    if (!section("Import", true)) return;
    for (const std::string& note : source_->notes) paragraph(note, colour::text_soft, theme().small);
    if (!source_->fit) return;
    const MeshFit before = *source_->fit;
    MeshFit fit = before;
    static const std::array<std::string, 5> units{"m", "cm", "mm", "inch", "Automatic"};
    constexpr std::array metres{1.0, 0.01, 0.001, 0.0254, 0.0};
    int unit = static_cast<int>(std::ranges::find(metres, fit.scale) - metres.begin());
    if (segments("units", units, "The unit that the file is in.", unit, control_width(desk_))) {
      fit.scale = metres[unit];
    }

    // The file is read again, so the slider's value counts only once it is let go.
    double scale = desk_.dragged_scale.value_or(fit.scale);
    const SliderLook look{"Scale",    "m a unit",    "The size of the file's unit.",
                          {1e-4, 10}, {1e-12, 1e12}, true};
    if (slider("scale", look, scale, control_width(desk_))) desk_.dragged_scale = scale;
    if (desk_.dragged_scale && !ImGui::IsAnyMouseDown()) {
      fit.scale = *std::exchange(desk_.dragged_scale, std::nullopt);
    }

    static const std::array<std::string, 2> axes{"Y is up", "Z is up"};
    int up = static_cast<int>(fit.up);
    segments("up", axes, "The file's upward axis.", up, control_width(desk_));
    fit.up = static_cast<UpAxis>(up);
    if (fit != before) session_.refit(fit);
  }

  void draw_body() {
    int& index = desk_.mouse.selected_body;
    index = std::clamp(index, 0, count(scene_.bodies) - 1);
    constexpr std::array titles{"Fabric", "Net", "Rigid body", "Solid"};
    const bool open = section(titles.at(static_cast<size_t>(scene_.bodies[index].type)), true);
    if (open && scene_.bodies.size() > 1) {
      std::vector<std::string> names;
      names.reserve(scene_.bodies.size());
      for (const Body& body : scene_.bodies) {
        names.push_back(fmt::format("{}  {}", names.size() + 1, body.name));
      }
      dropdown("body", "Body", names, "The body that these controls change. Grabbing one chooses it too.",
               index, control_width(desk_));
    }
    const Body& body = scene_.bodies[index];
    std::vector<Knob> rest = knobs({Owner::body, index});
    std::vector<Knob> first =
        take(rest, {"stretch.compliance", "stretch.modulus", "stretch.stiffness", "bend.comp",
                    "bend.rigidity", "bend.stiffness", "mass", "radius", "length", "size"});
    if (body.type == BodyType::solid) std::ranges::move(take(rest, {"volume."}), std::back_inserter(first));
    if (open && body.type == BodyType::cloth) draw_fabrics(index);
    if (open) draw_knobs(first);
    draw_section("Models", false, take(rest, {"stretch.", "bend."}));
    draw_section("Mass and damping", false,
                 take(rest, {"density", "particle_mass", "damping.air", "damping."}));
    const std::vector<Knob> tethers = take(rest, {"tethers"});
    if (body.mesh && section(body.source.kind == MeshKind::grid ? "Grid and pins" : "Pins", false)) {
      draw_grid_and_pins(index);
      draw_knobs(tethers);
    }
    draw_section("Contact", false,
                 take(rest, {"self_collision", "thickness", "friction", "static_", "restitution"}));
    draw_section("Pressure and tearing",
                 initial_body(index).pressure > 0 || initial_body(index).tear_strain > 0,
                 take(rest, {"pressure", "volume.", "tear_"}));
    draw_section("Placement", false, rest);
  }

  void draw_fabrics(int body) {
    constexpr std::string_view help = "Sets the density, a membrane for stretch and a shell for bending.";
    std::vector<std::string> names;
    names.reserve(fabrics.size());
    for (const Fabric& fabric : fabrics) names.push_back(fabric_title(fabric));
    const auto chosen_in = [&](const Scene& scene) {
      const Fabric* fabric = body < count(scene.bodies) ? fabric_of(scene.bodies[body]) : nullptr;
      return fabric ? static_cast<int>(fabric - fabrics.data()) : -1;
    };
    if (!is_fabric_split(scene_, body)) {
      int chosen = chosen_in(setup_->panes.back());
      if (segments("fabric", names, help, chosen, control_width(desk_))) {
        session_.edit([&](Scene& scene) { set_fabric(scene, body, fabrics[chosen]); });
      }
      if (split_button(desk_, "fabric", false)) {
        session_.edit([&](Scene& scene) {
          for (Pane& pane : scene.presentation.panes) set_fabric(pane, body, fabrics[std::max(chosen, 0)]);
        });
      }
      const Body& initial = initial_body(body);
      if (default_button("fabric", chosen >= 0 && fabric_of(initial) != &fabrics[chosen],
                         "its own material")) {
        session_.edit([&](Scene& scene) { copy_material(initial, scene.bodies[body]); });
      }
      return;
    }
    for (int pane = 0; pane < count(setup_->panes); ++pane) {
      const std::string id = fmt::format("fabric/{}", pane_letter(pane));
      int chosen = chosen_in(setup_->panes[pane]);
      if (dropdown(id, "Fabric", names, help, chosen, begin_pane_row(desk_, {pane}))) {
        session_.edit(
            [&](Scene& scene) { set_fabric(scene.presentation.panes.at(pane), body, fabrics[chosen]); });
      }
      if (split_button(desk_, id, true)) {
        session_.edit([&](Scene& scene) { set_fabric(scene, body, fabrics[std::max(chosen, 0)]); });
      }
    }
  }

  void draw_grid_and_pins(int index) {
    const Body& body = scene_.bodies[index];
    const Body& initial = initial_body(index);
    if (body.source.kind == MeshKind::grid) {
      const auto numbers = [](const MeshSource& s) {
        return glm::dvec4(s.vertices.x, s.vertices.z, s.size.x, s.size.z);
      };
      const std::array<SliderLook, 4> looks{{
          {"Grid width", "particles", "Along a row. Restarts the scene.", {2, 256}, {2, 1024}, true, true},
          {"Grid height", "particles", "How many rows. Restarts the scene.", {2, 256}, {2, 1024}, true, true},
          {"Width", "m", "The length of a row. Restarts the scene.", {0.1, 10}, {0.001, 1000}, true},
          {"Height",
           "m",
           "From the first row to the last. Restarts the scene.",
           {0.1, 10},
           {0.001, 1000},
           true},
      }};
      glm::dvec4 grid = numbers(body.source);
      for (int i = 0; i < 4; ++i) {
        const std::string id(looks[i].label);
        const double first = numbers(initial.source)[i];
        slider(id, looks[i], grid[i], control_width(desk_));
        if (default_button(id, grid[i] != first, short_number(first))) grid[i] = first;
      }
      if (grid != numbers(body.source)) {
        session_.edit([&](Scene& scene) { resize_grid(scene, index, {grid.x, grid.y}, {grid.z, grid.w}); });
      }
      static const std::array<std::string, 4> names{"No pins", "1 corner", "2", "4"};
      constexpr std::array corners{0, 1, 2, 4};
      int chosen = static_cast<int>(std::ranges::find(corners, pinned_corners(body)) - corners.begin());
      if (segments("corners", names, "How many corners are pinned.", chosen, control_width(desk_))) {
        session_.edit([&](Scene& scene) { pin_corners(scene.bodies[index], corners[chosen]); });
      }
    } else if (button("unpin", {.text = fmt::format("Remove all {} pins", body.pins.size()),
                                .help = "The pin tool adds pins, one by one or in a box.",
                                .width = control_width(desk_),
                                .enabled = !body.pins.empty()})) {
      session_.edit([&](Scene& scene) { scene.bodies[index].pins.clear(); });
    }
    if (default_button("pins", body.mesh == initial.mesh && body.pins != initial.pins, "its own pins")) {
      session_.edit([&](Scene& scene) { scene.bodies[index].pins = initial.pins; });
    }
  }

  void draw_world(const std::vector<Knob>& world) {
    draw_knobs(world);
    bool windy = scene_.wind.has_value();
    if (toggle("wind", "Wind", "Drag and lift on each triangle.", windy, control_width(desk_))) {
      session_.edit([&](Scene& scene) { set_wind(scene, windy); });
    }
    draw_knobs(knobs({Owner::wind}));
  }

  void draw_colliders() {
    static const std::array<std::string, 5> kinds{"Floor", "Sphere", "Capsule", "Box", "Mesh…"};
    paragraph("Add", colour::text_soft, theme().small);
    if (int kind = -1;
        segments("add", kinds, "Adds a collider, which the mouse can drag.", kind, free_width())) {
      add_collider_of_kind(desk_, static_cast<ShapeKind>(kind));
    }
    if (scene_.colliders.empty()) return;
    int index = std::clamp(desk_.mouse.selected_collider, 0, count(scene_.colliders) - 1);
    std::vector<std::string> names;
    for (const Collider& collider : scene_.colliders) names.push_back(collider_name(collider, count(names)));
    if (dropdown("collider", "Collider", names, "The collider that these controls change.", index,
                 control_width(desk_))) {
      desk_.mouse.selected_collider = index;
    }
    ImGui::SameLine(0, px(1));
    if (button("remove collider",
               {.icon = Icon::close, .help = "Remove it.", .width = px(20), .flat = true})) {
      return session_.edit([&](Scene& scene) { remove_collider(scene, index); });
    }
    draw_knobs(knobs({Owner::collider, index}));
    draw_knobs(knobs({Owner::collider_motion, index}));
  }

  void draw_view() {
    Look& look = desk_.look;
    const float width = control_width(desk_);
    toggle("wireframe", "Wireframe", "Draws the edges (W).", look.wireframe, width);
    toggle("particles", "Particles", "Draws the vertices (V).", look.particles, width);
    toggle("check", "Check or texture", "A pattern that shows stretch, or the mesh's own texture.",
           look.check, width);
    toggle("fine", "Smooth edges", "Anti-aliasing and finer shadows. Slow without a graphics card.",
           look.fine, width);
  }

  Desk& desk_;
  Session& session_;
  SetupPtr setup_;
  std::shared_ptr<const Source> source_;
  const Scene& scene_;
};

void draw_file_buttons(Desk& desk) {
  const float width = std::floor((free_width() - px(8)) / 3);
  if (button("gallery", {Icon::gallery, "Scenes", "The built-in scenes and experiments (S).", width})) {
    desk.dialog = Dialog::gallery;
  }
  ImGui::SameLine();
  if (button("open",
             {Icon::folder, "Open", "A mesh, a scene or a snapshot (Ctrl+O). Or drop one here.", width})) {
    pick_file_to_open(desk);
  }
  ImGui::SameLine();
  if (button("save", {Icon::save, "Save", "Save the scene, or export the cloth or a picture.", width})) {
    ImGui::OpenPopup("save");
  }
  ImGui::SetNextWindowPos({ImGui::GetItemRectMin().x, ImGui::GetItemRectMax().y + px(2)});
  ImGui::SetNextWindowSize({px(310), 0});
  if (!begin_popup("save")) return;
  for (const Output& output : outputs()) {
    if (!list_item(std::string("save/") + output.title, output.title, output.ending)) continue;
    pick_file_to_write(desk, output);
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
}

}  // namespace

void draw_panel(Desk& desk, const Rect& rect) {
  const double top = px(41);
  begin_area("files", {rect.origin, {rect.size.x, top}}, colour::bar, {px(12), px(8)});
  draw_file_buttons(desk);
  ImGui::End();

  begin_area("panel", {rect.origin + Vec2(0, top), rect.size - Vec2(0, top)}, colour::panel, {0, 0});
  ImGui::SetCursorPos({px(12), px(10)});
  ImGui::BeginChild("controls", {0, 0}, false, ImGuiWindowFlags_AlwaysVerticalScrollbar);
  Panel(desk).draw();
  ImGui::Dummy({1, px(6)});
  ImGui::EndChild();
  ImGui::End();
}

}  // namespace drape::sandbox::ui
