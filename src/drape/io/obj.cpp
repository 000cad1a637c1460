#include "drape/io/obj.hpp"

#include <tiny_obj_loader.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "drape/io/obj_text.hpp"
#include "drape/io/raw_mesh.hpp"
#include "drape/io/text.hpp"
#include "drape/mesh/faces.hpp"
#include "drape/mesh/stitches.hpp"

namespace drape {
namespace {

namespace fs = std::filesystem;

// The callbacks hand over whole polygons. The loader's own triangulation fills in concave ones.
Mesh parse(std::string geometry) {
  tinyobj::callback_t callbacks;
  callbacks.vertex_cb = [](void* into, double x, double y, double z, double) {
    static_cast<Mesh*>(into)->positions.emplace_back(x, y, z);
  };
  callbacks.texcoord_cb = [](void* into, double u, double v, double) {
    static_cast<Mesh*>(into)->uvs.emplace_back(u, v);
  };
  callbacks.index_cb = [](void* into, tinyobj::index_t* corners, int size) {
    Mesh& mesh = *static_cast<Mesh*>(into);
    for (const tinyobj::index_t& corner : std::span(corners, size)) {
      mesh.face_corners.push_back({corner.vertex_index - 1, corner.texcoord_index - 1});
    }
    mesh.face_sizes.push_back(size);
  };
  Mesh mesh;
  std::istringstream stream(std::move(geometry));
  tinyobj::LoadObjWithCallback(stream, callbacks, &mesh);
  return mesh;
}

// Each material's diffuse map, as the library names it.
std::map<std::string, std::string> diffuse_maps(const std::string& library) {
  std::string text;
  try {
    text = decode_text(read_bytes(library));
  } catch (const Error&) {
    return {};  // the shape is good without it
  }
  std::istringstream stream(std::move(text));
  std::map<std::string, int> indices;
  std::vector<tinyobj::material_t> materials;
  std::string warnings;
  tinyobj::LoadMtl(&indices, &materials, &stream, &warnings, &warnings);
  std::map<std::string, std::string> maps;
  for (const tinyobj::material_t& material : materials) {
    if (!material.diffuse_texname.empty()) maps[material.name] = material.diffuse_texname;
  }
  return maps;
}

// A record may name several, and a name may hold spaces.
std::vector<std::string> library_names(const std::string& record, const fs::path& folder) {
  std::vector<std::string_view> words;
  split_words(record, words);
  const auto is_library = [](std::string_view word) { return lower_case(word).ends_with(".mtl"); };
  if (!locate_file(folder, record).empty() || !std::ranges::all_of(words, is_library)) return {record};
  return {words.begin(), words.end()};
}

void find_libraries(const std::vector<std::string>& records, const fs::path& folder, Mesh& mesh) {
  std::set<std::string> seen;
  for (const std::string& record : records) {
    if (!seen.insert(record).second) continue;
    for (const std::string& name : library_names(record, folder)) {
      const std::string path = locate_file(folder, name);
      mesh.material_libraries.push_back(path.empty() ? name : path);
    }
  }
}

// That of the first material in use that has one.
void find_texture(Mesh& mesh) {
  for (const std::string& library : mesh.material_libraries) {
    std::error_code error;
    if (!fs::path(library).is_absolute() || !fs::is_regular_file(library, error)) continue;
    const std::map<std::string, std::string> maps = diffuse_maps(library);
    const auto used = std::ranges::find_if(
        mesh.groups, [&](const FaceGroup& group) { return maps.contains(group.material); });
    if (used == mesh.groups.end()) continue;
    return use_texture_file(mesh, fs::path(library).parent_path(), maps.at(used->material));
  }
}

}  // namespace

Mesh read_obj(std::string_view text, const fs::path& folder) {
  CleanObj obj = clean_obj(text);
  Mesh mesh = parse(std::move(obj.geometry));
  mesh.groups = std::move(obj.groups);
  mesh.stitches = std::move(obj.stitches);
  triangulate_and_repair(mesh);
  stitch_loose_edges(mesh, obj.lines);
  find_libraries(obj.libraries, folder, mesh);
  if (!mesh.uvs.empty()) find_texture(mesh);
  return mesh;
}

}  // namespace drape
