#pragma once

#include <cstdint>
#include <span>

#include "drape/constraints/kind.hpp"

namespace drape {

inline constexpr int batch_size = 16;

template <class T>
struct alignas(64) Lanes {
  std::array<T, batch_size> lane{};
};

// A particle's index times 4: its place in an array of Quads, counted in floats.
using Slot = std::uint32_t;

struct Constraint {
  std::array<int, most_particles> particles{};  // -1 where the stencil lacks one
  RestValues rest{};
};

// Constraints of one kind, laid out for its kernel. No two in a batch share a particle.
struct Batches {
  const ConstraintKind* kind = nullptr;
  int constraints = 0;
  int spare = 0;  // the immovable particle that fills empty lanes

  std::array<std::vector<Lanes<Slot>>, most_particles> slots;  // [place in the stencil][batch]
  // For each batch the rest values, then x, y, z from the first particle's anchor to each other's.
  std::vector<Lanes<float>> values;
  std::vector<Lanes<float>> multipliers;  // [batch * rows + row]

  // Distances only. A star is a run of pairs of batches, all with the same first particles; this is how many.
  std::vector<int> star_lengths;

  int size() const { return count(slots[0]); }
  int values_per_batch() const { return kind->rest_values + 3 * (kind->particles - 1); }
  int particle(int batch, int lane, int place) const {
    return static_cast<int>(slots[place][batch].lane[lane] / 4);
  }
  float& multiplier(int batch, int lane, int row) { return multipliers[batch * kind->rows + row].lane[lane]; }
  float multiplier(int batch, int lane, int row) const {
    return multipliers[batch * kind->rows + row].lane[lane];
  }
  Constraint constraint(int batch, int lane) const;

  // Calls visit(batch, lane) for every constraint, in the order of projection.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int batch = 0; batch < size(); ++batch) {
      for (int lane = 0; lane < batch_size; ++lane) {
        if (particle(batch, lane, 1) != spare) visit(batch, lane);
      }
    }
  }
};

// Colours the constraints and packs each colour into batches. The order depends on which constraints share
// particles and not on the particles' numbers. `scratch` has a -1 for every particle, before and after.
Batches pack(const ConstraintKind& kind, std::span<const Constraint> constraints, int spare,
             std::vector<int>& scratch);

// For constraints that already stand in whole batches, with gaps whose particles are -1.
Batches pack_in_order(const ConstraintKind& kind, std::span<const Constraint> constraints, int spare);

// Takes up the particles' current anchors.
void follow_anchors(Batches& batches, const Particles& particles);

using Points = std::array<Vec3, most_particles>;
Points points_of(const ConstraintKind& kind, const Constraint& constraint, const Particles& particles);

}  // namespace drape
