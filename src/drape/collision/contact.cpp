#include "drape/collision/contact.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace drape {
namespace {

// m/s. Slower impacts do not bounce, or nothing would come to rest.
constexpr double least_bouncing_speed = 0.2;

double sign_of(int side) { return side == 0 ? 1 : -1; }

// Four numbers at a time and all four places, used or not, leave the compiler one vector operation for each.
using Four = std::array<float, 4>;

inline Vec3f weighted_sum(const Contact& contact, const Quads& quads) {
  Four sum{};
  for (int i = 0; i < 4; ++i) {
    const auto quad = std::bit_cast<Four>(quads[contact.particles[i]]);
    for (int k = 0; k < 4; ++k) sum[k] += contact.weights[i] * quad[k];
  }
  return {sum[0], sum[1], sum[2]};
}

Vec3f movers_travel(const Contact& contact, const Movers& movers) {
  Vec3 travel(0);
  for (int side = 0; side < 2; ++side) {
    if (contact.movers[side] >= 0)
      travel += sign_of(side) * movers[contact.movers[side]].travel_at(contact.arms[side]);
  }
  return travel;
}

inline Vec3f relative_travel(const Contact& contact, const Particles& particles, const Movers& movers) {
  if (contact.size == 0) return movers_travel(contact, movers);
  const Vec3f travel = weighted_sum(contact, particles.offsets) - contact.start;
  return contact.rigid ? travel + movers_travel(contact, movers) : travel;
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
  const Four along{impulse.x, impulse.y, impulse.z, 0};
  for (int i = 0; i < contact.size; ++i) {
    Quad& quad = moved[contact.particles[i]];
    const float share = contact.weights[i] * particles.inverse_mass(contact.particles[i]);
    auto sum = std::bit_cast<Four>(quad);
    for (int k = 0; k < 4; ++k) sum[k] += share * along[k];
    quad = std::bit_cast<Quad>(sum);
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
  const int last_mover = std::max(contact.movers[0], contact.movers[1]);  // rigid bodies follow the colliders
  contact.rigid = last_mover >= 0 && movers[last_mover].inverse_mass > 0;
  if (contact.size == 0) return movers_travel(contact, movers);
  contact.start = weighted_sum(contact, particles.predicted) - weighted_sum(contact, particles.strides);
  if (last_mover >= 0 && !contact.rigid) contact.start -= movers_travel(contact, movers);
  float lightest = 0;
  for (int i = 0; i < 4; ++i) {
    const float inverse_mass = particles.inverse_mass(contact.particles[i]);
    contact.weight += contact.weights[i] * contact.weights[i] * inverse_mass;
    lightest = std::max(lightest, std::abs(contact.weights[i]) * inverse_mass);
    contact.pinned |= inverse_mass == 0;
  }
  // Beside a pin the free particles have a long lever; none may move more than twice the contact's
  // correction.
  contact.weight = std::max(contact.weight, lightest / 2);
  return relative_travel(contact, particles, movers);
}

void set_grip(Contact& contact, const Grip& grip, float normal_travel, double h) {
  contact.sliding = static_cast<float>(grip.sliding);
  contact.sticking = static_cast<float>(grip.sticking);
  if (grip.restitution > 0 && -normal_travel > least_bouncing_speed * h)
    contact.rebound = static_cast<float>(-grip.restitution * normal_travel);
}

void project(std::span<Contact> contacts, Particles& particles, Movers& movers) {
  for (Contact& contact : contacts) {
    if (contact.rigid) {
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
