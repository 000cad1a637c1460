#include "drape/measure/sweep.hpp"

#include <gtest/gtest.h>

#include "drape/io/scene_file.hpp"

namespace drape {
namespace {

void ignore(double) {}

Scene particle(const std::string& keys) {
  return read_scene(
      R"({"bodies": [{"type": "net", "positions": [[0, 0, 0]], "masses": [1], "velocity": [2, 0, 0]}],)" +
          keys + "}",
      ".");
}

// Euler's method falls g h t / 2 too far by time t.
TEST(Sweep, ErrorOfFreeFallIsFirstOrderInTheStep) {
  const Scene scene = particle(R"("gravity": [0, -10, 0], "solver": {"time_step": 0.25})");
  Trajectory exact;
  for (const double t : {0.5, 1.0}) exact.samples.push_back({{2 * t, -5 * t * t, 0}});
  for (const int substeps : {1, 10}) {
    const Trial trial = run_trial(scene, {Method::xpbd, 0.25, substeps}, exact, 1, 1, ignore);
    const double at_end = 10 * 0.25 / substeps / 2;
    EXPECT_NEAR(trial.error.at_end, at_end, 1e-5);
    EXPECT_NEAR(trial.error.overall, at_end * std::sqrt((0.25 + 1) / 2), 1e-5);
  }
}

TEST(Sweep, SamplesBetweenFramesAreInterpolated) {
  const Trajectory run =
      trace(particle(R"("gravity": [0, 0, 0], "solver": {"time_step": 0.3})"), 1, 5, 1, ignore);
  for (int k = 0; k < 5; ++k) EXPECT_NEAR(run.samples.at(k).at(0).x, 2 * 0.2 * (k + 1), 1e-5);
}

TEST(Sweep, NewtonIsTriedOnceForAllIterations) {
  EXPECT_EQ(count(combinations({}, {{Method::pbd, Method::newton}, {0.01, 0.02}, {1}, {1, 5, 20}})),
            2 * 3 + 2);
}

TEST(Sweep, CheapestCountsTheCostOfASimulatedSecond) {
  const std::vector<Trial> trials{{{.time_step = 0.01}, {0.001}, 1},
                                  {{.time_step = 0.04}, {0.004}, 2},
                                  {{.time_step = 0.1}, {0.1}, 1},
                                  {.failure = "not finite"}};
  EXPECT_EQ(cheapest_within(trials, 0.005).value_or(Trial()).solver.time_step, 0.04);
  EXPECT_EQ(cheapest_within(trials, 0.002).value_or(Trial()).solver.time_step, 0.01);
  EXPECT_FALSE(cheapest_within(trials, 1e-4));
}

}  // namespace
}  // namespace drape
