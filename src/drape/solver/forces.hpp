#pragma once

// What the multipliers of the last substep say: a constraint's force is lambda grad C / h^2.

#include <vector>

#include "drape/solver/simulation.hpp"

namespace drape {

Vec3 pin_force(Simulation& simulation, int body);

// The largest stretch force at each vertex.
std::vector<double> stretch_forces(Simulation& simulation, int body);

// Half of force times deformation, which is the stored energy once a solver has converged, and has a meaning
// for PBD and for a compliance of zero too.
double elastic_energy(Simulation& simulation);

// The root mean square of C + alpha lambda over the stretch constraints.
double stretch_residual(Simulation& simulation, bool with_multipliers);

}  // namespace drape
