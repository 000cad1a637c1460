#include "logic/sheet_test.hpp"
#include "sandbox/document/edits.hpp"
#include "sandbox/document/parameters.hpp"
#include "sandbox/session/saving.hpp"
#include "sandbox/tools/picking.hpp"
#include "support/two_panels.hpp"

namespace drape::sandbox {
namespace {

// A bib and the post that wears it, in centimetres.
class Figures : public SheetTest {
 protected:
  double scale() const { return session.document().fit().value_or(MeshFit()).scale; }

  std::string bib =
      folder.write("bib.obj", "v -20 100 15\nv 20 100 15\nv 20 140 15\nv -20 140 15\nf 1 2 3 4\n");
  std::string post = folder.write(
      "post.obj", "v -20 0 -10\nv 20 0 -10\nv 0 0 10\nv 0 170 0\nf 1 2 3\nf 2 1 4\nf 3 2 4\nf 1 3 4\n");
};

TEST_F(Figures, TheImportScaleFollowsTheUnitThatAFigureBringsAndUndo) {
  open(bib);
  EXPECT_DOUBLE_EQ(scale(), 1.0 / 40);
  session.add_collider(post);
  session.settle();
  EXPECT_DOUBLE_EQ(scale(), 0.01);
  EXPECT_NEAR(session.view.camera.target.y, 0.85, 1e-6);  // it frames the figure
  undo();
  EXPECT_DOUBLE_EQ(scale(), 1.0 / 40);
}

TEST_F(Figures, OneGivenAtTheStartIsKeptThroughAChangeOfUnit) {
  session.open({.name = bib, .colliders = {{post}}});
  session.settle();
  EXPECT_DOUBLE_EQ(scale(), 0.01);
  EXPECT_FALSE(session.document().modified());
  session.refit({0.02});
  session.settle();
  ASSERT_EQ(pane(0).colliders.size(), 2);
  EXPECT_NEAR(pane(0).colliders[1].bounds.high.y, 3.4, 1e-6);
  EXPECT_NEAR(pane(0).bodies[0].bounds.high.y, 2.8, 1e-6);
}

TEST_F(Figures, OfFilesDroppedTogetherTheOneThatIsNoMeshOpens) {
  const Opening opening = opening_together({"body.glb", "shirt.json", "hat.obj"});
  EXPECT_EQ(opening.name, "shirt.json");
  ASSERT_EQ(opening.colliders.size(), 2);
  EXPECT_EQ(opening.colliders[0].path, "body.glb");
  EXPECT_EQ(opening_together({"shirt.obj", "body.obj"}).name, "shirt.obj");
}

TEST_F(Figures, OneThatMovesIsDrawnAndPickedWhereItIsAtThePanelsSpeed) {
  open(write_two_panels(folder, false));
  run(60);
  const Figure figure = pane(0).colliders[0];
  EXPECT_LT(glm::distance(figure.position(2), Vec3(0.5, 0.4, -0.5)), 1e-6);
  EXPECT_NEAR(figure.bounds.high.x, 0.7, 1e-6);
  const Lens lens(session.view.camera, {{0, 0}, {500, 500}});
  const auto picked = [&](double x) {
    return pick(pane(0), lens, lens.project({x, 0.2, -0.5}).value_or(Vec2(0)), 9);
  };
  EXPECT_FALSE(picked(0));
  EXPECT_EQ(picked(0.5).value_or(Pick()).kind, Pick::collider);

  const auto& setup = *session.document().setup();
  const Parameter speed = parameters_of(setup, setup, {Owner::collider_animation, 0}).at(0);
  edit([&](Scene& scene) { set_shared(scene, speed, 0.5); });
  run(60);
  EXPECT_NEAR(pane(1).colliders[0].position(2).x, 0.75, 1e-6);
  EXPECT_EQ(pane(0).colliders[0].topology, figure.topology);  // so that it is not sent to the GPU again
}

TEST_F(Figures, TheCameraFollowsOneThatTakesTheClothAlong) {
  open(write_two_panels(folder, false));
  run(120);
  EXPECT_LT(glm::distance(session.view.camera.target, Vec3(0, 1, 0)), 1e-6);  // this one has left it behind

  set("bodies.0.damping.air=0");
  set("bodies.0.velocity=[0.5,0,0]");
  session.restart();
  run(6);
  EXPECT_EQ(session.view.camera.target, Vec3(0, 1, 0));  // no more than a sway
  run(54);
  const Vec3 halfway = session.view.camera.target;
  run(60);
  EXPECT_LT(glm::distance(session.view.camera.target - halfway, Vec3(0.5, 0, 0)), 1e-3);
  EXPECT_NEAR(session.view.camera.target.x, 1, 0.25);

  Presentation saved;
  session.view.store(saved);
  EXPECT_LT(glm::distance(saved.camera.value_or(Viewpoint()).target, Vec3(0, 1, 0)), 1e-9);
  session.restart();
  session.settle();
  EXPECT_LT(glm::distance(session.view.camera.target, Vec3(0, 1, 0)), 1e-9);
}

TEST_F(Figures, ARecordingWithTheFigureIsSavedWhenAColliderComes) {
  open(write_two_panels(folder, false));
  start_export(session, folder.path("run.glb"), {.with_figure = true});
  run(3);
  edit([](Scene& scene) { add_collider(scene, ShapeKind::sphere, {0, 3, 0}, 0.1); });
  run(1);
  EXPECT_EQ(errors_of(session), "");
  EXPECT_TRUE(folder.read("run.glb").starts_with("glTF"));
}

TEST_F(Figures, ThePressureUnderASheetOnTheFloorIsItsWeight) {
  open(folder.write("floor.json", R"({"overlay": "pressure", "colliders": [{"shape": "plane"}],
    "bodies": [{"mesh": {"grid": {"vertices": [9, 9]}}, "translate": [0, 0.003, 0], "density": 0.2}]})"));
  run(30);
  EXPECT_NEAR(points(0)[sheet_middle].w, 0.2 * 9.81, 0.04);
  EXPECT_EQ(session.frame().overlay_top, 2);
}

}  // namespace
}  // namespace drape::sandbox
