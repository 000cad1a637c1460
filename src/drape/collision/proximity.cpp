#include "drape/collision/proximity.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <glm/common.hpp>

namespace drape {
namespace {

// A pair this share of the thickness beyond its skin is a contact already, as other contacts may close the
// gap.
constexpr float slop_share = 0.1F;

// Normals that all lie within this chord (80 degrees) of one direction belong to a height field.
constexpr float flat_chord = 1.29F;

// Within one body a pair keeps at most this share of its distance at rest, which lets an edge fold past
// square.
constexpr float own_rest_share = 0.6F;

// Only a scene that has blown up has this many for one patch.
constexpr int most_neighbours = 2048;

template <class Visit>
void for_each_bit(std::uint32_t bits, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1) visit(std::countr_zero(bits));
}

// No pair of the patch rests nearer than this, but at a tear.
float least_skin(const Surface& surface, const Patch& patch) {
  return std::min(surface.thickness / (surface.is_cloth() ? 2 : 4), 0.4F * patch.shortest_edge);
}

}  // namespace

void Proximity::begin_frame(const State& state, const Surfaces& surfaces) {
  // With colliders the action stays where it began; without, it may fall for ever.
  const BodyState& first = state.bodies[0];
  origin_ = glm::round(state.scene.colliders.empty() ? first.positions[0] : first.rest[0]);
  widest_reach_ = 0;
  for (const Surface& surface : surfaces.all)
    widest_reach_ = std::max(widest_reach_, (1 + slop_share) * surface.thickness);
  if (surfaces.surface_of.size() < paths_.to.size()) watches_.clear();
  for (Quads* quads : {&paths_.from, &paths_.to, &paths_.shift}) quads->resize(surfaces.surface_of.size());
  substeps_at_rest_.assign(surfaces.all.size(), 0);
  bounds_.resize(surfaces.patches.size());
  regions_.resize(surfaces.regions.size());
  region_boxes_.resize(surfaces.regions.size() / batch_size + 1);
  watches_.resize(surfaces.patches.size());
  for (Watch& watch : watches_) {
    watch.neighbours.clear();
    watch.list.points_and_triangles.size = watch.list.edges.size = 0;
  }
}

void Proximity::look(const State& state, const Movers& movers, const Surfaces& surfaces, Look look,
                     Team& team, const Report& report) {
  const std::vector<Particles::Run>& runs = state.particles.runs;
  team.for_each(count(runs),
                [&](int run) { follow_particles(state.particles, runs[run], surfaces.core_points, look); });
  follow_movers(movers, surfaces, look);
  team.for_each(count(regions_), [&](int region) { bound_region(surfaces, region, look); });
  team.for_each(count(regions_),
                [&](int region) { regions_[region].busy = find_neighbours(surfaces, region, look); });
  bound_stale_parts(surfaces, team);
  team.for_each(count(regions_), [&](int index) {
    const Region& region = surfaces.regions[index];
    std::vector<Touch>& touches = regions_[index].touches;
    for (int i = 0; regions_[index].busy && i < region.patches; ++i) {
      touches.clear();
      read(surfaces, region.first_patch + i, look, touches);
      if (!touches.empty()) report(index, touches);
    }
  });
}

void Proximity::follow_particles(const Particles& particles, const Particles::Run& run, int core_points,
                                 Look look) {
  // The origin is whole metres, so taking it from an anchor is exact.
  const Vec3f origin(origin_);
  Quad* from = paths_.from.data() + core_points;
  Quad* to = paths_.to.data() + core_points;
  Quad* shift = paths_.shift.data() + core_points;
  for (int i = run.begin; i < run.end; ++i) {
    const Vec3f now = (particles.anchors[i].xyz - origin) + particles.offsets[i].xyz;
    if (look == Look::for_contacts) to[i].xyz = from[i].xyz = now - particles.travel(i);
    shift[i].xyz = now - to[i].xyz;
    to[i] = {now, 0};
  }
}

