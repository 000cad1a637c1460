#include "sandbox/render/image.hpp"

#include <fmt/core.h>
#include <stb_image.h>
#include <stb_image_write.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "drape/error.hpp"
#include "drape/io/atomic_file.hpp"

namespace drape::sandbox {

Image crop(const Image& image, glm::ivec2 corner, glm::ivec2 size) {
  Image part{std::clamp(image.width - corner.x, 0, size.x), std::clamp(image.height - corner.y, 0, size.y)};
  for (int y = 0; y < part.height && part.width > 0; ++y) {
    const auto row = image.pixels.begin() + 3 * ((corner.y + y) * image.width + corner.x);
    part.pixels.insert(part.pixels.end(), row, row + 3 * part.width);
  }
  return part;
}

Image read_image(const std::string& path, int largest) {
  const auto failure = [&](std::string_view cause) {
    return Error(fmt::format("{}: the image cannot be shown: {}", path, cause));
  };
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) throw failure("there is no such file");
  Image image;
  if (!stbi_info(path.c_str(), &image.width, &image.height, nullptr)) throw failure(stbi_failure_reason());
  if (std::max(image.width, image.height) > largest)
    throw failure(fmt::format("it is over {} pixels", largest));
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> pixels(
      stbi_load(path.c_str(), &image.width, &image.height, nullptr, 3), stbi_image_free);
  if (!pixels) throw failure(stbi_failure_reason());
  image.pixels.assign(pixels.get(), pixels.get() + size_t{3} * image.width * image.height);
  return image;
}

void write_png(const Image& image, const std::string& path) {
  std::string bytes;
  const auto append = [](void* to, void* data, int size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(data), size);
  };
  if (!stbi_write_png_to_func(append, &bytes, image.width, image.height, 3, image.pixels.data(), 0)) {
    throw Error(path + ": the picture could not be encoded");
  }
  write_file(path, bytes);
}

}  // namespace drape::sandbox
