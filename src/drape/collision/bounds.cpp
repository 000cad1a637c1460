#include "drape/collision/bounds.hpp"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "drape/collision/bounds.cpp"
#include <hwy/foreach_target.h>

#include "drape/collision/bounds-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace drape::HWY_NAMESPACE {

// Works on one quad at a time.
using QuadTag = hn::CappedTag<float, 4>;
inline constexpr int quad_lanes = static_cast<int>(hn::MaxLanes(QuadTag{}));

struct QuadRange {
  hn::Vec<QuadTag> low, high;
};

HWY_INLINE QuadRange empty_range() { return {hn::Set(QuadTag{}, HUGE_VALF), hn::Set(QuadTag{}, -HUGE_VALF)}; }

HWY_INLINE void widen(QuadRange& range, hn::Vec<QuadTag> value) {
  range = {hn::Min(range.low, value), hn::Max(range.high, value)};
}

HWY_INLINE hn::Vec<QuadTag> load_quad(const Quads& quads, Slot slot) {
  return hn::Load(QuadTag{}, reinterpret_cast<const float*>(quads.data()) + slot);
}

HWY_INLINE void store_range(const QuadRange& range, Spread& spread, int component) {
  hn::Store(range.low, QuadTag{}, reinterpret_cast<float*>(&spread.low) + component);
  hn::Store(range.high, QuadTag{}, reinterpret_cast<float*>(&spread.high) + component);
}

HWY_INLINE void bound_normals(const Patch& patch, const Paths& paths, PatchBounds& bounds) {
  V3<Floats> normals[batch_size / lanes];
  V3<Floats> sum{0.0F, 0.0F, 0.0F};
  for (int lane = 0; lane < batch_size; lane += lanes) {
    V3<Floats> corners[3];
    for (int k = 0; k < 3; ++k) corners[k] = gather(paths.to.data(), &patch.corner_slots[k].lane[lane]).xyz;
    const V3<Floats> area = cross(corners[1] - corners[0], corners[2] - corners[0]);
    normals[lane / lanes] = (1.0F / safe_length(area)) * area;
    sum = sum + normals[lane / lanes];
  }
  sum = {hn::SumOfLanes(Tag{}, sum.x.raw), hn::SumOfLanes(Tag{}, sum.y.raw),
         hn::SumOfLanes(Tag{}, sum.z.raw)};
  const V3<Floats> facing = (1.0F / safe_length(sum)) * sum;
  Floats furthest = 0.0F;
  for (const V3<Floats>& normal : normals) furthest = max(furthest, dot(normal - facing, normal - facing));
  bounds.facing = {hn::GetLane(facing.x.raw), hn::GetLane(facing.y.raw), hn::GetLane(facing.z.raw)};
  bounds.bend = hn::GetLane(hn::Sqrt(hn::MaxOfLanes(Tag{}, furthest.raw)));
}

bool bound_patch_of(const Patch& patch, const Paths& paths, bool with_normals, bool always,
                    PatchBounds& bounds) {
  const auto* slots = reinterpret_cast<const Slot*>(patch.point_slots.data());
  for (int c = 0; c < 4; c += quad_lanes) {
    QuadRange shift = empty_range();
    for (int i = 0; i < patch.points; ++i) widen(shift, load_quad(paths.shift, slots[i] + c));
    store_range(shift, bounds.shift, c);
  }
  const bool moved = bounds.shift.low.xyz != Vec3f(0) || bounds.shift.high.xyz != Vec3f(0);
  if (!moved && !always) return false;

  Spread ends[2];
  for (int c = 0; c < 4; c += quad_lanes) {
    QuadRange from = empty_range();
    QuadRange to = from;
    QuadRange travel = from;
    for (int i = 0; i < patch.points; ++i) {
      const auto start = load_quad(paths.from, slots[i] + c);
      const auto end = load_quad(paths.to, slots[i] + c);
      widen(from, start);
      widen(to, end);
      widen(travel, hn::Sub(end, start));
    }
    store_range(from, ends[0], c);
    store_range(to, ends[1], c);
    store_range(travel, bounds.travel, c);
  }
  const float radius = ends[1].high.w;
  for (int k = 0; k < 6; ++k) {
    bounds.box.low[k] = ends[k / 3].low.xyz[k % 3] - radius;
    bounds.box.high[k] = ends[k / 3].high.xyz[k % 3] + radius;
  }
  if (with_normals && patch.triangles > 0) bound_normals(patch, paths, bounds);
  return moved;
}

