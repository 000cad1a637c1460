#pragma once

#include "drape/solver/particles.hpp"

namespace drape {

// Ends one substep and starts the next: v = (x - x_before) / h, v += h g - loss v, x += h v.
// `fall` is g h^2. Pinned particles stay.
void predict(Particles& particles, const Particles::Run& run, const Vec3f& fall, float loss);

// Moves the anchors to the particles. Positions and velocities stay as they are.
void advance_anchors(Particles& particles, const Particles::Run& run);

}  // namespace drape
