#include "drape/collision/escape.hpp"

#include "drape/mesh/adjacency.hpp"

namespace drape {
namespace {

// m. Nearer to a face than this, a particle is on neither side.
constexpr double on_the_face = 1e-5;

// An open mesh has no inside, and one that faces in, like a drum, is there to hold cloth.
std::optional<TriangleTree> solid_of(const Core& core) {
  double volume = 0;
  for (const Triangle& triangle : core.triangles)
    volume += glm::dot(core.points[triangle[0]], area_vector(core.points, triangle));
  if (volume <= 0 || !is_closed(side_rings(core.triangles))) return std::nullopt;
  return TriangleTree(core.points, core.triangles);
}

}  // namespace

bool Escape::begin_frame(const State& state, const Movers& movers, const Surfaces& surfaces) {
  ways_.clear();
  if (!surfaces.in_use()) return false;
  excused_.assign(state.particles.vertices.size(), -1);
  for (int body = 0; body < count(state.bodies); ++body) {
    for (const Attachment& attachment : state.scene.bodies[body].attachments) {
      for (const int vertex : attachment.vertices) {
        const int particle = state.particle_of(body, vertex);
        if (attachment.body >= 0 && particle >= 0) excused_[particle] = movers.of_body(attachment.body);
      }
    }
  }
  if (!state.entangled) return false;
  for (int mover = 0; mover < movers.size(); ++mover) {
    if (mover == count(solids_)) solids_.push_back(solid_of(surfaces.all[mover].core));
    const std::optional<TriangleTree>& solid = solids_[mover];
    for (int body = 0; solid && body < count(state.bodies); ++body) {
      if (movers.of_body(body) < 0) find_ways(state, body, mover, movers[mover].start, *solid);
    }
  }
  return !ways_.empty();
}

void Escape::find_ways(const State& state, int body, int mover, const Pose& pose, const TriangleTree& solid) {
  const BodyState& cloth = state.bodies[body];
  const std::vector<int>& particle_of = state.particles.of_vertex[body];
  std::vector<Vec3> points;
  for (const Vec3& position : cloth.positions) points.push_back(pose.to_local(position));
  const auto is_held = [&](int vertex) {
    const int particle = particle_of[vertex];
    return particle < 0 || excused_[particle] >= 0 || state.particles.inverse_mass(particle) == 0;
  };
  // An edge may still cut a corner when both its ends are out.
  std::vector<bool> caught(points.size(), false);
  std::vector<TriangleTree::Hit> hits;
  for (const Link& edge : cloth.edges) {
    if (is_held(edge.a) || is_held(edge.b)) continue;
    solid.pierce(points[edge.a], points[edge.b], hits);
    if (hits.size() >= 2) caught[edge.a] = caught[edge.b] = true;
  }
  const int first = count(ways_);
  for (int vertex = 0; vertex < count(points); ++vertex) {
    if (is_held(vertex)) continue;
    const bool inside = solid.encloses(points[vertex]);
    if (!inside && !caught[vertex] && !solid.is_within(points[vertex], on_the_face)) continue;
    const auto [triangle, point] = solid.nearest_to(points[vertex]);
    const Vec3 way = inside ? point - points[vertex] : points[vertex] - point;
    const Vec3 out = glm::length(way) > on_the_face ? way : area_vector(solid.points(), triangle);
    ways_.push_back({particle_of[vertex], mover, pose.rotation * glm::normalize(out)});
    excused_[particle_of[vertex]] = mover;
  }
  // Where most of them agree, all go that way, or the rest would pull the cloth apart. Round a body they do
  // not.
  const auto ways = std::span(ways_).subspan(first);
  Vec3 sum(0);
  for (const Way& way : ways) sum += way.normal;
  for (Way& way : ways) {
    if (glm::length(sum) > 0.5 * count(ways) && glm::dot(way.normal, sum) > -0.1 * glm::length(sum))
      way.normal = glm::normalize(sum);
  }
}

void Escape::add_contacts(const Particles& particles, const Movers& movers, double h,
                          std::vector<Contact>& contacts) const {
  for (const Way& way : ways_) {
    Contact contact{.movers = {-1, way.mover},
                    .arms = {Vec3f(0), particles.position(way.particle) - movers[way.mover].start.position},
                    .normal = way.normal,
                    .least_travel = static_cast<float>(separating_speed * h)};
    contact.add(way.particle, 1);
    prepare(contact, particles, movers);
    contacts.push_back(contact);
  }
}

}  // namespace drape
