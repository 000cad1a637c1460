#include "sandbox/render/finishes.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

namespace drape::sandbox {
namespace {

// Every pattern repeats in a power of two of texels, so some mipmap averages it away exactly.
constexpr int threads = 128;  // across the tile
constexpr int texels = 8 * threads;

// Lengths below are in threads.
struct Texel {
  double height = 0;
  double tone = 0;
};

int whole(double x) { return static_cast<int>(x + threads) - threads; }

// From -1 to 1, and the same a tile further on.
double scatter(int i, int j, unsigned seed) {
  unsigned bits = (i & (threads - 1)) * 0x9E3779B1U + (j & (threads - 1)) * 0x85EBCA77U + seed * 0xC2B2AE3DU;
  bits = (bits ^ (bits >> 15)) * 0x2C1B3C6DU;
  bits = (bits ^ (bits >> 12)) * 0x297A2D39U;
  return (bits >> 8) / double{1 << 23} - 1;
}

// Yarn is never even, and its slubs are what shows of a weave from further than its threads do.
double slubs(int thread, double along, unsigned seed) {
  constexpr int length = 8;
  const double place = along / length + scatter(thread, 0, seed + 1);
  const int knot = whole(place);
  return glm::mix(scatter(thread, knot * length, seed), scatter(thread, (knot + 1) * length, seed),
                  place - knot);
}

double round_section(double across) { return 1 - across * across; }

// warp_is_up(i, j) says which thread is on top where warp i crosses weft j.
template <class Pattern>
Texel woven(double x, double y, double unevenness, double paler_weft, const Pattern& warp_is_up) {
  const int i = whole(x);
  const int j = whole(y);
  const auto lift = [](double place, const auto& is_up) {
    const int before = whole(place - 0.5);
    const double share = glm::smoothstep(0.0, 1.0, place - 0.5 - before);
    return glm::mix(is_up(before + threads) ? 1.0 : 0.0, is_up(before + threads + 1) ? 1.0 : 0.0, share);
  };
  const double warp = lift(y, [&](int row) { return warp_is_up(i, row); }) + round_section(2 * (x - i) - 1);
  const double weft =
      lift(x, [&](int column) { return !warp_is_up(column, j); }) + round_section(2 * (y - j) - 1);
  const double height = 0.25 * std::max(warp, weft);
  return {height, 0.7 * height +
                      (warp > weft ? unevenness * slubs(i, y, 1) : paler_weft + unevenness * slubs(j, x, 3))};
}

// Jersey's face: columns of Vs, two threads wide, whose legs tuck under the V above.
Texel knitted(double x, double y) {
  const int leg = whole(x);
  const double outward = leg % 2 == 0 ? leg + 1 - x : x - leg;
  const double slanted = y / 2 - 0.9 * outward;
  const int course = whole(slanted);
  const double stitch = round_section(2 * outward - 1) * round_section(2 * (slanted - course) - 1);
  const double height = 0.3 * stitch + 0.3 * round_section(outward);
  return {height, 0.9 * height + 0.09 * slubs(2 * course, x, 5) + 0.08 * scatter(leg, 2 * course, 7)};
}

// Pebbles with creases between them, where the two nearest of scattered points are as near.
Texel pebbled(double x, double y) {
  constexpr int size = 2;
  double nearest = 9;
  double second = 9;
  for (int i = whole(x / size) - 1; i <= whole(x / size) + 1; ++i) {
    for (int j = whole(y / size) - 1; j <= whole(y / size) + 1; ++j) {
      const Vec2 point =
          Vec2(i, j) + 0.5 + 0.42 * Vec2(scatter(i * size, j * size, 8), scatter(i * size, j * size, 9));
      const double distance = glm::distance(point, Vec2(x, y) / double{size});
      second = std::min(second, std::max(nearest, distance));
      nearest = std::min(nearest, distance);
    }
  }
  const double height = 0.13 * glm::smoothstep(0.0, 0.45, second - nearest);
  return {height, 1.3 * height};
}

Texel texel_of(Finish finish, double x, double y) {
  if (finish == Finish::knit) return knitted(x, y);
  if (finish == Finish::leather) return pebbled(x, y);
  if (finish == Finish::twill)
    return woven(x, y, 0.26, 0.5, [](int i, int j) { return (j + 3 * i) % 4 != 0; });
  if (finish == Finish::plain) return woven(x, y, 0.2, 0, [](int i, int j) { return (i + j) % 2 == 0; });
  // Satin's long floats lie nearly flat.
  const Texel satin = woven(x, y, 0.1, 0, [](int i, int j) { return (j + 3 * i) % 8 != 0; });
  return {0.3 * satin.height, 0.5 * satin.tone};
}

}  // namespace

// Threads are two or three times their true size, so that they show from arm's length on a screen.
FinishLook look_of(Finish finish) {
  switch (finish) {
    case Finish::plain:
      return {threads * 1.4e-3, {0.04, 0.6, 0.6, 0.4}};
    case Finish::twill:
      return {threads * 0.9e-3, {0.05, 0.7, 0.45, 0.3}};
    case Finish::satin:
      return {threads * 0.5e-3, {0.85, 0.42, 0.2, 0.25}};
    case Finish::knit:
      return {threads * 1.5e-3, {0.01, 0.7, 0.7, 0.7}};
    case Finish::leather:
      return {threads * 1.1e-3, {0.36, 0.28, 0.28, 0.15}};
    case Finish::check:
      return {0, {0.03, 0.5, 0.5, 0.3}};
    default:
      return {0, {0.11, 0.24, 0.24, 0.05}};
  }
}

Image weave_tile(Finish finish) {
  constexpr double step = 1.0 * threads / texels;
  std::vector<Texel> field;
  field.reserve(texels * texels);
  double mean_tone = 0;
  for (int row = 0; row < texels; ++row) {
    for (int column = 0; column < texels; ++column) {
      field.push_back(texel_of(finish, (column + 0.5) * step, (row + 0.5) * step));
      mean_tone += field.back().tone / (texels * texels);
    }
  }
  const auto at = [&](int column, int row) {
    return field[(row & (texels - 1)) * texels + (column & (texels - 1))];
  };
  Image image{texels, texels};
  image.pixels.reserve(3 * field.size());
  for (int row = 0; row < texels; ++row) {
    for (int column = 0; column < texels; ++column) {
      for (const double value : {(at(column + 1, row).height - at(column - 1, row).height) / (4 * step),
                                 (at(column, row + 1).height - at(column, row - 1).height) / (4 * step),
                                 at(column, row).tone - mean_tone}) {
        image.pixels.push_back(static_cast<std::uint8_t>(std::clamp(128 + 127.5 * value, 0.0, 255.0)));
      }
    }
  }
  return image;
}

}  // namespace drape::sandbox
