#include "drape/io/obj.hpp"

#include <tiny_obj_loader.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "drape/io/obj_text.hpp"
#include "drape/io/text.hpp"
#include "drape/mesh/repair.hpp"
#include "drape/mesh/triangulate.hpp"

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

// Afterwards every corner has a UV, or none has.
void even_out_uvs(Mesh& mesh) {
  const auto has_uv = [](const std::array<int, 2>& corner) { return corner[1] >= 0; };
  if (std::ranges::none_of(mesh.face_corners, has_uv)) mesh.uvs.clear();
  if (!mesh.uvs.empty() && !std::ranges::all_of(mesh.face_corners, has_uv)) mesh.uvs.emplace_back(0, 0);
  for (std::array<int, 2>& corner : mesh.face_corners) {
    if (mesh.uvs.empty() || !has_uv(corner)) corner[1] = count(mesh.uvs) - 1;
  }
}

void split_faces(Mesh& mesh) {
  const std::array<int, 2>* face = mesh.face_corners.data();
  std::vector<Vec3> outline;
  for (const int size : mesh.face_sizes) {
    outline.clear();
    for (int k = 0; k < size; ++k) outline.push_back(mesh.positions[face[k][0]]);
    for (const auto& [a, b, c] : triangulate(outline)) {
      mesh.triangles.push_back({face[a][0], face[b][0], face[c][0]});
      if (!mesh.uvs.empty()) mesh.uv_triangles.push_back({face[a][1], face[b][1], face[c][1]});
    }
    face += size;
  }
}

// Files travel without their folders, so one that is not where it is named is looked for beside its owner.
std::string locate(const fs::path& folder, const std::string& name) {
  std::error_code error;
  for (const std::string& candidate : {name, name.substr(name.find_last_of("/\\") + 1)}) {
    std::string path = absolute_path(folder, candidate);
    if (fs::is_regular_file(path, error)) return path;
  }
  return "";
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

// That of the first material in use that has one.
void find_texture(const CleanObj& obj, const fs::path& folder, Mesh& mesh) {
  for (const std::string& name : std::set(obj.libraries.begin(), obj.libraries.end())) {
    const std::string library = locate(folder, name);
    if (library.empty()) continue;
    const std::map<std::string, std::string> maps = diffuse_maps(library);
    const auto used =
        std::ranges::find_if(obj.materials, [&](const std::string& m) { return maps.contains(m); });
    if (used == obj.materials.end()) continue;
    mesh.texture_path = locate(fs::path(library).parent_path(), maps.at(*used));
    if (mesh.texture_path.empty()) {
      mesh.repairs.push_back("Went without the texture " + excerpt(maps.at(*used)) + ", which is missing.");
    }
    return;
  }
}

}  // namespace

Mesh read_obj(std::string_view text, const fs::path& folder) {
  CleanObj obj = clean_obj(text);
  Mesh mesh = parse(std::move(obj.geometry));
  even_out_uvs(mesh);
  split_faces(mesh);
  repair(mesh);
  if (!mesh.uvs.empty()) find_texture(obj, folder, mesh);
  return mesh;
}

Mesh load_obj(const std::string& path) {
  return in_context(path,
                    [&] { return read_obj(decode_text(read_bytes(path)), fs::path(path).parent_path()); });
}

}  // namespace drape
