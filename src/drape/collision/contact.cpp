#include "drape/collision/contact.hpp"

#include <algorithm>
#include <cmath>

namespace drape {
namespace {

// m/s. Slower impacts do not bounce, or nothing would come to rest.
constexpr double least_bouncing_speed = 0.2;

double sign_of(int side) { return side == 0 ? 1 : -1; }

Vec3f relative_travel(const Contact& contact, const Particles& particles, const Movers& movers) {
  Vec3f travel = -contact.start;
  for (int i = 0; i < contact.size; ++i)
    travel += contact.weights[i] * particles.offsets[contact.particles[i]].xyz;
  for (int side = 0; contact.has_mover() && side < 2; ++side) {
    if (contact.movers[side] >= 0)
      travel += sign_of(side) * movers[contact.movers[side]].travel_at(contact.arms[side]);
  }
  return travel;
}

bool has_rigid_body(const Contact& contact, const Movers& movers) {
  return std::ranges::any_of(contact.movers,
                             [&](int mover) { return mover >= 0 && movers[mover].inverse_mass > 0; });
}

float movers_weight(const Contact& contact, const Movers& movers, const Vec3f& direction) {
  double weight = 0;
  for (int side = 0; side < 2; ++side) {
    if (contact.movers[side] >= 0)
      weight += movers[contact.movers[side]].weight(contact.arms[side], direction);
  }
  return static_cast<float>(weight);
}

void push_particles(const Contact& contact, const Vec3f& impulse, Quads& moved, const Particles& particles) {
  for (int i = 0; i < contact.size; ++i) {
    moved[contact.particles[i]].xyz +=
        contact.weights[i] * particles.inverse_mass(contact.particles[i]) * impulse;
  }
}

// Coulomb's cone on the accumulated impulses, so that friction is the same at any number of substeps and
// passes. `sticking` is the impulse that would stop the slip.
Vec3f within_cone(const Contact& contact, const Vec3f& sticking) {
  const float squared = glm::dot(sticking, sticking);
  const float most = contact.sticking * contact.lambda;
  return squared <= most * most ? sticking : contact.sliding * contact.lambda / std::sqrt(squared) * sticking;
}

// With no rigid body the weight is the same in every direction, so both impulses can be found at once.
void project_particles(Contact& contact, Particles& particles, const Movers& movers) {
  const Vec3f travel = relative_travel(contact, particles, movers);
  const float along = glm::dot(travel, contact.normal);
  if ((along >= contact.least_travel && contact.lambda == 0) || contact.weight == 0) return;
  const float mass = 1 / contact.weight;
  const float change = std::max((contact.least_travel - along) * mass, -contact.lambda);
  contact.lambda += change;
  const Vec3f friction = within_cone(contact, contact.friction - mass * (travel - along * contact.normal));
  push_particles(contact, change * contact.normal + (friction - contact.friction), particles.offsets,
                 particles);
  contact.friction = friction;
}

void project_with_rigid_body(Contact& contact, Particles& particles, Movers& movers, bool particles_move) {
  const float own_weight = particles_move ? contact.weight : 0;
  const auto push = [&](const Vec3f& impulse) {
    if (particles_move) push_particles(contact, impulse, particles.offsets, particles);
    for (int side = 0; side < 2; ++side) {
      if (contact.movers[side] >= 0)
        movers[contact.movers[side]].push(contact.arms[side], sign_of(side) * Vec3(impulse));
    }
  };
  const float short_by =
      contact.least_travel - glm::dot(relative_travel(contact, particles, movers), contact.normal);
  if (short_by <= 0 && contact.lambda == 0) return;
  const float change =
      std::max(short_by / (own_weight + movers_weight(contact, movers, contact.normal)), -contact.lambda);
  contact.lambda += change;
  push(change * contact.normal);

  const Vec3f travel = relative_travel(contact, particles, movers);
  const Vec3f slip = travel - glm::dot(travel, contact.normal) * contact.normal;
  const float length = glm::length(slip);
  const float weight =
      own_weight + movers_weight(contact, movers, length > 1e-15F ? slip / length : contact.normal);
  const Vec3f friction = within_cone(contact, contact.friction - slip / weight);
  push(friction - contact.friction);
  contact.friction = friction;
}

}  // namespace

Vec3f prepare(Contact& contact, const Particles& particles, const Movers& movers) {
  float lightest = 0;
  for (int i = 0; i < contact.size; ++i) {
    const int particle = contact.particles[i];
    contact.start +=
        contact.weights[i] * (particles.predicted[particle].xyz - particles.strides[particle].xyz);
    contact.weight += contact.weights[i] * contact.weights[i] * particles.inverse_mass(particle);
    lightest = std::max(lightest, std::abs(contact.weights[i]) * particles.inverse_mass(particle));
  }
  // Beside a pin the free particles have a long lever; none may move more than twice the contact's
  // correction.
  contact.weight = std::max(contact.weight, lightest / 2);
  return relative_travel(contact, particles, movers);
}

void set_grip(Contact& contact, const Grip& grip, float normal_travel, double h) {
  contact.sliding = static_cast<float>(grip.sliding);
  contact.sticking = static_cast<float>(grip.sticking);
  if (-normal_travel > least_bouncing_speed * h)
    contact.rebound = static_cast<float>(-grip.restitution * normal_travel);
}

void project(std::span<Contact> contacts, Particles& particles, Movers& movers) {
  for (Contact& contact : contacts) {
    if (contact.has_mover() && has_rigid_body(contact, movers)) {
      project_with_rigid_body(contact, particles, movers, true);
    } else {
      project_particles(contact, particles, movers);
    }
  }
}

void project_on_movers(Contact& contact, Particles& particles, Movers& movers) {
  project_with_rigid_body(contact, particles, movers, false);
}

void bounce(std::span<const Contact> contacts, Particles& particles, Movers& movers) {
  for (const Contact& contact : contacts) {
    if (contact.rebound == 0 || contact.lambda == 0) continue;
    Vec3 travel(0);
    for (int i = 0; i < contact.size; ++i)
      travel += contact.weights[i] * particles.travel(contact.particles[i]);
    for (int side = 0; side < 2; ++side) {
      if (contact.movers[side] < 0) continue;
      const Mover& mover = movers[contact.movers[side]];
      const Vec3 arm = contact.arms[side];
      travel += sign_of(side) * (mover.travel_at(arm) + mover.extra_move + glm::cross(mover.extra_turn, arm));
    }
    const Vec3 normal = contact.normal;
    const double short_by = contact.rebound - glm::dot(travel, normal);
    if (short_by <= 0) continue;
    const Vec3 impulse =
        short_by / (contact.weight + movers_weight(contact, movers, contact.normal)) * normal;
    push_particles(contact, impulse, particles.strides, particles);
    for (int side = 0; side < 2; ++side) {
      if (contact.movers[side] < 0) continue;
      Mover& mover = movers[contact.movers[side]];
      mover.extra_move += sign_of(side) * mover.inverse_mass * impulse;
      mover.extra_turn +=
          sign_of(side) * (mover.inverse_inertia * glm::cross(Vec3(contact.arms[side]), impulse));
    }
  }
}

bool is_violated(const Contact& contact, const Particles& particles, const Movers& movers) {
  return contact.weight > 0 &&
         glm::dot(relative_travel(contact, particles, movers), contact.normal) < contact.least_travel - 1e-6F;
}

}  // namespace drape
