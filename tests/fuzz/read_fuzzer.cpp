// For libFuzzer: any bytes, read as an OBJ, a scene or a line for each override, are either refused with an
// Error or give a sound mesh or a scene that reads back from its own text. docs/library.md has the commands.

#include <cstdint>
#include <cstdlib>

#include "drape/io/edit.hpp"
#include "drape/io/obj.hpp"
#include "drape/io/scene_file.hpp"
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

void expect_round_trip(const std::optional<drape::Scene>& scene) {
  if (!scene) return;
  const std::string saved = drape::write_scene(*scene, nowhere);
  if (drape::write_scene(drape::read_scene(saved, nowhere), nowhere) != saved) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace drape;
  const auto text = unless_refused([&] { return decode_text({reinterpret_cast<const char*>(data), size}); });
  if (!text) return 0;
  if (const auto mesh = unless_refused([&] { return read_obj(*text, nowhere); })) check_mesh(*mesh);
  expect_round_trip(unless_refused([&] { return read_scene(*text, nowhere); }));
  expect_round_trip(unless_refused([&] { return overridden(*text); }));
  return 0;
}
