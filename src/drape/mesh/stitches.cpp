#include "drape/mesh/stitches.hpp"

#include <algorithm>

#include "drape/mesh/adjacency.hpp"
#include "drape/mesh/repair.hpp"
#include "drape/mesh/survey.hpp"

namespace drape {
namespace {

// Of a stray line, in the longest edge at its ends.
constexpr double most_stray_length = 2;

}  // namespace

std::vector<Stitch> stitches_between(const Mesh& mesh, std::span<const int> first,
                                     std::span<const int> second) {
  // The finer side is stitched to the coarser, whose vertices are then drawn along by their edges.
  if (first.size() < second.size()) std::swap(first, second);
  const std::vector<double> own = shares_along(mesh.positions, first);
  const std::vector<double> other = shares_along(mesh.positions, second);
  std::vector<Stitch> stitches;
  for (int k = 0, edge = 0; k < count(first); ++k) {
    while (edge + 2 < count(second) && other[edge + 1] < own[k]) ++edge;
    const int end = std::min(edge + 1, count(second) - 1);
    const double span = other[end] - other[edge];
    stitches.push_back({first[k], second[edge], second[end],
                        span > 0 ? std::clamp((own[k] - other[edge]) / span, 0.0, 1.0) : 0});
  }
  return stitches;
}

void stitch_loose_edges(Mesh& mesh, std::span<const Link> lines) {
  if (lines.empty()) return;
  const std::vector<int> rim = rim_vertices(mesh);
  const VertexLists neighbours =
      neighbours_by(count(mesh.positions), edges_of(mesh.triangles, side_rings(mesh.triangles)));
  std::vector<Link> loose;
  std::vector<int> ends_at(mesh.positions.size(), 0);
  for (const Link& line : lines) {
    if (std::min(line.a, line.b) < 0 || std::max(line.a, line.b) >= count(mesh.positions)) continue;
    const int a = standing_for(mesh, line.a);
    const int b = standing_for(mesh, line.b);
    if (a == b || !std::ranges::binary_search(rim, a) || !std::ranges::binary_search(rim, b) ||
        std::ranges::count(neighbours[a], b) > 0)
      continue;
    loose.push_back({a, b});
    ++ends_at[a];
    ++ends_at[b];
  }
  const auto is_stray = [&](const Link& line) {
    double longest = 0;
    for (const int end : {line.a, line.b}) {
      for (const int other : neighbours[end]) {
        if (ends_at[other] > 0) return false;
        longest = std::max(longest, glm::distance(mesh.positions[end], mesh.positions[other]));
      }
    }
    return glm::distance(mesh.positions[line.a], mesh.positions[line.b]) <= most_stray_length * longest;
  };
  note_repair(mesh, "Left {} unsewn.", static_cast<int>(std::erase_if(loose, is_stray)), "stray edge",
              "stray edges");
  for (const Link& line : loose) mesh.stitches.push_back({line.a, line.b, line.b});
}

std::vector<Stitch> effective_stitches(const Mesh& mesh, std::span<const Stitch> stitches) {
  if (stitches.empty()) return {};
  const std::vector<int> used = used_vertices(mesh);
  const auto is_used = [&](int vertex) { return std::ranges::binary_search(used, vertex); };
  std::vector<Stitch> effective;
  for (const Stitch& given : stitches) {
    Stitch stitch{standing_for(mesh, given.vertex), standing_for(mesh, given.from),
                  standing_for(mesh, given.to), given.along};
    if (stitch.along >= 1) stitch.from = stitch.to;
    if (stitch.along <= 0 || stitch.from == stitch.to) stitch = {stitch.vertex, stitch.from, stitch.from};
    if (stitch.vertex != stitch.from && stitch.vertex != stitch.to && is_used(stitch.vertex) &&
        is_used(stitch.from) && is_used(stitch.to))
      effective.push_back(stitch);
  }
  return effective;
}

}  // namespace drape
