// What each system does in a way of its own.

#include <nlohmann/json.hpp>

#include "cli_fixture.hpp"

namespace drape {
namespace {

// No code page but UTF-8 holds all of this.
TEST_F(Cli, PathsMayBeInAnyScript) {
  folder.write("été Łódź/布.obj", folder.read("my quad.obj"));
  ASSERT_EQ(cli("run 'été Łódź/布.obj' --frames 2 --export 'été Łódź/ü_#.obj' --export scène.json"), 0)
      << err;
  EXPECT_TRUE(mentions(folder.read("été Łódź/ü_2.obj"), {"\nf "}));
  EXPECT_TRUE(mentions(folder.read("scène.json"), {"\"été Łódź/布.obj\""}));
  EXPECT_EQ(shell("cd 'été Łódź' && \"$cli\" run ../scène.json --frames 1"), 0) << err;
  EXPECT_EQ(cli("run 'été Łódź/布.obj' --export 'été Łódź/../été Łódź/布.obj'"), 1);
  EXPECT_TRUE(mentions(err, {"布.obj", "input"}));
}

// Windows holds this character in two units of UTF-16.
TEST_F(Cli, PathsMayHoldAnEmoji) {
  ASSERT_EQ(cli("run 'my quad.obj' --frames 1 --export 🧵.obj"), 0) << err;
  EXPECT_TRUE(mentions(folder.read("🧵.obj"), {"\nf "}));
  EXPECT_EQ(cli("inspect 🧵.obj"), 0) << err;
}

TEST_F(Cli, NamesThatDifferInCaseAreTwoFilesOrRefused) {
  const int status = cli("run spring.json --frames 1 --export é.obj --state É.OBJ");
  EXPECT_EQ(folder.entries(), status == 0 ? 4 : 2);
  EXPECT_TRUE(status == 0 || mentions(err, {"two outputs"})) << err;
}

TEST_F(Cli, AMaterialFileMayBeNamedInAnOldCodePage) {
  folder.write("old.obj", "mtllib \xE9t\xE9.mtl\nusemtl m\n" + folder.read("my quad.obj"));
  EXPECT_EQ(cli("run old.obj --frames 1 --export new.obj"), 0) << err;
  EXPECT_TRUE(mentions(folder.read("new.obj"), {"\nf "}));
}

TEST_F(Cli, SavingReplacesTheFileAndLeavesNoOther) {
  folder.write("out.obj", "old");
  std::filesystem::create_hard_link(folder.path("out.obj"), folder.path("other name"));
  ASSERT_EQ(cli("run 'my quad.obj' --frames 1 --export out.obj"), 0) << err;
  EXPECT_TRUE(mentions(folder.read("out.obj"), {"\nf "}));
  EXPECT_EQ(folder.read("out.obj").find('\r'), std::string::npos);
  EXPECT_EQ(folder.read("other name"), "old");  // so it was not written in place
  EXPECT_EQ(folder.entries(), 4);
}

TEST_F(Cli, ReadsEveryMeshFormat) {
  for (const std::string name : {"panel.dae", "panel.fbx", "panel.gltf", "panel.ply", "panel.stl"}) {
    std::filesystem::copy(DRAPE_TEST_DATA "/" + name, folder.path(name));
    ASSERT_EQ(cli("inspect --json " + name), 0) << err;
    EXPECT_NEAR(nlohmann::json::parse(out)["area"], 1.25, 1e-5) << name;
  }
}

TEST_F(Cli, OutlivesAFileThatCrashesItsReader) {
  folder.write("loop.dae", R"(<COLLADA version="1.4.1"><library_visual_scenes><visual_scene id="scene">
      <node id="loop"><instance_node url="#loop"/></node></visual_scene></library_visual_scenes>
      <scene><instance_visual_scene url="#scene"/></scene></COLLADA>)");
  EXPECT_EQ(cli("inspect loop.dae"), 1);
  EXPECT_TRUE(mentions(err, {"loop.dae"}));
}

}  // namespace
}  // namespace drape
