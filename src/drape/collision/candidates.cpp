#include "drape/collision/candidates.hpp"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "drape/collision/candidates.cpp"
#include <hwy/foreach_target.h>

#include "drape/collision/bounds-inl.hpp"
#include "drape/collision/closest-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace drape::HWY_NAMESPACE {

// Only a scene that has blown up has this many for one patch.
inline constexpr int most_pairs = 1 << 16;

// m. A pair that starts nearer than this has no sides: it is a torn seam, or was made intersecting.
inline constexpr float least_skin = 1e-5F;

HWY_INLINE void append(PairList& list, Slot a, Slot b, Slot c, Slot d, float skin) {
  const auto index = static_cast<unsigned>(list.size++);
  PairList::Batch& batch = list.batches[index / batch_size];
  const unsigned lane = index % batch_size;
  batch.slots[0].lane[lane] = a;
  batch.slots[1].lane[lane] = b;
  batch.slots[2].lane[lane] = c;
  batch.slots[3].lane[lane] = d;
  batch.skin.lane[lane] = skin;
}

// Lanes past the end keep old slots, which are harmless to read.
HWY_INLINE void make_room(PairList& list, int more) {
  const int needed = (list.size + more) / batch_size + 1;
  if (count(list.batches) < needed) list.batches.resize(2 * needed);
}

HWY_INLINE std::uint32_t equal_bits(const Lanes<Slot>& slots, Slot slot) {
  const hn::Rebind<Slot, Tag> tag;
  std::uint32_t bits = 0;
  for (int lane = 0; lane < batch_size; lane += lanes) {
    bits |= bits_of(tag, hn::Eq(hn::Load(tag, &slots.lane[lane]), hn::Set(tag, slot))) << lane;
  }
  return bits;
}

HWY_INLINE void add_points_and_triangles(PairList& list, const PatchView& a, const PatchView& b, float reach,
                                         float skin) {
  if (b.patch->triangles == 0) return;
  const auto& corners = b.patch->corner_slots;
  for (int batch = 0; batch * batch_size < a.patch->own_points; ++batch) {
    const SweptBoxes& boxes = a.parts->points[batch];
    std::uint32_t near =
        overlap_bits(b.bounds->box, reach, boxes) & first_bits(a.patch->own_points - batch * batch_size);
    make_room(list, batch_size * std::popcount(near));
    for (; near != 0; near &= near - 1) {
      const int i = std::countr_zero(near);
      const Slot point = a.patch->point_slots[batch].lane[i];
      std::uint32_t hits = overlap_bits(boxes, i, reach, b.parts->triangles) & first_bits(b.patch->triangles);
      hits &=
          ~(equal_bits(corners[0], point) | equal_bits(corners[1], point) | equal_bits(corners[2], point));
      for (; hits != 0; hits &= hits - 1) {
        const int j = std::countr_zero(hits);
        append(list, point, corners[0].lane[j], corners[1].lane[j], corners[2].lane[j], skin);
      }
    }
  }
}

HWY_INLINE void add_edges(PairList& list, const PatchView& a, const PatchView& b, float reach, float skin) {
  // A lone point meets triangles as a point; it stands as an edge only against other edges.
  if ((a.patch->points == 1 && b.patch->triangles > 0) || (b.patch->points == 1 && a.patch->triangles > 0))
    return;
  for (int batch = 0; batch * batch_size < a.patch->edges; ++batch) {
    const SweptBoxes& boxes = a.parts->edges[batch];
    std::uint32_t near =
        overlap_bits(b.bounds->box, reach, boxes) & first_bits(a.patch->edges - batch * batch_size);
    make_room(list, b.patch->edges * std::popcount(near));
    for (; near != 0; near &= near - 1) {
      const int i = std::countr_zero(near);
      const Slot start = a.patch->end_slots[batch][0].lane[i];
      const Slot end = a.patch->end_slots[batch][1].lane[i];
      const int others = a.patch == b.patch ? batch * batch_size + i : b.patch->edges;
      for (int other = 0; other * batch_size < others; ++other) {
        const auto& [starts, ends] = b.patch->end_slots[other];
        std::uint32_t hits =
            overlap_bits(boxes, i, reach, b.parts->edges[other]) & first_bits(others - other * batch_size);
        hits &= ~(equal_bits(starts, start) | equal_bits(starts, end) | equal_bits(ends, start) |
                  equal_bits(ends, end));
        for (; hits != 0; hits &= hits - 1) {
          const int j = std::countr_zero(hits);
          append(list, start, end, starts.lane[j], ends.lane[j], skin);
        }
      }
    }
  }
}

struct Measured {
  Closest<Floats> end;
  Floats distance;  // between the surfaces, at the end
  Floats clear;     // at least this all the way
  Floats radius;
};

template <bool edges>
HWY_INLINE Measured measure(const PairList::Batch& batch, int lane, const Search& search) {
  V3<Floats> to[4];
  Floats radius = 0.0F;
  HWY_UNROLL(4)
  for (int i = 0; i < 4; ++i) {
    const QuadLanes point = gather(search.paths->to.data(), &batch.slots[i].lane[lane]);
    to[i] = point.xyz;
    if (i == 0 || i == 3) radius = radius + point.w;
  }
  const Closest<Floats> end = closest<edges>(to);
  const Floats distance = sqrt(end.squared);
  Floats clear = distance - search.relative_travel;
  if (search.fast) {
    // A plane that parts the pair at both ends of its way parts it in between.
    Floats heights[4];
    HWY_UNROLL(4)
    for (int i = 0; i < 4; ++i) {
      heights[i] = dot(gather(search.paths->from.data(), &batch.slots[i].lane[lane]).xyz - to[0], end.gap);
    }
    const Floats parted = edges ? min(heights[0], heights[1]) - max(heights[2], heights[3])
                                : heights[0] - max(heights[1], max(heights[2], heights[3]));
    clear = max(clear, min(distance, parted / (distance + 1e-20F)));
  }
  return {end, distance - radius, clear - radius, radius};
}

