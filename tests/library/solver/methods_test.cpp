// PBD, XPBD and Newton against hand calculations and closed forms.

#include "support/files.hpp"
#include "support/worlds.hpp"

namespace drape {
namespace {

Scene spring() {
  return scene_of(
      R"({"type": "net", "positions": [[0,0,0], [0,-1,0]], "masses": [0.3, 0.3], "links": [[0,1]], "pins": [0],
                      "stretch": {"compliance": 0.02}, "damping": {"air": 9}})",
      "");
}

Scene curtain() {
  return scene_of(sheet(16, R"("rotate": [89,0,0], "pins": "first_row", "damping": {"air": 6},
                               "stretch": {"compliance": 0.1, "stiffness": 0.02})"),
                  "");
}

double sag_of(const Scene& scene, const std::vector<std::string>& changes) {
  return sag(run(with(scene, changes), 200));
}

TEST(Pbd, SharesACorrectionByInverseMass) {
  const Scene pair = with(
      spring(), {"solver.method=pbd", "solver.substeps=1", "gravity=[0,0,0]", "bodies.0.pins=[]",
                 "bodies.0.masses=[1,3]", "bodies.0.links=[[0,1,0.6]]", "bodies.0.stretch.stiffness=0.5"});
  const World world = run(pair, 1);
  EXPECT_NEAR(world.body(0).positions[0].y, -0.5 * 0.4 * 0.75, 1e-7);
  EXPECT_NEAR(world.body(0).positions[1].y, -1 + 0.5 * 0.4 * 0.25, 1e-7);

  const auto error_after = [&](const char* scaled) {
    const World solved =
        run(with(pair, {"solver.iterations=4", std::string("solver.scale_stiffness=") + scaled}), 1);
    return solved.body(0).positions[0].y - solved.body(0).positions[1].y - 0.6;
  };
  EXPECT_NEAR(error_after("false"), 0.4 * std::pow(0.5, 4), 1e-6);
  EXPECT_NEAR(error_after("true"), 0.4 * 0.5, 1e-6);
}

TEST(Xpbd, ASpringObeysHookeAtAnySettings) {
  for (const char* solver :
       {R"({"substeps": 1})", R"({"substeps": 1, "iterations": 40})", R"({"substeps": 30, "iterations": 3})",
        R"({"method": "newton", "substeps": 1})"}) {
    const World world = run(with(spring(), {std::string("solver=") + solver}), 300);
    expect_law(std::string("Hooke, m, ") + solver, sag(world), 0.02 * 0.3 * g, 1e-5);
    EXPECT_NEAR(world.constraint_forces(0)[1], 0.3 * g, 1e-3) << solver;
    EXPECT_NEAR(world.pin_force(0).y, 0.6 * g, 1e-3) << solver;
    EXPECT_NEAR(world.elastic_energy(), 0.02 * std::pow(0.3 * g, 2) / 2, 1e-4) << solver;
  }
}

TEST(Xpbd, OnlyPbdStiffensWithIterations) {
  const auto ratio = [](const std::string& method) {
    return sag_of(curtain(), {method, "solver.substeps=5", "solver.iterations=5"}) /
           sag_of(curtain(), {method, "solver.substeps=5", "solver.iterations=80"});
  };
  expect_law("XPBD sag at 5 over 80 iterations", ratio("solver.method=xpbd"), 1, 0.005);
  EXPECT_GT(ratio("solver.method=pbd"), 8);
}

TEST(Xpbd, TinySubstepsKeepGravityFarFromTheOrigin) {
  const double converged = sag_of(curtain(), {"solver.substeps=5", "solver.iterations=40"});
  expect_law("sag at 400 substeps, 1 km out, over converged",
             sag_of(curtain(), {"solver.substeps=400", "bodies.0.translate=[-700,1000,300]"}) / converged, 1,
             0.005);
}

TEST(Xpbd, LightClothFallsFreely) {
  const World world = run(
      scene_of(
          sheet(32,
                R"("density": 0.01, "rotate": [20,30,0], "velocity": [1,0,0], "bend": {"compliance": 100})"),
          ""),
      60);
  EXPECT_NEAR(centre_of(world.body(0)).x, 1, 1e-4);
  EXPECT_NEAR(centre_of(world.body(0)).y, -g / 2 * (1 + 1.0 / 1200),
              1e-3);  // symplectic Euler over 1200 steps
  EXPECT_LT(strain(world).most, 1e-4);
}

