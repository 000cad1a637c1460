#include "sandbox/ui/commands.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include "drape/io/atomic_file.hpp"
#include "drape/io/input.hpp"
#include "sandbox/document/edits.hpp"
#include "sandbox/document/panes.hpp"
#include "sandbox/simulation/quantities.hpp"
#include "sandbox/ui/theme.hpp"

namespace drape::sandbox::ui {
namespace {

void flip(bool& flag) { flag = !flag; }

void close_menus_and_messages(Desk& desk) {
  theme().escape_pressed = true;
  desk.session.dismiss_messages();
}

void export_run(Desk& desk, const std::string& path) { desk.session.export_to(path); }

constexpr Output scene_output{"Scene", ".json",
                              [](Desk& d, const std::string& path) { d.session.save_scene(path); }};
constexpr Output screenshot_output{"Picture", ".png",
                                   [](Desk& d, const std::string& path) { d.screenshot_path = path; }};

constexpr std::array all_outputs{
    scene_output,
    Output{"Snapshot, to resume", ".drape", export_run},
    Output{"Shape", ".obj", export_run},
    screenshot_output,
    Output{"Record shapes", "_####.obj", export_run},
    Output{"Record a point cache", ".pc2", export_run},
    Output{"Record an animation", ".glb", export_run},
    Output{"Record pictures", "_####.png", [](Desk& d, const std::string& path) { d.film_path = path; }},
};

template <class Enum, class Quantities>
void cycle(Enum& value, const Quantities& all) {
  value = static_cast<Enum>((static_cast<size_t>(value) + 1) % all.size());
}

// clang-format off
constexpr std::array all_shortcuts{
    Shortcut{"Space", "Pause or run", [](Desk& d) { d.session.set_paused(!d.session.paused()); }},
    Shortcut{"O", "Step one frame", step_once, true},
    Shortcut{"R", "Reset", [](Desk& d) { d.session.restart(); }},
    Shortcut{"Left", "Rewind a little", [](Desk& d) { d.session.rewind(d.session.frame().time - 0.1); }, true},
    Shortcut{"F", "Frame the scene", [](Desk& d) { d.session.frame_all(); }},
    Shortcut{"G", "Grab tool", [](Desk& d) { d.mouse.tool = Tool::grab; }},
    Shortcut{"P", "Pin tool", [](Desk& d) { d.mouse.tool = Tool::pin; }},
    Shortcut{"C", "Cut tool", [](Desk& d) { d.mouse.tool = Tool::cut; }},
    Shortcut{"T", "Throw tool", [](Desk& d) { d.mouse.tool = Tool::throw_ball; }},
    Shortcut{"B", "Throw a ball at the mouse", [](Desk& d) { d.mouse.throw_ball(); }},
    Shortcut{"W", "Wireframe", [](Desk& d) { flip(d.look.wireframe); }},
    Shortcut{"V", "Particles", [](Desk& d) { flip(d.look.particles); }},
    Shortcut{"L", "Next plot", [](Desk& d) { cycle(d.session.watch.plot, plot_quantities); }},
    Shortcut{"Tab", "Hide or show the controls", [](Desk& d) { flip(d.show_controls); }},
    Shortcut{"S", "Scene gallery", [](Desk& d) { d.dialog = Dialog::gallery; }},
    Shortcut{"Ctrl+O", "Open a file", pick_file_to_open},
    Shortcut{"Ctrl+S", "Save the scene", [](Desk& d) { save_document(d); }},
    Shortcut{"F12", "Save a picture", [](Desk& d) { pick_file_to_write(d, screenshot_output); }},
    Shortcut{"Ctrl+Z", "Undo", [](Desk& d) { d.session.undo(); }, true},
    Shortcut{"Ctrl+Y", "Redo", [](Desk& d) { d.session.redo(); }, true},
    Shortcut{"Ctrl+Shift+Z", "", [](Desk& d) { d.session.redo(); }, true},
    Shortcut{"Esc", "Close a dialog or a message", close_menus_and_messages},
    Shortcut{"F1", "This list", [](Desk& d) { d.dialog = Dialog::help; }},
    Shortcut{"Ctrl+Q", "Quit", ask_to_quit},
};
// clang-format on

std::filesystem::path document_path(const Document& document) {
  const Source& source = *document.source();
  return source.save_path.empty() ? source.name : source.save_path;
}

void pick_file(Desk& desk, FileRequest request) {
  desk.picker.start(std::move(request), document_path(desk.session.document()).parent_path());
  desk.dialog = Dialog::file;
}

// A shape is offered under another name than the mesh that it came from.
void pick_path(Desk& desk, const std::string& title, const std::string& ending,
               std::function<void(const std::string&)> then) {
  const std::string stem = document_path(desk.session.document()).stem().string();
  pick_file(desk, {title, std::move(then), stem + (ending == ".obj" ? "-draped" : "") + ending, ending});
}

}  // namespace

std::span<const Shortcut> shortcuts() { return all_shortcuts; }
std::span<const Output> outputs() { return all_outputs; }

void press_keys(Desk& desk, std::string_view keys, bool repeated) {
  if (desk.dialog != Dialog::none) {
    const bool closes = keys == "Esc" || (keys == "F1" && desk.dialog == Dialog::help) ||
                        (keys == "S" && desk.dialog == Dialog::gallery);
    if (closes && !repeated) desk.dialog = Dialog::none;
    return;
  }
  const auto found = std::ranges::find(all_shortcuts, keys, &Shortcut::keys);
  if (found != all_shortcuts.end() && (found->repeats || !repeated)) found->action(desk);
}

void pick_file_to_write(Desk& desk, const Output& output) {
  const bool of_one_pane = output.write == export_run && desk.session.frame().panes.size() > 1;
  const std::string pane = of_one_pane ? std::string(": pane ") + pane_letter(desk.session.focused_pane) : "";
  pick_path(desk, output.title + pane, output.ending,
            [&desk, output](const std::string& path) { output.write(desk, path); });
}

void save_plot(Desk& desk) {
  pick_path(desk, "Plot", ".csv",
            [&session = desk.session, text = plot_csv(desk.session.frame())](const std::string& path) {
              if (session.attempt([&] { write_file(path, text); })) session.tell("Saved " + path);
            });
}

void stop_recording(Desk& desk) {
  if (!desk.film_path.empty()) desk.session.tell("Saved " + std::exchange(desk.film_path, {}));
  desk.session.finish_export();
}

void save_document(Desk& desk, const std::function<void()>& then) {
  const auto save = [&session = desk.session, then](const std::string& path) {
    if (session.save_scene(path) && then) then();
  };
  const std::string known = desk.session.document().source()->save_path;
  if (known.empty()) return pick_path(desk, scene_output.title, scene_output.ending, save);
  save(known);
}

void pick_file_to_open(Desk& desk) {
  pick_file(desk, {"Open a mesh, a scene or a snapshot",
                   [&session = desk.session](const std::string& path) { session.open({path}); }});
}

void add_collider_of_kind(Desk& desk, ShapeKind kind) {
  Session& session = desk.session;
  desk.mouse.selected_collider = count(session.document().scene().colliders);
  if (kind == ShapeKind::mesh) {
    const auto add = [&session](const std::string& path) {
      session.edit([&](Scene& scene) {
        for (std::string& note : add_mesh_collider(scene, path)) session.tell(std::move(note));
      });
    };
    return pick_file(desk, {"Add a mesh as a collider", add});
  }
  // In front of the cloth and clear of it, or for a floor below it.
  const Bounds& bounds = session.frame().bounds;
  const double size = std::clamp(0.2 * session.frame().start_bounds.diagonal(), 0.01, 100.0);
  Vec3 centre = bounds.centre();
  if (!bounds.empty() && kind == ShapeKind::plane) centre.y = bounds.low.y - 0.2 * size;
  if (!bounds.empty() && kind != ShapeKind::plane) centre.z = bounds.high.z + 0.55 * size;
  centre = glm::round(centre * 1000.0) / 1000.0;
  session.edit([&](Scene& scene) { add_collider(scene, kind, centre, size); });
}

void step_once(Desk& desk) {
  desk.session.set_paused(true);
  if (!desk.session.busy()) desk.session.advance(1);
}

void ask_to_quit(Desk& desk) {
  if (desk.session.document().modified()) {
    desk.dialog = Dialog::quit;
  } else {
    desk.quitting = true;
  }
}

std::string document_title(const Document& document) {
  const std::string& title = document.scene().presentation.title;
  return title.empty() ? document_path(document).filename().string() : title;
}

}  // namespace drape::sandbox::ui