HWY_INLINE void bound_batch(const Lanes<Slot>* corners, int size, const Paths& paths, SweptBoxes& boxes) {
  const Floats radius = paths.to[corners[0].lane[0] / 4].w;
  const V3<Floats> pad{radius, radius, radius};
  for (int lane = 0; lane < batch_size; lane += lanes) {
    for (int end = 0; end < 2; ++end) {
      const Quad* points = end == 0 ? paths.from.data() : paths.to.data();
      V3<Floats> low = gather(points, &corners[0].lane[lane]).xyz;
      V3<Floats> high = low;
      for (int k = 1; k < size; ++k) {
        const V3<Floats> p = gather(points, &corners[k].lane[lane]).xyz;
        low = {min(low.x, p.x), min(low.y, p.y), min(low.z, p.z)};
        high = {max(high.x, p.x), max(high.y, p.y), max(high.z, p.z)};
      }
      store_v3(low - pad, &boxes.low[3 * end], lane);
      store_v3(high + pad, &boxes.high[3 * end], lane);
    }
  }
}

void bound_parts_of(const Patch& patch, const Paths& paths, PartBounds& bounds) {
  for (int i = 0; i * batch_size < patch.own_points; ++i)
    bound_batch(&patch.point_slots[i], 1, paths, bounds.points[i]);
  for (int i = 0; i * batch_size < patch.edges; ++i)
    bound_batch(patch.end_slots[i].data(), 2, paths, bounds.edges[i]);
  if (patch.triangles > 0) bound_batch(patch.corner_slots.data(), 3, paths, bounds.triangles);
}

std::uint32_t overlaps_of_one(const SweptBox& box, float reach, const SweptBoxes& boxes, int size) {
  return overlap_bits(box, reach, boxes) & first_bits(size);
}

void overlaps_of_many(const SweptBoxes& queries, std::uint32_t wanted, float reach, const SweptBoxes& boxes,
                      int size, std::array<std::uint32_t, batch_size>& results) {
  for (; wanted != 0; wanted &= wanted - 1) {
    const int query = std::countr_zero(wanted);
    results[query] = overlap_bits(queries, query, reach, boxes) & first_bits(size);
  }
}

float lowest_of_run(const Particles& particles, const Particles::Run& run, const Vec3f& normal) {
  // The lowest corner of the box round them; spare particles lie at the origin and have no inverse mass.
  Spread box;
  for (int c = 0; c < 4; c += quad_lanes) {
    QuadRange range = empty_range();
    for (int i = run.begin; i < run.end; ++i) {
      if (particles.inverse_mass(i) == 0) continue;
      widen(range, hn::Add(load_quad(particles.anchors, 4 * i + c), load_quad(particles.offsets, 4 * i + c)));
    }
    store_range(range, box, c);
  }
  if (box.low.xyz.x > box.high.xyz.x) return HUGE_VALF;
  float lowest = 0;
  for (int k = 0; k < 3; ++k) lowest += std::min(normal[k] * box.low.xyz[k], normal[k] * box.high.xyz[k]);
  return lowest;
}

}  // namespace drape::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace drape {

HWY_EXPORT(bound_patch_of);
HWY_EXPORT(bound_parts_of);
HWY_EXPORT(overlaps_of_one);
HWY_EXPORT(overlaps_of_many);
HWY_EXPORT(lowest_of_run);

bool bound_patch(const Patch& patch, const Paths& paths, bool with_normals, bool always,
                 PatchBounds& bounds) {
  return HWY_DYNAMIC_DISPATCH(bound_patch_of)(patch, paths, with_normals, always, bounds);
}

void bound_parts(const Patch& patch, const Paths& paths, PartBounds& bounds) {
  HWY_DYNAMIC_DISPATCH(bound_parts_of)(patch, paths, bounds);
}

std::uint32_t overlaps(const SweptBox& box, float reach, const SweptBoxes& boxes, int size) {
  return HWY_DYNAMIC_DISPATCH(overlaps_of_one)(box, reach, boxes, size);
}

void overlaps(const SweptBoxes& queries, std::uint32_t wanted, float reach, const SweptBoxes& boxes, int size,
              std::array<std::uint32_t, batch_size>& results) {
  HWY_DYNAMIC_DISPATCH(overlaps_of_many)(queries, wanted, reach, boxes, size, results);
}

float lowest_along(const Particles& particles, const Particles::Run& run, const Vec3f& normal) {
  return HWY_DYNAMIC_DISPATCH(lowest_of_run)(particles, run, normal);
}

}  // namespace drape
#endif
