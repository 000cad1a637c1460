#include "drape/io/glb.hpp"

#include <tiny_gltf.h>

#include <algorithm>
#include <glm/exponential.hpp>
#include <map>
#include <sstream>

#include "drape/io/binary.hpp"
#include "drape/io/mesh_file.hpp"
#include "drape/io/text.hpp"
#include "drape/mesh/survey.hpp"

namespace drape {
namespace {

// glTF has one index for a position and its UV, so a vertex on a UV seam is written once for each side.
struct Layout {
  std::vector<int> corners;  // for each written vertex, a corner 3t + k that has it; a net's vertex itself
  std::vector<int> indices;
};

Layout layout_of(const Mesh& mesh) {
  Layout layout;
  std::map<std::pair<int, int>, int> written;
  for (int corner = 0; corner < 3 * count(mesh.triangles); ++corner) {
    const int uv = mesh.uv_triangles.empty() ? 0 : mesh.uv_triangles[corner / 3][corner % 3];
    const auto [entry, is_new] =
        written.try_emplace({mesh.triangles[corner / 3][corner % 3], uv}, count(written));
    if (is_new) layout.corners.push_back(corner);
    layout.indices.push_back(entry->second);
  }
  if (!mesh.triangles.empty()) return layout;
  for (int vertex = 0; vertex < count(mesh.positions); ++vertex) layout.corners.push_back(vertex);
  for (const Link& link : mesh.links) layout.indices.insert(layout.indices.end(), {link.a, link.b});
  return layout;
}

// Three numbers for each written vertex, by the attribute's name.
using Attributes = std::map<std::string, std::vector<double>>;

Attributes attributes_at(const GlbAnimation::Track& track, const Layout& layout, int frame) {
  const auto later =
      std::ranges::find_if(track.topologies, [&](const auto& from) { return from.first > frame; });
  const std::vector<Triangle>& triangles = std::prev(later)->second;
  const std::vector<Vec3> positions(track.positions[frame].begin(), track.positions[frame].end());
  std::vector<Vec3> normals(positions.size(), Vec3(0));
  for (const Triangle& triangle : triangles) {
    for (const int vertex : triangle) normals[vertex] += area_vector(positions, triangle);
  }
  Attributes attributes;
  const auto add = [](std::vector<double>& list, const Vec3& v) { list.insert(list.end(), {v.x, v.y, v.z}); };
  for (const int corner : layout.corners) {
    const int vertex = triangles.empty() ? corner : triangles[corner / 3][corner % 3];
    add(attributes["POSITION"], positions[vertex]);
    if (triangles.empty()) continue;
    add(attributes["NORMAL"],
        length_squared(normals[vertex]) > 0 ? glm::normalize(normals[vertex]) : Vec3(0, 1, 0));
  }
  return attributes;
}

class Builder {
 public:
  explicit Builder(std::span<const double> times) : times_(times) {
    model_.asset.generator = "Drape";
    model_.scenes.emplace_back();
    model_.defaultScene = 0;
    animation_.name = "simulation";
  }

  void add_track(const GlbAnimation::Track& track) {
    const int frames = count(track.positions);
    const Mesh& mesh = track.last.mesh;
    const Layout layout = layout_of(mesh);
    tinygltf::Primitive primitive;
    primitive.mode = !mesh.triangles.empty() ? TINYGLTF_MODE_TRIANGLES
                     : mesh.links.empty()    ? TINYGLTF_MODE_POINTS
                                             : TINYGLTF_MODE_LINE;
    primitive.material = add_material(track.last);
    if (!layout.indices.empty()) primitive.indices = add_indices(layout.indices);
    if (!mesh.uv_triangles.empty()) primitive.attributes["TEXCOORD_0"] = add_uvs(mesh, layout);
    const Attributes base = attributes_at(track, layout, 0);
    for (const auto& [name, values] : base) primitive.attributes[name] = add_floats(values, 3);
    for (int frame = 1; frame < frames; ++frame) {
      std::map<std::string, int>& target = primitive.targets.emplace_back();
      for (auto& [name, values] : attributes_at(track, layout, frame)) {
        std::ranges::transform(values, base.at(name), values.begin(), std::minus());
        target[name] = add_floats(values, 3);
      }
    }

    const int index = count(model_.nodes);
    model_.meshes.emplace_back().primitives.push_back(std::move(primitive));
    model_.nodes.emplace_back().mesh = index;
    model_.meshes.back().name = model_.nodes.back().name = track.last.name;
    model_.scenes[0].nodes.push_back(index);
    if (frames > 1) add_channel(index, "weights", weights_sampler(track.first_frame, frames));
    if (track.frames < count(times_))
      show_only_during(index, track.first_frame, track.first_frame + track.frames);
  }

