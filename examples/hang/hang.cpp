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
    drape::Simulator simulator = drape::Simulator::from_json(curtain);
    simulator.set("solver.iterations", "4");
    while (simulator.time() < 2) simulator.step();
    std::printf("The pins carry %.3f N; the hem is at y = %.4f m.\n", simulator.pin_force()[1],
                simulator.positions().back()[1]);
    simulator.save("curtain.obj");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
