#include "drape/io/assimp_reader.hpp"

#include <assimp/config.h>
#include <assimp/scene.h>
#include <fmt/core.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <map>

#include "drape/io/binary.hpp"
#include "drape/io/text.hpp"

namespace drape {
namespace {

struct FormatNames {
  const char* extension;
  const char* title;
};
constexpr FormatNames format_names[] = {{"stl", "STL"}, {"dae", "COLLADA"}, {"fbx", "FBX"}};

// Assimp's rows are GLM's columns.
glm::dmat4 matrix_of(const aiMatrix4x4& matrix) { return glm::transpose(glm::make_mat4(&matrix.a1)); }

// Assimp puts a COLLADA file's unit and axes in the root node, and an FBX file's in the metadata. From 5.4 on
// it turns an FBX file's root too, so this stands in place of the root's own matrix.
glm::dmat4 fbx_to_metres_and_y_up(const aiScene& scene) {
  const auto setting = [&](const std::string& key, auto otherwise) {
    if (scene.mMetaData) scene.mMetaData->Get(key, otherwise);
    return otherwise;
  };
  const double centimetres = setting("UnitScaleFactor", double{setting("UnitScaleFactor", 1.0F)});
  Mat3 axes(0);
  int row = 0;
  for (const std::string name : {"CoordAxis", "UpAxis", "FrontAxis"}) {
    axes[std::clamp(setting(name, row), 0, 2)][row] = setting(name + "Sign", 1) < 0 ? -1 : 1;
    ++row;
  }
  if (glm::determinant(axes) == 0) axes = Mat3(1);
  return {axes * (centimetres > 0 ? centimetres / 100 : 0.01)};
}

class Flattener {
 public:
  Flattener(const aiScene& scene, AssimpFormat format) : scene_(scene), format_(format) {}

  RawMesh flatten() {
    add_node(*scene_.mRootNode, format_ == AssimpFormat::fbx ? fbx_to_metres_and_y_up(scene_)
                                                             : matrix_of(scene_.mRootNode->mTransformation));
    return std::move(raw_);
  }

 private:
  void add_node(const aiNode& node, const glm::dmat4& to_world) {
    vertices_.clear();
    for (const unsigned mesh : std::span(node.mMeshes, node.mNumMeshes)) {
      add_mesh(*scene_.mMeshes[mesh], node.mName.C_Str(), to_world);
    }
    for (const aiNode* child : std::span(node.mChildren, node.mNumChildren))
      add_node(*child, to_world * matrix_of(child->mTransformation));
  }

  void add_mesh(const aiMesh& mesh, const std::string& name, const glm::dmat4& to_world) {
    const aiMaterial& material = *scene_.mMaterials[mesh.mMaterialIndex];
    const std::string material_name = material.GetName().C_Str();
    // What the file has no name for, Assimp makes one up for.
    raw_.start_group(name.starts_with('<') ? "" : name,
                     material_name == AI_DEFAULT_MATERIAL_NAME ? "" : material_name);
    if (mesh.HasTextureCoords(0) && !raw_.has_texture()) add_texture(material);
    const bool mirrored = glm::determinant(to_world) < 0;
    std::vector<RawMesh::Corner> corners;
    for (unsigned index = 0; index < mesh.mNumFaces; ++index) {
      const aiFace& face = mesh.mFaces[index];
      if (face.mNumIndices < 3) continue;  // a point or a line
      try {
        corners.clear();
        for (const unsigned vertex : std::span(face.mIndices, face.mNumIndices)) {
          corners.push_back(corner_of(mesh, vertex, to_world));
        }
        if (mirrored) std::ranges::reverse(corners);
        raw_.add_face(corners);
      } catch (const Error& error) {
        const std::string owner = name.starts_with('<') ? "" : " of " + excerpt(name);
        throw Error(fmt::format("face {}{}: {}", index + 1, owner, error.what()));
      }
    }
  }

  // Assimp gives each corner a vertex of its own, as STL does.
  RawMesh::Corner corner_of(const aiMesh& mesh, unsigned vertex, const glm::dmat4& to_world) {
    if (vertex >= mesh.mNumVertices) throw Error(fmt::format("there is no vertex {}", vertex));
    const auto index_in = [](auto& known, const aiVector3D& v, const auto& add) {
      // By their bits, which order NaN too. Adding zero makes -0 into 0.
      const auto key = std::bit_cast<Bits>(std::array<float, 3>{v.x + 0.0F, v.y + 0.0F, v.z + 0.0F});
      const auto [entry, is_new] = known.try_emplace(key);
      if (is_new) entry->second = add(Vec3(v.x, v.y, v.z));
      return entry->second;
    };
    const auto add_vertex = [&](const Vec3& p) { return raw_.add_vertex(to_world * glm::dvec4(p, 1)); };
    const auto add_uv = [&](const Vec3& uv) { return raw_.add_uv(uv); };
    return {index_in(vertices_, mesh.mVertices[vertex], add_vertex),
            mesh.HasTextureCoords(0) ? index_in(uvs_, mesh.mTextureCoords[0][vertex], add_uv) : -1};
  }

