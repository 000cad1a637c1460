// Hangs a square metre of cloth, lets it settle, and prints the force on its pins: its weight.

#include <cstdio>
#include <drape/drape.hpp>
#include <exception>

constexpr const char* curtain = R"({
  "bodies": [{
    "mesh": {"grid": {"size": [1, 1], "vertices": [12, 12]}},
    "rotate": [90, 0, 0],
    "density": 0.2,
    "stretch": {"compliance": 0.01},
    "damping": {"air": 10},
    "pins": "first_row"
  }]
})";

int main() {
  try {
    drape::Simulation simulation = drape::Simulation::from_json(curtain);
    simulation.set("solver.iterations", "4");
    while (simulation.time() < 2) simulation.step();
    std::printf("The pins carry %.3f N; the hem is at y = %.4f m.\n", simulation.pin_force()[1],
                simulation.positions().back()[1]);
    simulation.save("curtain.obj");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
