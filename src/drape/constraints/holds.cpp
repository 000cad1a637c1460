#include "drape/constraints/holds.hpp"

#include <algorithm>

#include "drape/constraints/stencils.hpp"

namespace drape {
namespace {

// m/s, at which a hard hold that is out of place catches up. One that is in place follows its path with no
// lag.
constexpr double catching_up_speed = 3;

bool is_hard(const Attachment& attachment, Method method) {
  return attachment.body < 0 &&
         (method == Method::pbd ? attachment.stiffness >= 1 : attachment.compliance == 0);
}

// Holds of one attachment follow each other, so its pose is worked out once for them all.
class Paths {
 public:
  Paths(const Scene& scene, double time) : scene_(scene), time_(time) {}

  Vec3 place_of(const Holds::Hold& hold) {
    if (hold.attachment < 0) return hold.home;
    const Attachment* attachment = &scene_.bodies[hold.body].attachments[hold.attachment];
    if (attachment != last_) pose_ = pose_at(attachment->motion, time_, hold.pivot);
    last_ = attachment;
    return pose_.to_world(hold.home);
  }

 private:
  const Scene& scene_;
  double time_;
  const Attachment* last_ = nullptr;
  Pose pose_;
};

}  // namespace

void Holds::rebuild(State& state) {
  Particles& particles = state.particles;
  for (const Particles::Run& run : particles.runs) {
    for (int i = run.begin; i < run.end; ++i) {
      const double mass =
          particles.vertices[i] < 0 ? 0 : state.bodies[run.body].masses[particles.vertices[i]];
      particles.offsets[i].w = mass > 0 ? static_cast<float>(1 / mass) : 0;
    }
  }
  holds_.clear();
  for (int body = 0; body < count(state.bodies); ++body) {
    const Body& description = state.scene.bodies[body];
    const std::vector<Vec3>& rest = state.bodies[body].rest;
    if (description.type == BodyType::rigid) continue;
    for (const Pin& pin : description.pins) {
      const int particle = state.particle_of(body, pin.vertex);
      if (particle < 0) continue;
      particles.offsets[particle].w = 0;
      if (pin.at) holds_.push_back({.body = body, .particle = particle, .home = *pin.at});
    }
    for (int index = 0; index < count(description.attachments); ++index) {
      const Attachment& attachment = description.attachments[index];
      const bool hard = is_hard(attachment, state.scene.solver.method);
      const Pose carrier =
          attachment.body < 0 ? Pose{} : pose_of(state.scene.bodies[attachment.body].placement);
      Vec3 middle(0);
      for (const int vertex : attachment.vertices)
        middle += rest[vertex] / double(attachment.vertices.size());
      for (const int vertex : attachment.vertices) {
        const int particle = state.particle_of(body, vertex);
        if (particle < 0) continue;
        if (hard) particles.offsets[particle].w = 0;
        holds_.push_back({body, particle, index, hard, carrier.to_local(rest[vertex]), middle});
      }
    }
  }
}

void Holds::begin_frame(const State& state) {
  Paths paths(state.scene, state.time);
  for (Hold& hold : holds_) {
    if (hold.hard) hold.lag = state.particles.position(hold.particle) - paths.place_of(hold);
  }
}

void Holds::carry(State& state, const Substep& substep) {
  Paths paths(state.scene, substep.end_time);
  const double caught_up = catching_up_speed * (substep.end_time - state.time);
  for (Hold& hold : holds_) {
    hold.goal = paths.place_of(hold);
    hold.lambda = Vec3(0);
    if (!hold.hard) continue;
    const double behind = glm::length(hold.lag);
    state.particles.move_to(hold.particle,
                            behind > caught_up ? hold.goal + (1 - caught_up / behind) * hold.lag : hold.goal);
  }
}

void Holds::project(State& state, Movers& movers) {
  Particles& particles = state.particles;
  const Attachment* last = nullptr;
  Response response;
  for (Hold& hold : holds_) {
    if (hold.hard) continue;
    const Attachment& attachment = state.scene.bodies[hold.body].attachments[hold.attachment];
    if (&attachment != last)
      response = response_of({attachment.compliance, attachment.stiffness}, state.scene.solver);
    last = &attachment;

    Mover* rigid = attachment.body < 0 ? nullptr : &movers[movers.of_body(attachment.body)];
    const Vec3 arm = rigid != nullptr ? rigid->end().rotation * hold.home : Vec3(0);
    const Vec3 goal = rigid != nullptr ? rigid->start.position + rigid->move + arm : hold.goal;
    const Vec3 error = particles.position(hold.particle) - goal + double(response.alpha) * hold.lambda;
    if (error == Vec3(0)) continue;
    const double own_weight = particles.inverse_mass(hold.particle);
    const double weight = own_weight + (rigid != nullptr ? rigid->weight(arm, glm::normalize(error)) : 0);
    if (weight == 0) continue;
    const Vec3 impulse = -response.stiffness / (weight + response.alpha) * error;
    hold.lambda += impulse;
    particles.move(hold.particle, own_weight * impulse);
    if (rigid != nullptr) rigid->push(arm, -impulse);
  }
}

}  // namespace drape
