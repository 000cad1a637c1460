// For libFuzzer: any bytes, read as an OBJ, STL, PLY or glTF file, a pattern, a scene or a line for each
// override, are either refused with an Error or give a sound mesh or a scene that reads back from its own
// text. Assimp is left out, as it runs in a process of its own. docs/library.md has the commands.

#include <cstdint>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "drape/io/edit.hpp"
#include "drape/io/export_mesh.hpp"
#include "drape/io/json.hpp"
#include "drape/io/mesh_file.hpp"
#include "drape/io/pattern_file.hpp"
#include "drape/io/scene_file.hpp"
#include "drape/io/stl.hpp"
#include "drape/io/text.hpp"
#include "drape/mesh/survey.hpp"

namespace {

constexpr const char* nowhere = "/nonexistent";

template <class Read>
auto unless_refused(Read read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const drape::Error& error) {
    if (drape::printable(error.what()) != error.what()) std::abort();
    return std::nullopt;
  }
}

drape::Scene overridden(std::string_view lines) {
  static const drape::Scene base = drape::read_scene(R"({"colliders": [{"shape": "plane"}], "bodies": [
      {"mesh": {"grid": {"vertices": [3, 3]}}, "pins": [0], "attachments": [{"vertices": "last_row"}]},
      {"type": "net", "positions": [[0, 0, 0], [1, 0, 0]], "masses": [1, 1], "links": [[0, 1]], "pins": [1]},
      {"type": "rigid"}]})",
                                                     nowhere);
  std::vector<drape::Override> overrides;
  while (!lines.empty()) overrides.push_back(drape::parse_override(std::string(drape::take_line(lines))));
  drape::Scene scene = drape::with_overrides(base, overrides);
  drape::check_panes(scene);
  return scene;
}

// Its export has the same faces, whatever its groups are called.
void expect_sound(const drape::Mesh& mesh) {
  drape::check_mesh(mesh);
  if (!mesh.groups.empty() && mesh.triangle_groups.size() != mesh.triangles.size()) std::abort();
  const std::string text = drape::obj_text(std::array{drape::ExportMesh{"a", mesh}}, nowhere);
  const auto again = unless_refused([&] { return drape::read_mesh(text, "/nonexistent/a.obj"); });
  if (again && again->face_sizes != mesh.face_sizes) std::abort();
}

void expect_round_trip(const std::optional<drape::Scene>& scene) {
  if (!scene) return;
  const std::string saved = drape::write_scene(*scene, nowhere);
  if (drape::write_scene(drape::read_scene(saved, nowhere), nowhere) != saved) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace drape;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  for (const char* path : {"/nonexistent/a.obj", "/nonexistent/a.ply", "/nonexistent/a.gltf"}) {
    if (const auto mesh = unless_refused([&] { return read_mesh(bytes, path); })) expect_sound(*mesh);
  }
  // What has been cleaned is clean.
  const auto stl = unless_refused([&] { return clean_stl(bytes); });
  if (stl && clean_stl(stl->bytes).unfinished) std::abort();
  const auto text = unless_refused([&] { return decode_json(bytes); });
  if (!text) return 0;
  const auto panels = unless_refused([&] {
    constexpr double coarse = 0.25;  // m, so that the largest pattern is quick
    return mesh_pattern(read_pattern(Node(parse_json(*text))), coarse);
  });
  if (panels) check_mesh(*panels);
  expect_round_trip(unless_refused([&] { return read_scene(*text, nowhere); }));
  expect_round_trip(unless_refused([&] { return overridden(*text); }));
  return 0;
}
