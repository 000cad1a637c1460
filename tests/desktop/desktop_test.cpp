// The window through the X server's mouse, keyboard and screen alone, so that it may be a Windows program
// under Wine.

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <functional>
#include <memory>
#include <thread>

#include "support/files.hpp"
// After GoogleTest, some of whose names are macros here.
#include <X11/Xlib.h>
#include <X11/Xutil.h>

namespace drape {
namespace {

using namespace std::chrono_literals;

constexpr const char* scene_name = "été 布/scène.json";
constexpr const char* red_sheet = R"({
  "solver": {"substeps": 10},
  "bodies": [{"mesh": {"grid": {"size": [1, 1], "vertices": [9, 9]}}, "rotate": [90, 0, 0], "translate": [0, 1, 0],
              "damping": {"air": 5}, "pins": "first_corners", "velocity": [0, 0, 0.01], "colour": [1, 0, 0]}],
  "camera": {"target": [0, 1, 0], "distance": 4, "yaw": 0, "pitch": 0}
})";

// Round what is red on the screen.
struct Patch {
  int left = 1 << 16, top = 1 << 16, right = -1, bottom = -1;
  int pixels = 0;
};

bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + 120s;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(100ms);
  }
  return true;
}

void xdotool(const std::string& words) { ASSERT_EQ(std::system(("xdotool " + words).c_str()), 0); }

void move_to(int x, int y) { xdotool("mousemove " + std::to_string(x) + " " + std::to_string(y)); }

class Desktop : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_TRUE(display_);
    folder.write(scene_name, red_sheet);
    settings.write("drape/window.txt", "size 900 560\n");
    const std::string command = "cd '" + folder.path() + "' && XDG_CONFIG_HOME='" + settings.path() +
                                "' exec '" DRAPE_PROGRAM "' --threads 1 '" + scene_name + "'";
    program_ = fork();
    ASSERT_GE(program_, 0);
    if (program_ == 0) _exit(execlp("sh", "sh", "-c", command.c_str(), nullptr));
    ASSERT_TRUE(eventually([&] { return (sheet = find_red()).pixels > 10'000 || ended(); }));
    ASSERT_FALSE(ended()) << "with status " << status;
    sheet = find_red();  // the first look may have caught half a frame
    move_to((sheet.left + sheet.right) / 2, (sheet.top + sheet.bottom) / 2);
    xdotool("search --onlyvisible --name Drape windowfocus --sync");  // there is no window manager to do it
  }

  void TearDown() override {
    xdotool("mouseup 1");
    if (ended()) return;
    kill(program_, SIGKILL);
    waitpid(program_, nullptr, 0);
    EXPECT_TRUE(eventually([&] { return find_red().pixels == 0; }));
  }

  bool ended() {
    if (program_ > 0 && waitpid(program_, &status, WNOHANG) == program_) program_ = 0;
    return program_ <= 0;
  }

  Patch find_red() const {
    Screen* screen = XDefaultScreenOfDisplay(display_.get());
    XImage* image = XGetImage(display_.get(), XRootWindowOfScreen(screen), 0, 0, XWidthOfScreen(screen),
                              XHeightOfScreen(screen), XAllPlanes(), ZPixmap);
    Patch patch;
    for (int y = 0; y < image->height; ++y) {
      for (int x = 0; x < image->width; ++x) {
        const unsigned long colour = XGetPixel(image, x, y);
        if ((colour >> 16 & 255) <= 20 + 3 * std::max(colour >> 8 & 255, colour & 255)) continue;
        patch = {std::min(patch.left, x), std::min(patch.top, y), std::max(patch.right, x), y,
                 patch.pixels + 1};
      }
    }
    XDestroyImage(image);
    return patch;
  }

  TemporaryFolder folder;
  TemporaryFolder settings;
  Patch sheet;  // as it hangs at the start
  int status = -1;

 private:
  std::unique_ptr<Display, int (*)(Display*)> display_{XOpenDisplay(nullptr), XCloseDisplay};
  pid_t program_ = 0;
};

// It falls back afterwards, so it was not the camera that moved.
TEST_F(Desktop, TheMouseLiftsTheHemAboveThePins) {
  const int middle = (sheet.left + sheet.right) / 2;
  const int height = sheet.bottom - sheet.top;
  move_to(middle, sheet.bottom - height / 8);
  xdotool("mousedown 1");
  move_to(middle + 10, sheet.top - height / 3);
  EXPECT_TRUE(eventually([&] {
    const Patch lifted = find_red();
    return lifted.top < sheet.top - height / 4 && lifted.bottom < sheet.bottom - height / 4;
  }));
  xdotool("mouseup 1");
  EXPECT_TRUE(eventually([&] {
    const Patch fallen = find_red();
    return std::abs(fallen.top - sheet.top) + std::abs(fallen.bottom - sheet.bottom) < height / 10;
  }));
}

TEST_F(Desktop, SavesTheSceneAndRemembersIt) {
  std::filesystem::create_hard_link(folder.path(scene_name), folder.path("other name"));
  xdotool("key ctrl+s");
  ASSERT_TRUE(eventually([&] {
    xdotool("key Return");  // accepts the name that is offered, and then that the file is replaced
    return folder.read(scene_name) != red_sheet;
  }));
  EXPECT_TRUE(mentions(folder.read(scene_name), {"\"grid\""}));
  EXPECT_EQ(folder.read("other name"), red_sheet);  // so it was not written in place
  xdotool("key ctrl+q");
  ASSERT_TRUE(eventually([&] { return ended(); }));
  EXPECT_EQ(status, 0);
  EXPECT_TRUE(mentions(settings.read("drape/window.txt"), {"size 900 560\n", "été 布", "scène.json\n"}));
}

}  // namespace
}  // namespace drape