void Proximity::follow_movers(const Movers& movers, const Surfaces& surfaces, Look look) {
  for (int index = 0; index < movers.size(); ++index) {
    const Surface& surface = surfaces.all[index];
    const Mover& mover = movers[index];
    // A collider that stands still is followed for one substep, which leaves it with no shift and no travel.
    if (look == Look::for_contacts) {
      const bool still = surface.is_collider() && mover.move == Vec3(0) && mover.turn == Vec3(0);
      substeps_at_rest_[index] = still ? substeps_at_rest_[index] + 1 : 0;
    }
    if (substeps_at_rest_[index] > 1) continue;
    const Pose end = mover.end();
    for (int i = 0; i < count(surface.core.points); ++i) {
      const int point = surface.first_point + i;
      const Vec3f now(end.to_world(surface.core.points[i]) - origin_);
      if (look == Look::for_contacts) {
        paths_.to[point].xyz = paths_.from[point].xyz =
            mover.start.to_world(surface.core.points[i]) - origin_;
      }
      paths_.shift[point].xyz = now - paths_.to[point].xyz;
      paths_.to[point] = {now, static_cast<float>(surface.core.radius)};
    }
  }
}

void Proximity::bound_region(const Surfaces& surfaces, int index, Look look) {
  const Region& region = surfaces.regions[index];
  RegionBounds& bounds = regions_[index];
  bounds.moved = false;
  if (substeps_at_rest_[region.surface] > 1) return;
  const bool always = look == Look::for_contacts;
  const bool with_normals = surfaces.all[region.surface].self_collision;
  for (int i = 0, patch = region.first_patch; i < region.patches; ++i, ++patch) {
    if (!bound_patch(surfaces.patches[patch], paths_, with_normals, always, bounds_[patch]) && !always)
      continue;
    bounds.patches.set(i, bounds_[patch].box);
    bounds.moved = true;
  }
  if (!bounds.moved) return;
  SweptBox whole = bounds_[region.first_patch].box;
  for (const PatchBounds& patch : std::span(bounds_).subspan(region.first_patch, region.patches)) {
    for (int k = 0; k < 6; ++k) {
      whole.low[k] = std::min(whole.low[k], patch.box.low[k]);
      whole.high[k] = std::max(whole.high[k], patch.box.high[k]);
    }
  }
  region_boxes_[index / batch_size].set(index % batch_size, whole);
}

// Returns whether any of the region's lists must be read.
bool Proximity::find_neighbours(const Surfaces& surfaces, int index, Look look) {
  const Region& region = surfaces.regions[index];
  const Surface& surface = surfaces.all[region.surface];
  if (surface.is_collider()) return false;
  const auto watches = std::span(watches_).subspan(region.first_patch, region.patches);
  const SweptBox box = region_boxes_[index / batch_size].get(index % batch_size);
  const auto for_each_near_region = [&](const auto& visit) {
    for (int batch = 0; batch * batch_size <= index; ++batch) {
      for_each_bit(overlaps(box, widest_reach_, region_boxes_[batch], index + 1 - batch * batch_size),
                   [&](int lane) {
                     const int other = batch * batch_size + lane;
                     const float skin = skin_between(surface, surfaces.all[surfaces.regions[other].surface]);
                     if (skin >= 0) visit(other, skin + slop_share * surface.thickness);
                   });
    }
  };
  bool disturbed =
      look == Look::for_contacts || std::ranges::any_of(watches, [](const Watch& w) { return w.slack < 0; });
  if (!disturbed)
    for_each_near_region(
        [&](int other, float) { disturbed |= regions_[other].moved || regions_[index].moved; });
  if (!disturbed) return false;

  for (Watch& watch : watches) watch.found.clear();
  for_each_near_region([&](int other, float reach) {
    const Region& theirs = surfaces.regions[other];
    const SweptBox their_box = region_boxes_[other / batch_size].get(other % batch_size);
    const std::uint32_t near = overlaps(their_box, reach, regions_[index].patches, region.patches);
    std::array<std::uint32_t, batch_size> hits;
    overlaps(regions_[index].patches, near, reach, regions_[other].patches, theirs.patches, hits);
    for_each_bit(near, [&](int i) {
      std::vector<int>& found = watches[i].found;
      for_each_bit(other == index ? hits[i] & ((2U << i) - 1) : hits[i], [&](int j) {
        if (count(found) < most_neighbours) found.push_back(theirs.first_patch + j);
      });
    });
  });
  bool busy = false;
  for (int i = 0; i < region.patches; ++i) busy |= review(surfaces, region.first_patch + i, look);
  return busy;
}

// The normal cone test of Volino and Magnenat-Thalmann 1994, over a patch and those that it is joined to.
bool Proximity::is_flat_around(const Surfaces& surfaces, int patch) const {
  return std::ranges::all_of(surfaces.patches[patch].adjacent, [&](int other) {
    const float room = flat_chord - bounds_[other].bend;
    const Vec3f turn = bounds_[other].facing - bounds_[patch].facing;
    return surfaces.patches[other].simple && room > 0 && glm::dot(turn, turn) < room * room;
  });
}

