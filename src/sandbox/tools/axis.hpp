#pragma once

#include <vector>

namespace drape::sandbox {

// An axis of a plot, with round ticks.
struct Axis {
  double least = 0;  // as logarithms on a logarithmic axis
  double most = 1;
  bool logarithmic = false;
  std::vector<double> ticks;

  // From 0 at one end to 1 at the other.
  double share(double value) const;
};

// About `ticks` ticks from `least` to `most`. With `widen`, it begins and ends at one.
Axis linear_axis(double least, double most, int ticks, bool widen);

// Whole decades, twelve at most.
Axis logarithmic_axis(double least, double most, int ticks);

}  // namespace drape::sandbox
