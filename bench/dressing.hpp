#pragma once

#include <string>

namespace drape::bench {

// Sews a pattern on a still figure at each spacing, on two threads, and prints how long that takes to settle.
// Then it times the built-in garments as they walk. With no files, it is the built-in T-shirt in cotton on
// the mannequin.
void run_dressing(const std::string& pattern, const std::string& figure);

}  // namespace drape::bench