// Decides whether the patch's list still holds, and returns whether it must be read.
bool Proximity::review(const Surfaces& surfaces, int index, Look look) {
  const Patch& patch = surfaces.patches[index];
  Watch& watch = watches_[index];
  if (!patch.adjacent.empty() && is_flat_around(surfaces, index)) {
    std::erase_if(watch.found, [&](int other) {
      return std::ranges::find(patch.adjacent, other) != patch.adjacent.end();
    });
  }
  float shift = 0;
  float travel = 0;
  for (const int other : watch.found) {
    shift = std::max(shift, relative_motion_squared(bounds_[index].shift, bounds_[other].shift));
    travel = std::max(travel, relative_motion_squared(bounds_[index].travel, bounds_[other].travel));
  }
  watch.relative_travel = std::sqrt(travel);
  watch.margin_left -= std::sqrt(shift);
  watch.slack -= std::sqrt(shift);
  // A pair that is not listed may lose part of its skin before it could cross, but not before it needs a
  // contact.
  const float overdraft =
      look == Look::for_crossings ? 0.7F * least_skin(surfaces.all[patch.surface], patch) : 0;
  watch.stale = watch.margin_left < -overdraft || !std::ranges::includes(watch.neighbours, watch.found);
  watch.neighbours.swap(watch.found);
  if (watch.neighbours.empty()) {
    watch.stale = false;
    watch.slack = 0;
    return watch.unread = false;
  }
  return watch.unread = watch.stale || look == Look::for_contacts || watch.slack < 0;
}

void Proximity::bound_stale_parts(const Surfaces& surfaces, Team& team) {
  with_parts_.clear();
  const auto need = [&](int patch) {
    int& parts = watches_[patch].parts;
    if (parts >= 0 && parts < count(with_parts_) && with_parts_[parts] == patch) return;
    parts = count(with_parts_);
    with_parts_.push_back(patch);
  };
  for (int index = 0; index < count(regions_); ++index) {
    const Region& region = surfaces.regions[index];
    for (int patch = region.first_patch; regions_[index].busy && patch < region.first_patch + region.patches;
         ++patch) {
      if (!watches_[patch].stale) continue;
      need(patch);
      for (const int other : watches_[patch].neighbours) need(other);
    }
  }
  if (parts_.size() < with_parts_.size()) parts_.resize(std::min(2 * with_parts_.size(), watches_.size()));
  team.for_each((count(with_parts_) + batch_size - 1) / batch_size, [&](int batch) {
    for (int i = batch * batch_size; i < std::min((batch + 1) * batch_size, count(with_parts_)); ++i) {
      bound_parts(surfaces.patches[with_parts_[i]], paths_, parts_[i]);
    }
  });
}

void Proximity::read(const Surfaces& surfaces, int index, Look look, std::vector<Touch>& touches) {
  Watch& watch = watches_[index];
  if (!watch.unread) return;
  const Patch& patch = surfaces.patches[index];
  const Surface& surface = surfaces.all[patch.surface];
  const float slop = slop_share * surface.thickness;
  const Search search{&paths_, &surfaces.rest, watch.relative_travel,
                      watch.relative_travel > 0.5F * least_skin(surface, patch)};
  if (watch.stale) {
    // A margin pays only if it lasts a few substeps.
    const float widest = std::max(0.4F * surface.thickness, 0.15F * patch.edge_length);
    watch.margin_left =
        2 * watch.relative_travel > widest ? 0 : std::clamp(12 * watch.relative_travel, widest / 4, widest);
    watch.list.points_and_triangles.size = watch.list.edges.size = 0;
    const auto view = [&](int i) {
      return PatchView{&surfaces.patches[i], &bounds_[i], &parts_[watches_[i].parts]};
    };
    for (const int other : watch.neighbours) {
      const Surface& theirs = surfaces.all[surfaces.patches[other].surface];
      const float rest_share = &theirs == &surface ? own_rest_share : (theirs.is_cloth() ? 1.0F : 0.0F);
      add_candidates(watch.list, search, view(index), view(other), skin_between(surface, theirs), rest_share,
                     slop + watch.margin_left);
    }
  }
  watch.slack = find_touches(watch.list, search, look == Look::for_contacts ? slop : -1, touches);
}

}  // namespace drape
