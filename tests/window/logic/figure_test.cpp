#include "logic/sheet_test.hpp"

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

}  // namespace
}  // namespace drape::sandbox
