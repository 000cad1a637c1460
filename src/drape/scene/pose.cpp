#include "drape/scene/pose.hpp"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <glm/trigonometric.hpp>

namespace drape {
namespace {

Keyframe keyframe_at(const Motion& motion, double time) {
  const std::vector<Keyframe>& keys = motion.keyframes;
  if (keys.empty()) return {};
  if (motion.loop && keys.back().time > 0) time = std::fmod(time, keys.back().time);
  const auto next = std::ranges::upper_bound(keys, time, {}, &Keyframe::time);
  if (next == keys.begin()) return keys.front();
  if (next == keys.end()) return keys.back();
  const Keyframe& last = *(next - 1);
  double share = (time - last.time) / (next->time - last.time);
  if (motion.ease) share = share * share * (3 - 2 * share);
  return {time, last.translate + share * (next->translate - last.translate),
          last.rotate + share * (next->rotate - last.rotate)};
}

}  // namespace

// Rodrigues' formula.
Mat3 rotation_about(const Vec3& turn) {
  const double angle = glm::length(turn);
  Mat3 rotation(1);
  if (angle == 0) return rotation;
  const Vec3 axis = turn / angle;
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  for (int k = 0; k < 3; ++k) {
    rotation[k] = cosine * rotation[k] + sine * glm::cross(axis, rotation[k]) + (1 - cosine) * axis[k] * axis;
  }
  return rotation;
}

Vec3 axis_times_angle(const Mat3& rotation) {
  const glm::dquat q = glm::quat_cast(rotation);
  const Vec3 imaginary(q.x, q.y, q.z);
  const double sine = glm::length(imaginary);
  return sine == 0 ? Vec3(0) : std::copysign(2 * std::atan2(sine, std::abs(q.w)), q.w) / sine * imaginary;
}

Mat3 rotation_from_degrees(const Vec3& degrees) {
  const Vec3 angles = glm::radians(degrees);
  return rotation_about({0, 0, angles.z}) * rotation_about({0, angles.y, 0}) *
         rotation_about({angles.x, 0, 0});
}

Pose pose_of(const Placement& placement) {
  return {rotation_from_degrees(placement.rotate), placement.translate};
}

Pose pose_at(const Motion& motion, double time, const Vec3& default_pivot) {
  const Keyframe key = keyframe_at(motion, time);
  const Mat3 rotation = rotation_from_degrees(key.rotate) * rotation_about(glm::radians(motion.spin) * time);
  const Vec3 pivot = motion.pivot.value_or(default_pivot);
  return {rotation, key.translate + (pivot - rotation * pivot)};
}

std::vector<Vec3> placed_positions(const Mesh& mesh, const Placement& placement) {
  const Pose pose = pose_of(placement);
  std::vector<Vec3> placed;
  placed.reserve(mesh.positions.size());
  for (const Vec3& position : mesh.positions) placed.push_back(pose.to_world(placement.scale * position));
  return placed;
}

}  // namespace drape