  std::string bytes() {
    if (!animation_.channels.empty()) model_.animations.push_back(animation_);
    model_.buffers.emplace_back().data.assign(buffer_.begin(), buffer_.end());
    buffer_ = {};
    std::ostringstream stream;
    tinygltf::TinyGLTF writer;
    writer.SetImageWriter(nullptr, nullptr);  // images are in the buffer already
    if (!writer.WriteGltfSceneToStream(&model_, stream, false, true)) {
      throw Error("cannot be encoded as glTF");
    }
    return std::move(stream).str();
  }

 private:
  int add_sampler(const std::vector<double>& times, const std::vector<double>& values, int width) {
    tinygltf::AnimationSampler& sampler = animation_.samplers.emplace_back();
    sampler.input = add_floats(times, 1);
    sampler.output = add_floats(values, width);
    return count(animation_.samplers) - 1;
  }

  void add_channel(int node, const char* property, int sampler) {
    tinygltf::AnimationChannel& channel = animation_.channels.emplace_back();
    channel.sampler = sampler;
    channel.target_node = node;
    channel.target_path = property;
  }

  // Frame f of the run has target f - 1 at full weight, and no other.
  int weights_sampler(int first, int frames) {
    const auto [entry, is_new] = weights_samplers_.try_emplace({first, frames});
    if (!is_new) return entry->second;
    const std::size_t targets = frames - 1;
    std::vector<double> weights(frames * targets, 0);
    for (std::size_t target = 0; target < targets; ++target) weights[(target + 1) * targets + target] = 1;
    return entry->second = add_sampler({times_.begin() + first, times_.begin() + first + frames}, weights, 1);
  }

  void show_only_during(int node, int first, int end) {
    std::vector<double> times;
    std::vector<double> scales;
    const auto add_key = [&](int frame, double scale) {
      // Half a frame early, so that a player whose times are rounded otherwise shows each frame's own mesh.
      times.push_back(frame == 0 ? times_[0] : (times_[frame - 1] + times_[frame]) / 2);
      scales.insert(scales.end(), 3, scale);
    };
    if (first > 0) {
      model_.nodes[node].scale = {0, 0, 0};
      add_key(0, 0);
    }
    add_key(first, 1);
    if (end < count(times_)) add_key(end, 0);
    add_channel(node, "scale", add_sampler(times, scales, 3));
    animation_.samplers.back().interpolation = "STEP";
  }

  // Of all that was appended since `start`.
  int add_view(std::size_t start) {
    tinygltf::BufferView& view = model_.bufferViews.emplace_back();
    view.buffer = 0;
    view.byteOffset = start;
    view.byteLength = buffer_.size() - start;
    buffer_.resize((buffer_.size() + 3) / 4 * 4);
    return count(model_.bufferViews) - 1;
  }

  int add_accessor(std::size_t start, int component, int width) {
    tinygltf::Accessor& accessor = model_.accessors.emplace_back();
    accessor.count = (buffer_.size() - start) / 4 / width;
    accessor.bufferView = add_view(start);
    accessor.componentType = component;
    accessor.type = width == 1 ? TINYGLTF_TYPE_SCALAR : width == 2 ? TINYGLTF_TYPE_VEC2 : TINYGLTF_TYPE_VEC3;
    return count(model_.accessors) - 1;
  }

  int add_floats(const std::vector<double>& values, int width) {
    const std::size_t start = buffer_.size();
    std::vector<double> least(width, std::numeric_limits<double>::infinity());
    std::vector<double> most(width, -least[0]);
    for (std::size_t k = 0; k < values.size(); ++k) {
      append_float(buffer_, values[k]);
      const double stored = static_cast<float>(values[k]);
      least[k % width] = std::min(least[k % width], stored);
      most[k % width] = std::max(most[k % width], stored);
    }
    const int index = add_accessor(start, TINYGLTF_COMPONENT_TYPE_FLOAT, width);
    model_.accessors[index].minValues = least;
    model_.accessors[index].maxValues = most;
    return index;
  }

