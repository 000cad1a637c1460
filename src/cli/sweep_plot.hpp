#pragma once

#include <span>
#include <string>

#include "drape/measure/sweep.hpp"

namespace drape::cli {

// An SVG of error against cost on logarithmic axes, with a line through each run of iteration counts, and the
// cheapest trial within the error ringed.
std::string sweep_plot(std::span<const Trial> trials, const std::string& title, const std::string& caption,
                       double within);

}  // namespace drape::cli
