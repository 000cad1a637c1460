#pragma once

// How a figure's vertices move: by a skeleton, or from a cache of their positions.

#include <array>
#include <glm/gtc/quaternion.hpp>
#include <glm/mat4x4.hpp>
#include <span>
#include <string>
#include <vector>

#include "drape/core/vector.hpp"

namespace drape {

// A node of a skeleton. Its transform is translation times rotation times scale, within its parent's.
struct Joint {
  int parent = -1;  // comes before it
  Vec3 translation{0};
  glm::dquat rotation{1, 0, 0, 0};
  Vec3 scale{1};
};

// A joint as vertices are bound to it.
struct Bone {
  int joint = 0;
  glm::dmat4 inverse_bind{1};
};

struct Influence {
  int vertex = 0;
  int bone = 0;
  double weight = 0;
};

// One property over time.
struct Channel {
  enum class Property { translation, rotation, scale };
  enum class Interpolation { step, linear, cubic };

  int joint = 0;
  Property property = Property::translation;
  Interpolation interpolation = Interpolation::linear;
  std::vector<double> times;   // s, rising
  std::vector<double> values;  // laid out as in glTF
};

struct Clip {
  std::string name;
  double duration = 0;  // s
  std::vector<Channel> channels;
  std::vector<std::vector<Vec3f>> frames;  // a cache's, evenly spaced from 0 to the duration
};

struct Rig {
  std::vector<Vec3> points;   // before skinning; with no joints, the dressing pose
  std::vector<Joint> joints;  // in the dressing pose
  std::vector<Bone> bones;
  std::vector<Influence> influences;  // by rising vertex
  std::vector<Clip> clips;
};

// A share of a moment of a clip. Clip -1 is the dressing pose, in which the vertices are the mesh's
// positions.
struct WeightedMoment {
  int clip = -1;
  double time = 0;  // s, held within the clip
  double weight = 1;
};

// The vertices in a mix of moments, whose weights sum to 1. Joints are mixed before skinning, so that limbs
// keep their lengths.
std::vector<Vec3> posed_points(const Rig& rig, std::span<const WeightedMoment> moments);

}  // namespace drape