// The lanes of the vector that starts at `first` which lie in [begin, end).
HWY_INLINE std::uint32_t lanes_within(int first, int begin, int end) {
  return first_bits(std::min(end - first, lanes)) & ~first_bits(std::max(begin - first, 0));
}

// Keeps those from `begin` on that come within their skin and the margin. With `at_rest`, first fits their
// skins to their distances at rest.
template <bool edges, bool at_rest>
void sift(PairList& list, int begin, const Search& search, float rest_share, float margin) {
  const int end = list.size;
  list.size = begin;
  for (int first = begin / lanes * lanes; first < end; first += lanes) {
    PairList::Batch& batch = list.batches[first / batch_size];
    const int lane = first % batch_size;
    Floats skin = load(&batch.skin.lane[lane]);
    Lanes<float> skins;
    std::uint32_t keep = lanes_within(first, begin, end);
    if constexpr (at_rest) {
      V3<Floats> rest[4];
      HWY_UNROLL(4)
      for (int i = 0; i < 4; ++i) rest[i] = gather(search.rest->data(), &batch.slots[i].lane[lane]).xyz;
      skin = min(skin, rest_share * sqrt(closest<edges>(rest).squared));
      keep &= bits_of(Tag{}, skin > least_skin);
    }
    store(skin, skins.lane.data());
    keep &= bits_of(Tag{}, measure<edges>(batch, lane, search).clear < skin + margin);
    for (; keep != 0; keep &= keep - 1) {
      const int i = std::countr_zero(keep);
      append(list, batch.slots[0].lane[lane + i], batch.slots[1].lane[lane + i],
             batch.slots[2].lane[lane + i], batch.slots[3].lane[lane + i], skins.lane[i]);
    }
  }
}

template <bool edges>
HWY_INLINE void sift_new(PairList& list, int begin, const Search& search, float rest_share, float margin) {
  if (list.size > begin) sift<edges, false>(list, begin, search, rest_share, margin);
  if (list.size > begin && rest_share > 0) sift<edges, true>(list, begin, search, rest_share, margin);
}

void add_candidates_of(Candidates& list, const Search& search, const PatchView& a, const PatchView& b,
                       float skin, float rest_share, float margin) {
  const int points_before = list.points_and_triangles.size;
  const int edges_before = list.edges.size;
  if (points_before + edges_before > most_pairs) return;
  add_points_and_triangles(list.points_and_triangles, a, b, skin + margin, skin);
  if (a.patch != b.patch) add_points_and_triangles(list.points_and_triangles, b, a, skin + margin, skin);
  add_edges(list.edges, a, b, skin + margin, skin);
  sift_new<false>(list.points_and_triangles, points_before, search, rest_share, margin);
  sift_new<true>(list.edges, edges_before, search, rest_share, margin);
}

template <bool edges>
float find_touches_in(const PairList& list, const Search& search, float slop, std::vector<Touch>& touches) {
  Floats least = HUGE_VALF;
  for (int first = 0; first < list.size; first += lanes) {
    const PairList::Batch& batch = list.batches[first / batch_size];
    const int lane = first % batch_size;
    const Mask real = hn::FirstN(Tag{}, list.size - first);
    const Measured pair = measure<edges>(batch, lane, search);
    const Floats skin = load(&batch.skin.lane[lane]);
    const Floats slack = select(real, pair.clear - last_resort * skin, HUGE_VALF);
    least = min(least, slack);
    const std::uint32_t doubtful = bits_of(Tag{}, slack < 0.0F);
    std::uint32_t found = doubtful;
    if (slop >= 0) found |= bits_of(Tag{}, both(real, pair.distance < skin + slop));
    if (found == 0) continue;

    Lanes<float> values[5];
    store(pair.end.u, values[0].lane.data());
    store(pair.end.v, values[1].lane.data());
    store_v3(pair.end.gap, &values[2], 0);
    for (; found != 0; found &= found - 1) {
      const int i = std::countr_zero(found);
      Touch& touch = touches.emplace_back();
      for (int k = 0; k < 4; ++k) touch.points[k] = static_cast<int>(batch.slots[k].lane[lane + i] / 4);
      touch.edges = edges;
      touch.doubtful = (doubtful >> i & 1) != 0;
      touch.skin = batch.skin.lane[lane + i];
      touch.u = values[0].lane[i];
      touch.v = values[1].lane[i];
      touch.gap = {values[2].lane[i], values[3].lane[i], values[4].lane[i]};
    }
  }
  return hn::GetLane(hn::MinOfLanes(Tag{}, least.raw));
}

float find_touches_of(const Candidates& list, const Search& search, float slop, std::vector<Touch>& touches) {
  const float slack = find_touches_in<false>(list.points_and_triangles, search, slop, touches);
  return std::min(slack, find_touches_in<true>(list.edges, search, slop, touches));
}

}  // namespace drape::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace drape {

HWY_EXPORT(add_candidates_of);
HWY_EXPORT(find_touches_of);

void add_candidates(Candidates& list, const Search& search, const PatchView& a, const PatchView& b,
                    float skin, float rest_share, float margin) {
  HWY_DYNAMIC_DISPATCH(add_candidates_of)(list, search, a, b, skin, rest_share, margin);
}

float find_touches(const Candidates& list, const Search& search, float slop, std::vector<Touch>& touches) {
  return HWY_DYNAMIC_DISPATCH(find_touches_of)(list, search, slop, touches);
}

}  // namespace drape
#endif
