#pragma once

#include <cstddef>
#include <new>
#include <vector>

#include "drape/vector.hpp"

namespace drape {

using Vec3f = glm::vec3;

// What one 128-bit load fetches.
struct alignas(16) Quad {
  Vec3f xyz{0};
  float w = 0;
};

template <class T>
struct CacheLineAllocator {
  using value_type = T;
  CacheLineAllocator() = default;
  template <class U>
  explicit CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) {}
  T* allocate(std::size_t n) { return static_cast<T*>(::operator new (n * sizeof(T), std::align_val_t{64})); }
  void deallocate(T* memory, std::size_t /*n*/) { ::operator delete (memory, std::align_val_t{64}); }
  bool operator==(const CacheLineAllocator&) const = default;
};

using Quads = std::vector<Quad, CacheLineAllocator<Quad>>;

// The particles while a frame runs. Between frames the state is in double, in each BodyState.
//
// A float cannot add g h^2 to a position of a metre, so the solver never does: a position is a fixed anchor
// plus a small offset, and only offsets change. The anchors catch up every few substeps.
struct Particles {
  // A stretch of particles of one body. Its length is a multiple of 4; the spare ones have no vertex.
  struct Run {
    int body = 0;
    int begin = 0;
    int end = 0;
  };

  Quads anchors;
  Quads offsets;    // w is the inverse mass, 0 for pinned and spare particles
  Quads predicted;  // the offsets before this substep's constraints moved them
  Quads strides;    // the predicted velocity times the substep; gravity adds up here, free of the offsets'
                    // rounding
  std::vector<int> vertices;  // in the run's body, or -1
  std::vector<Run> runs;
  std::vector<std::vector<int>> of_vertex;  // [body][vertex], or -1 for a loose or welded one

  Vec3 position(int i) const { return Vec3(anchors[i].xyz) + Vec3(offsets[i].xyz); }
  float inverse_mass(int i) const { return offsets[i].w; }

  // How far it has come in this substep, which is also its velocity times the substep.
  Vec3f travel(int i) const { return strides[i].xyz + (offsets[i].xyz - predicted[i].xyz); }

  void move(int i, const Vec3& by) { offsets[i].xyz += Vec3f(by); }
  void move_to(int i, const Vec3& place) { offsets[i].xyz = Vec3f(place - Vec3(anchors[i].xyz)); }

  // Adds a run of at least this many spare particles, and returns the first.
  int add_run(int body, int least) {
    const int begin = count(vertices);
    const int end = begin + (least + 3) / 4 * 4;
    vertices.resize(end, -1);
    for (Quads* quads : {&anchors, &offsets, &predicted, &strides}) quads->resize(end);
    runs.push_back({body, begin, end});
    return begin;
  }
};

}  // namespace drape