TEST(Xpbd, UndampedClothGainsNoEnergy) {
  for (const char* model : {"distance", "dihedral", "isometric", "shell"}) {
    World world(
        with(scene_of(sheet(50, R"("pins": "first_corners", "bend": {"compliance": 1, "rigidity": 1})"), ""),
             {std::string("bodies.0.bend.model=") + model}),
        1);
    for (int second = 0; second < 6; ++second) {
      advance(world, 60);
      ASSERT_LT(energy(world).kinetic + energy(world).gravitational, 0.01) << model;
    }
  }
}

TEST(Xpbd, ANudgedCurvedSurfaceGainsNoEnergy) {
  World world(with(scene_of(R"({"mesh": {"torus": {}}, "spin": [10,20,0]})", ""), {"gravity=[0,0,0]"}), 1);
  const double before = energy(world).kinetic;
  advance(world, 300);
  EXPECT_LT(energy(world).kinetic, 1.001 * before);
}

TEST(Xpbd, TheResidualFallsWithEachPass) {
  World world(with(curtain(), {"solver.substeps=2", "solver.iterations=30"}), 1);
  world.record_residuals(true);
  advance(world, 5);
  ASSERT_EQ(world.residuals().size(), 31U);
  EXPECT_LT(world.residuals()[30], 0.05 * world.residuals()[1]);
}

TEST(Newton, TakesImplicitEulersStepOnASpring) {
  World world(with(spring(), {"solver.method=newton", "solver.substeps=1", "bodies.0.damping.air=0"}), 1);
  const double h = 1.0 / 60;
  double stretch = 0;
  double speed = 0;
  for (int frame = 0; frame < 50; ++frame) {
    speed = (speed + h * (g - stretch / (0.02 * 0.3))) / (1 + h * h / (0.02 * 0.3));
    stretch += h * speed;
    world.step();
    ASSERT_NEAR(sag(world), stretch, 1e-7);
  }
}

TEST(Newton, IsWhatXpbdConvergesToOnEveryModel) {
  const Scene hanging =
      with(scene_of(sheet(7, R"("pins": "corners", "stretch": {"compliance": 0.02, "modulus": 50},
      "bend": {"compliance": 300, "rigidity": 0.005}, "damping": {"constraint": 0.05})"),
                    ""),
           {"solver.substeps=4"});
  for (const char* model : {"bend.model=distance", "bend.model=dihedral", "bend.model=isometric",
                            "bend.model=shell", "stretch.model=membrane"}) {
    const Scene scene = with(hanging, {std::string("bodies.0.") + model});
    const World reference = run(with(scene, {"solver.method=newton"}), 20);
    const double coarse = rms_distance(run(scene, 20), reference);
    const double fine = rms_distance(run(with(scene, {"solver.iterations=50"}), 20), reference);
    EXPECT_GT(sag(reference), 0.05) << model;
    EXPECT_LT(fine, 0.002 * sag(reference)) << model;
    EXPECT_LT(fine, coarse) << model;
  }
}

TEST(Newton, SolvesInextensibleClothWithTethersAndSoftPins) {
  const Scene scene = with(
      scene_of(
          sheet(10, R"("pins": [0], "attachments": [{"vertices": [9], "compliance": 0.01}], "tethers": true,
      "bend": {"compliance": 1000}, "damping": {"air": 6})"),
          ""),
      {"solver.method=newton", "solver.substeps=2"});
  const World world = run(scene, 240);
  EXPECT_LT(strain(world).most, 1e-3);
  EXPECT_NEAR(world.pin_force(0).y, 0.2 * g, 0.02);
}

TEST(Newton, SaysWhatItCannotSolveAndKeepsTheFrame) {
  World world(with(scene_of(sheet(4, R"("translate": [0,0.1,0])"), floor_plane), {"solver.method=newton"}),
              1);
  EXPECT_TRUE(mentions(refusal([&] { advance(world, 60); }), {"Newton", "contact", "frame 9"}));
  EXPECT_EQ(world.frame(), 8);
  EXPECT_GT(lowest(world.body(0)), 0);
  EXPECT_TRUE(
      mentions(refusal([] {
                 run(with(scene_of(R"({"type": "rigid", "name": "ball"})", ""), {"solver.method=newton"}), 1);
               }),
               {"Newton", "ball", "rigid"}));
}

}  // namespace
}  // namespace drape