  int add_indices(const std::vector<int>& indices) {
    const std::size_t start = buffer_.size();
    for (const int index : indices) append_int(buffer_, index);
    return add_accessor(start, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT, 1);
  }

  // glTF's v runs down the image.
  int add_uvs(const Mesh& mesh, const Layout& layout) {
    std::vector<double> uvs;
    for (const int corner : layout.corners) {
      const Vec2& uv = mesh.uvs[mesh.uv_triangles[corner / 3][corner % 3]];
      uvs.insert(uvs.end(), {uv.x, 1 - uv.y});
    }
    return add_floats(uvs, 2);
  }

  // -1 unless the file is there, and of one of the two kinds that glTF holds.
  int add_texture(const std::string& path) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error)) return -1;
    std::string image;
    try {
      image = read_texture(path);
    } catch (const Error&) {
      return -1;  // the recording is worth more than its texture
    }
    const bool png = image.starts_with("\x89PNG");
    if (!png && !image.starts_with("\xFF\xD8")) return -1;
    const std::size_t start = buffer_.size();
    buffer_ += image;
    model_.images.emplace_back().bufferView = add_view(start);
    model_.images.back().mimeType = png ? "image/png" : "image/jpeg";
    model_.textures.emplace_back().source = count(model_.images) - 1;
    return count(model_.textures) - 1;
  }

  int add_material(const ExportMesh& exported) {
    tinygltf::Material material;
    material.name = exported.name;
    material.doubleSided = true;
    tinygltf::PbrMetallicRoughness& surface = material.pbrMetallicRoughness;
    surface.metallicFactor = 0;
    if (!exported.mesh.uv_triangles.empty())
      surface.baseColorTexture.index = add_texture(exported.mesh.texture_path);
    if (surface.baseColorTexture.index < 0) {
      const Vec3 linear = glm::pow(exported.appearance.colour.value_or(Vec3(0.9)), Vec3(2.2));
      surface.baseColorFactor = {linear.x, linear.y, linear.z, 1};
    }
    model_.materials.push_back(material);
    return count(model_.materials) - 1;
  }

  tinygltf::Model model_;
  std::string buffer_;
  std::span<const double> times_;
  tinygltf::Animation animation_;
  std::map<std::pair<int, int>, int> weights_samplers_;  // by the first frame and the count
};

}  // namespace

void GlbAnimation::add(double time, std::vector<ExportMesh> meshes) {
  if (!times_.empty() && meshes.size() != tracks_.size())
    throw Error("the colliders changed during the recording");
  tracks_.resize(meshes.size());
  for (int k = 0; k < count(meshes); ++k) {
    const Mesh& mesh = meshes[k].mesh;
    const bool goes_on = !tracks_[k].empty() && tracks_[k].back().last.rest == meshes[k].rest &&
                         tracks_[k].back().last.mesh.triangles.size() == mesh.triangles.size();
    if (!goes_on) tracks_[k].push_back({count(times_)});
    Track& track = tracks_[k].back();
    if (track.topologies.empty() || track.topologies.back().second != mesh.triangles) {
      track.topologies.emplace_back(track.frames, mesh.triangles);
    }
    ++track.frames;
    if (meshes[k].collider && track.positions.size() == 1 && track.last.mesh.positions == mesh.positions)
      continue;

    // An estimate: a position and a normal for each vertex, and a row and a column of weights.
    size_ +=
        24.0 * std::max(count(mesh.positions), count(mesh.uvs)) * (track.frames - count(track.positions));
    size_ += k == 0 ? 8.0 * track.frames : 0;
    if (size_ > 1e9) throw Error("the animation is past the limit of 1 GB for .glb; a .pc2 has no limit");
    while (count(track.positions) < track.frames - 1) track.positions.push_back(track.positions.front());
    track.positions.emplace_back(mesh.positions.begin(), mesh.positions.end());
    track.last = std::move(meshes[k]);
  }
  times_.push_back(time);
}

std::string GlbAnimation::bytes() const {
  Builder builder(times_);
  for (const std::vector<Track>& body : tracks_) {
    for (const Track& track : body) builder.add_track(track);
  }
  return builder.bytes();
}

}  // namespace drape
