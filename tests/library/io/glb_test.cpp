#include "drape/io/glb.hpp"

#include <gtest/gtest.h>
#include <tiny_gltf.h>

#include <cstring>

namespace drape {
namespace {

std::vector<float> floats_of(const tinygltf::Model& model, int accessor) {
  const tinygltf::BufferView& view = model.bufferViews.at(model.accessors.at(accessor).bufferView);
  std::vector<float> values(view.byteLength / 4);
  std::memcpy(values.data(), &model.buffers[0].data.at(view.byteOffset), view.byteLength);
  return values;
}

TEST(Glb, ATearIsASeamThatOpens) {
  const Mesh whole{.positions = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
                   .triangles = {{0, 1, 2}, {0, 2, 3}}};
  Mesh torn = whole;
  torn.positions.emplace_back(0, 0, 7);
  torn.triangles[1][0] = 4;
  GlbAnimation animation;
  animation.add(0, {{"sheet", whole}});
  animation.add(0.5, {{"sheet", whole}});
  animation.add(1, {{"sheet", torn}});

  const std::string bytes = animation.bytes();
  tinygltf::Model model;
  std::string problem;
  ASSERT_TRUE(tinygltf::TinyGLTF().LoadBinaryFromMemory(
      &model, &problem, &problem, reinterpret_cast<const unsigned char*>(bytes.data()), count(bytes)))
      << problem;
  using Floats = std::vector<float>;
  const tinygltf::Primitive& primitive = model.meshes.at(0).primitives.at(0);
  EXPECT_EQ(floats_of(model, primitive.attributes.at("POSITION")),
            (Floats{0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0, 1, 0}));
  EXPECT_EQ(floats_of(model, primitive.targets.at(1).at("POSITION")),
            (Floats{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 7, 0, 0, 0}));
  const tinygltf::AnimationSampler& sampler = model.animations.at(0).samplers.at(0);
  EXPECT_EQ(floats_of(model, sampler.input), (Floats{0, 0.5, 1}));
  EXPECT_EQ(floats_of(model, sampler.output), (Floats{0, 0, 1, 0, 0, 1}));
}

}  // namespace
}  // namespace drape
