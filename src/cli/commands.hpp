#pragma once

// A function for each command, in a file of its name. Each throws Error on bad input or a failed run.

#include <string>
#include <vector>

#include "cli/scene_options.hpp"
#include "drape/io/export.hpp"

namespace drape::cli {

struct RunOptions {
  SceneOptions scene;
  int frames = 120;
  std::vector<std::string> exports;
  ExportOptions exporting;
  std::string state;
  int every = 0;
};
void run(const RunOptions& options);

struct InspectOptions {
  std::string mesh;
  bool json = false;
};
void inspect(const InspectOptions& options);

struct CompareOptions {
  SceneOptions scene;
  int frames = 60;
  std::vector<std::string> methods{"pbd", "xpbd"};
  std::vector<double> time_steps;  // by default the scene's
  std::vector<int> substeps{1, 5, 20};
  std::vector<int> iterations{1, 5, 20};
  std::string reference = "auto";
  int reference_substeps = 0;  // by default enough for a step 4 times finer than any trial's
  double within = 0.01;
  std::string csv = "compare.csv";
  std::string svg = "compare.svg";
};
void compare(const CompareOptions& options);

void scenes();

}  // namespace drape::cli