  void add_texture(const aiMaterial& material) {
    aiString name;
    if (material.GetTexture(aiTextureType_DIFFUSE, 0, &name) != aiReturn_SUCCESS &&
        material.GetTexture(aiTextureType_BASE_COLOR, 0, &name) != aiReturn_SUCCESS) {
      return;
    }
    const aiTexture* held = scene_.GetEmbeddedTexture(name.C_Str());
    if (held && held->mHeight == 0) {  // which means that it is an encoded image, of mWidth bytes
      raw_.texture_image.assign(reinterpret_cast<const char*>(held->pcData), held->mWidth);
    } else {
      raw_.texture_name = format_ == AssimpFormat::collada ? decode_uri(name.C_Str()) : name.C_Str();
    }
  }

  using Bits = std::array<std::uint32_t, 3>;
  const aiScene& scene_;
  AssimpFormat format_;
  std::map<Bits, int> vertices_;  // of the node
  std::map<Bits, int> uvs_;
  RawMesh raw_;
};

RawMesh read_here(std::string_view bytes, AssimpFormat format) {
  const FormatNames& names = format_names[static_cast<int>(format)];
  // Assimp takes text only in single bytes, and FBX only without a byte-order mark.
  const bool marked =
      bytes.starts_with("\xEF\xBB\xBF") || bytes.substr(0, 4).find('\0') != std::string_view::npos;
  const std::string decoded = marked ? decode_text(bytes) : "";
  if (marked) bytes = decoded;
  Assimp::Importer importer;
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, false);
  const aiScene* scene = importer.ReadFileFromMemory(bytes.data(), bytes.size(), 0, names.extension);
  if (scene && scene->mRootNode) return Flattener(*scene, format).flatten();
  std::string cause = std::string(importer.GetErrorString()).substr(0, 200);
  // Assimp's name for a file in memory would mean nothing to the user.
  if (cause.find("$$$") != std::string::npos) cause = "it is of another format, or damaged";
  throw Error(fmt::format("cannot be read as {}: {}", names.title, cause));
}

// Calls `list` on each list of plain items, in one order for sending and for receiving.
template <class List>
void each_list(RawMesh& raw, List list) {
  list(raw.mesh.positions);
  list(raw.mesh.uvs);
  list(raw.mesh.face_sizes);
  list(raw.mesh.face_corners);
  list(raw.texture_name);
  list(raw.texture_image);
  for (FaceGroup& group : raw.mesh.groups) {
    list(group.name);
    list(group.material);
  }
}

std::string pack(RawMesh raw) {
  std::string bytes;
  append_int(bytes, count(raw.mesh.groups));
  for (const FaceGroup& group : raw.mesh.groups) append_int(bytes, group.first_face);
  each_list(raw, [&](const auto& items) {
    append_int(bytes, count(items));
    bytes.append(reinterpret_cast<const char*>(items.data()), std::span(items).size_bytes());
  });
  return bytes;
}

RawMesh unpack(std::string_view bytes) {
  const auto take_int = [&] {
    const auto value = static_cast<int>(read_little_endian<std::uint32_t>(bytes));
    bytes.remove_prefix(sizeof(std::uint32_t));
    return value;
  };
  RawMesh raw;
  raw.mesh.groups.resize(take_int());
  for (FaceGroup& group : raw.mesh.groups) group.first_face = take_int();
  each_list(raw, [&](auto& items) {
    items.resize(take_int());
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(items.data()), std::span(items).size_bytes()));
  });
  return raw;
}

}  // namespace

// A request is the format, in a byte, and then the file.
IsolatedTask assimp_task() {
  const auto work = [](std::string_view request) {
    return pack(read_here(request.substr(1), static_cast<AssimpFormat>(request[0])));
  };
  return {work, "drape-reader"};
}

RawMesh read_with_assimp(std::string_view bytes, AssimpFormat format) {
  // Assimp trusts a file's counts and references, so a damaged one can crash it or keep it busy for ever.
  const Allowance allowance{10 + static_cast<int>(bytes.size() >> 19),
                            (std::size_t{1} << 30) + 100 * bytes.size()};
  return unpack(run_isolated(assimp_task(), std::string{static_cast<char>(format)}.append(bytes), allowance));
}

}  // namespace drape
