// For libFuzzer: any bytes are either refused with an Error, or give a sound mesh or a scene that reads back
// from its own text. docs/library.md has the commands.

#include <cstdint>
#include <cstdlib>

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

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace drape;
  const auto text = unless_refused([&] { return decode_text({reinterpret_cast<const char*>(data), size}); });
  if (!text) return 0;
  if (const auto mesh = unless_refused([&] { return read_obj(*text, nowhere); })) check_mesh(*mesh);
  if (const auto scene = unless_refused([&] { return read_scene(*text, nowhere); })) {
    const std::string saved = write_scene(*scene, nowhere);
    if (write_scene(read_scene(saved, nowhere), nowhere) != saved) std::abort();
  }
  return 0;
}
