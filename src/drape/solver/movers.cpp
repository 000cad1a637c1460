#include "drape/solver/movers.hpp"

#include <algorithm>
#include <cmath>
#include <glm/matrix.hpp>

namespace drape {
namespace {

// m/s. A collider that is put far away takes a few frames to get there, so that it does not shoot cloth off.
constexpr double collider_speed_limit = 15;

Pose between(const Pose& from, const Pose& to, double share) {
  if (share >= 1 || from == to) return to;
  const Vec3 turn = axis_times_angle(to.rotation * glm::transpose(from.rotation));
  return {rotation_about(share * turn) * from.rotation,
          from.position + share * (to.position - from.position)};
}

// R diag(d) R^T
Mat3 in_world_axes(const Mat3& rotation, const Vec3& diagonal) {
  return Mat3(rotation[0] * diagonal.x, rotation[1] * diagonal.y, rotation[2] * diagonal.z) *
         glm::transpose(rotation);
}

Mat3 orthonormal(const Mat3& nearly) {
  const Vec3 x = glm::normalize(nearly[0]);
  const Vec3 z = glm::normalize(glm::cross(x, nearly[1]));
  return {x, glm::cross(z, x), z};
}

}  // namespace

Vec3 principal_inertia(const Body& body) {
  const double scale = body.placement.scale;
  if (body.shape.kind == ShapeKind::box) {
    const Vec3 squares = scale * scale * body.shape.size * body.shape.size;
    return body.mass / 12 * Vec3(squares.y + squares.z, squares.x + squares.z, squares.x + squares.y);
  }
  // A cylinder and two half balls; a sphere has no cylinder.
  const double r = scale * body.shape.radius;
  const double l = body.shape.kind == ShapeKind::capsule ? scale * body.shape.length : 0;
  const double cylinder = body.mass * l / (l + 4 * r / 3);
  const double caps = body.mass - cylinder;
  const double across =
      cylinder * (l * l / 12 + r * r / 4) + caps * (0.4 * r * r + l * l / 4 + 3 * l * r / 8);
  return {across, (cylinder / 2 + 0.4 * caps) * r * r, across};
}

Pose collider_pose(const Collider& collider, const Pose& placement, double time) {
  return pose_at(collider.motion, time, placement.position) * placement;
}

void Movers::begin_frame(const State& state) {
  const Scene& scene = state.scene;
  movers_.clear();
  next_placements_.clear();
  for (int index = 0; index < count(scene.colliders); ++index) {
    const Pose& placement = state.collider_placements[index];
    const Pose goal = pose_of(scene.colliders[index].placement);
    const double way = glm::distance(placement.position, goal.position);
    next_placements_.push_back(between(placement, goal, collider_speed_limit * scene.solver.time_step / way));
    movers_.push_back({.start = collider_pose(scene.colliders[index], placement, state.time)});
  }
  rigids_.clear();
  of_body_.assign(scene.bodies.size(), -1);
  for (int index = 0; index < count(scene.bodies); ++index) {
    if (scene.bodies[index].type != BodyType::rigid) continue;
    const BodyState& body = state.bodies[index];
    const Vec3 inertia = principal_inertia(scene.bodies[index]);
    of_body_[index] = count(movers_);
    movers_.push_back({.start = {body.rotation, body.positions[0]}, .inverse_mass = 1 / body.masses[0]});
    rigids_.push_back(
        {index, inertia, body.velocities[0], in_world_axes(body.rotation, inertia) * body.angular_velocity});
  }
}

void Movers::predict(const State& state, const Substep& substep) {
  const double h = substep.length;
  for (int index = 0; index < count(next_placements_); ++index) {
    Mover& mover = movers_[index];
    const Pose placement =
        between(state.collider_placements[index], next_placements_[index], substep.progress);
    const Pose end = collider_pose(state.scene.colliders[index], placement, substep.end_time);
    mover.move = end.position - mover.start.position;
    mover.turn = end.rotation == mover.start.rotation
                     ? Vec3(0)
                     : axis_times_angle(end.rotation * glm::transpose(mover.start.rotation));
  }
  for (Rigid& rigid : rigids_) {
    Mover& mover = movers_[of_body_[rigid.body]];
    const double kept = std::exp(-state.scene.bodies[rigid.body].damping.air * h);
    rigid.velocity = kept * rigid.velocity + h * state.scene.gravity;
    rigid.momentum *= kept;
    mover.inverse_inertia = in_world_axes(mover.start.rotation, 1.0 / rigid.inertia);
    // The spin at the middle of the substep; the one at its start would feed a tumbling body energy.
    const Mat3 midway =
        rotation_about(h / 2 * (mover.inverse_inertia * rigid.momentum)) * mover.start.rotation;
    rigid.predicted_turn = h * (in_world_axes(midway, 1.0 / rigid.inertia) * rigid.momentum);
    mover.move = h * rigid.velocity;
    mover.turn = rigid.predicted_turn;
    mover.extra_move = mover.extra_turn = Vec3(0);
  }
}

void Movers::end_substep(const Substep& substep) {
  for (Rigid& rigid : rigids_) {
    const Mover& mover = movers_[of_body_[rigid.body]];
    rigid.velocity = (mover.move + mover.extra_move) / substep.length;
    rigid.momentum += in_world_axes(mover.start.rotation, rigid.inertia) *
                      (mover.turn + mover.extra_turn - rigid.predicted_turn) / substep.length;
  }
  for (Mover& mover : movers_) mover.start = mover.end();
}

void Movers::end_frame(State& state) const {
  state.collider_placements = next_placements_;
  for (const Rigid& rigid : rigids_) {
    const Pose& pose = movers_[of_body_[rigid.body]].start;
    BodyState& body = state.bodies[rigid.body];
    body.positions[0] = pose.position;
    body.rotation = orthonormal(pose.rotation);
    body.velocities[0] = rigid.velocity;
    body.angular_velocity = in_world_axes(body.rotation, 1.0 / rigid.inertia) * rigid.momentum;
  }
}

bool Movers::finite() const {
  return std::ranges::all_of(rigids_, [](const Rigid& rigid) {
    return std::isfinite(length_squared(rigid.velocity) + length_squared(rigid.momentum));
  });
}

}  // namespace drape
