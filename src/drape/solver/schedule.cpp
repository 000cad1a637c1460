#include "drape/solver/schedule.hpp"

#include <hwy/cache_control.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "drape/mesh/adjacency.hpp"
#include "drape/mesh/partition.hpp"
#include "drape/mesh/survey.hpp"
#include "drape/mesh/vertex_lists.hpp"

namespace drape {
namespace {

// 4096 triangles have about 2200 particles, or 35 KB. Half as many make shorter stars, and cost 5% more.
int elements_per_tile(const Body& body) { return body.type == BodyType::cloth ? 4096 : 6144; }

std::vector<Vec3> element_centres(const Body& body, const BodyState& state) {
  std::vector<Vec3> centres(element_count(body, state));
  for (int element = 0; element < count(centres); ++element) {
    Vec3 sum(0);
    double corners = 0;
    for (const int corner : element_corners(body, state, element)) {
      if (corner < 0) break;
      sum += body.mesh->positions[corner];
      ++corners;
    }
    centres[element] = sum / corners;
  }
  return centres;
}

std::vector<int> untorn_rings(const BodyState& state, const Mesh& mesh) {
  return state.positions.size() > mesh.positions.size() ? side_rings(mesh.triangles) : state.rings;
}

// Whether any hinge is bent by more than a degree.
bool is_curved(const Mesh& mesh, std::span<const int> rings) {
  for (int side = 0; side < count(rings); ++side) {
    if (!owns_hinge(rings, side)) continue;
    const Vec3 normal = area_vector(mesh.positions, mesh.triangles[side / 3]);
    const Vec3 other = area_vector(mesh.positions, mesh.triangles[rings[side] / 3]);
    if (length_squared(glm::cross(normal, other)) > 3e-4 * length_squared(normal) * length_squared(other))
      return true;
  }
  return false;
}

// Brelaz's rule: next comes the node with the most colours round it. It gives a grid of tiles its four even
// colours, so that each thread keeps its own part of the cloth, which taking them in order does not.
std::vector<int> colour_graph(const std::vector<std::set<int>>& neighbours) {
  std::vector<int> colour_of(neighbours.size(), -1);
  std::vector<std::set<int>> taken(neighbours.size());
  for (int turn = 0; turn < count(neighbours); ++turn) {
    int next = -1;
    for (int node = 0; node < count(neighbours); ++node) {
      if (colour_of[node] < 0 && (next < 0 || taken[node].size() > taken[next].size())) next = node;
    }
    int colour = 0;
    while (taken[next].contains(colour)) ++colour;
    colour_of[next] = colour;
    for (const int other : neighbours[next]) taken[other].insert(colour);
  }
  return colour_of;
}

}  // namespace

void Schedule::add_body(State& state, int body) {
  const Body& description = state.scene.bodies[body];
  state.particles.of_vertex.emplace_back(state.bodies[body].positions.size(), -1);
  tile_of_.emplace_back(element_count(description, state.bodies[body]));
  two_way_.push_back(description.type == BodyType::cloth &&
                     is_curved(*description.mesh, untorn_rings(state.bodies[body], *description.mesh)));
  if (description.type == BodyType::rigid) return;

  const int elements = count(tile_of_[body]);
  const int tiles =
      std::max(1, (elements + elements_per_tile(description) - 1) / elements_per_tile(description));
  const int size = std::max(1, (elements + tiles - 1) / tiles);
  std::vector<int> order(elements);
  std::iota(order.begin(), order.end(), 0);
  order_into_groups(order, element_centres(description, state.bodies[body]), size);

  const int first_tile = count(tiles_);
  for (int first = 0; first < elements; first += size) {
    Tile tile{.body = body,
              .elements = {order.begin() + first, order.begin() + std::min(first + size, elements)}};
    for (const int element : tile.elements) tile_of_[body][element] = count(tiles_);
    tiles_.push_back(std::move(tile));
  }
  assign_particles(state, body, first_tile);
  assign_torn_particles(state, body);
  colour_tiles(state, body, first_tile);
  rebuild(state, body);
}

// A particle lies with the first tile that uses it.
void Schedule::assign_particles(State& state, int body, int first_tile) {
  const Body& description = state.scene.bodies[body];
  Particles& particles = state.particles;
  std::vector<int>& particle_of = particles.of_vertex[body];
  std::vector<int> vertices;
  const auto add_run = [&] {
    int particle = particles.add_run(body, count(vertices) + 1);
    for (const int vertex : vertices) {
      particle_of[vertex] = particle;
      particles.vertices[particle++] = vertex;
    }
    vertices.clear();
    return particle;
  };
  for (Tile& tile : std::span(tiles_).subspan(first_tile)) {
    for (const int element : tile.elements) {
      for (const int vertex : element_corners(description, state.bodies[body], element)) {
        if (vertex < 0 || particle_of[vertex] >= 0) continue;
        particle_of[vertex] = 0;
        vertices.push_back(vertex);
      }
    }
    tile.spare = add_run();
    tile.first_particle = particles.runs.back().begin;
  }
  // A net's particles fall even where no link holds them.
  for (int vertex = 0; description.type == BodyType::net && vertex < count(particle_of); ++vertex) {
    if (particle_of[vertex] < 0) vertices.push_back(vertex);
  }
  if (!vertices.empty()) add_run();
}

// Vertices made by tearing fill runs of their own, each of which keeps its last particle spare.
void Schedule::assign_torn_particles(State& state, int body) {
  constexpr int run_length = 256;
  Particles& particles = state.particles;
  std::vector<int>& particle_of = particles.of_vertex[body];
  particle_of.resize(state.bodies[body].positions.size(), -1);
  const int first_torn = count(state.scene.bodies[body].mesh->positions);
  for (int vertex = first_torn; vertex < count(particle_of); ++vertex) {
    if (particle_of[vertex] >= 0) continue;
    const bool starts_run = (vertex - first_torn) % (run_length - 1) == 0;
    particle_of[vertex] = starts_run ? particles.add_run(body, run_length) : particle_of[vertex - 1] + 1;
    particles.vertices[particle_of[vertex]] = vertex;
  }
}

// By the untorn mesh with every flap, so that neither tearing nor another bending model can cause a conflict.
void Schedule::colour_tiles(const State& state, int body, int first_tile) {
  const Body& description = state.scene.bodies[body];
  const BodyState& shape = state.bodies[body];
  const bool cloth = description.type == BodyType::cloth;
  const std::vector<int> rings = untorn_rings(shape, *description.mesh);

  const int tiles = count(tiles_) - first_tile;
  std::vector<int> last_user(shape.positions.size());
  const VertexLists tiles_at(count(last_user), [&](const auto& add) {
    std::ranges::fill(last_user, -1);
    for (int tile = 0; tile < tiles; ++tile) {
      const auto touch = [&](int vertex) {
        if (vertex >= 0 && std::exchange(last_user[vertex], tile) != tile) add(vertex, tile);
      };
      for (const int element : tiles_[first_tile + tile].elements) {
        for (const int vertex : element_corners(description, shape, element)) touch(vertex);
        for (int side = 3 * element; cloth && side < 3 * element + 3; ++side) {
          for (int other = rings[side]; other != side; other = rings[other])
            touch(side_apex(description.mesh->triangles, other));
        }
      }
    }
  });
  std::vector<std::set<int>> neighbours(tiles);
  for (int vertex = 0; vertex < count(last_user); ++vertex) {
    if (tiles_at[vertex].size() < 2) continue;
    for (const int tile : tiles_at[vertex])
      neighbours[tile].insert(tiles_at[vertex].begin(), tiles_at[vertex].end());
  }
  const std::vector<int> colour_of = colour_graph(neighbours);
  for (int tile = 0; tile < tiles; ++tile) {
    if (colour_of[tile] >= count(colours_)) colours_.resize(colour_of[tile] + 1);
    colours_[colour_of[tile]].push_back(first_tile + tile);
  }
}

void Schedule::fill(const State& state, Tile& tile) {
  scratch_.resize(state.particles.vertices.size(), -1);
  tile.groups.clear();
  for (const Role role : {Role::bend, Role::volume, Role::stretch}) {
    if (const ConstraintKind* kind = kind_of(state.scene.bodies[tile.body], role)) {
      const std::vector<Constraint> constraints = constraints_of(state, tile.body, role, tile.elements);
      tile.groups.push_back({tile.body, role, pack(*kind, constraints, tile.spare, scratch_)});
    }
  }
}

void Schedule::rebuild(const State& state, int body) {
  for (Tile& tile : tiles_) {
    if (tile.body == body) fill(state, tile);
  }
}

void Schedule::mend(State& state, int body, std::span<const int> triangles) {
  assign_torn_particles(state, body);
  std::vector<bool> changed(tiles_.size(), false);
  for (const int triangle : triangles) changed[tile_of_[body][triangle]] = true;
  for (int tile = 0; tile < count(tiles_); ++tile) {
    if (changed[tile]) fill(state, tiles_[tile]);
  }
}

void Schedule::set_tethers(const State& state, int body, const std::vector<std::vector<Constraint>>& rounds) {
  std::erase_if(tethers_, [&](const Group& group) { return group.body == body; });
  const Particles& particles = state.particles;
  std::vector<std::vector<Constraint>::const_iterator> next;
  next.reserve(rounds.size());
  for (const std::vector<Constraint>& round : rounds) next.push_back(round.begin());
  for (const Particles::Run& run : particles.runs) {
    if (run.body != body) continue;
    std::vector<Constraint> of_run;
    for (int round = 0; round < count(rounds); ++round) {
      for (; next[round] != rounds[round].end() && next[round]->particles[0] < run.end; ++next[round]) {
        of_run.push_back(*next[round]);
      }
      of_run.resize((of_run.size() + batch_size - 1) / batch_size * batch_size, {{-1, -1}});
    }
    if (of_run.empty()) continue;
    tethers_.push_back({body, Role::tether, pack_in_order(tether_constraint, of_run, run.end - 1)});
  }
}

void Schedule::tune(const Scene& scene) {
  responses_.resize(scene.bodies.size());
  for (int body = 0; body < count(scene.bodies); ++body) {
    for (const Role role : {Role::bend, Role::volume, Role::stretch, Role::tether}) {
      Material material = material_of(scene.bodies[body], role);
      // There and back together apply PBD's stiffness once.
      if (two_way_[body]) material.stiffness = 1 - std::sqrt(1 - material.stiffness);
      responses_[body][static_cast<int>(role)] = response_of(material, scene.solver);
    }
  }
}

void Schedule::follow_anchors(const Particles& particles, Team& team) {
  team.for_each(count(tiles_), [&](int tile) {
    for (Group& group : tiles_[tile].groups) drape::follow_anchors(group.batches, particles);
  });
  team.for_each(count(tethers_),
                [&](int group) { drape::follow_anchors(tethers_[group].batches, particles); });
}

void Schedule::project(Group& group, Particles& particles, Pass pass) const {
  group.batches.kind->project(group.batches, particles, responses_[group.body][static_cast<int>(group.role)],
                              pass);
}

void Schedule::project(Particles& particles, Pass pass, Team& team) {
  const bool from_memory = count(tiles_) > 16;  // 4 MB
  for (const std::vector<int>& colour : colours_) {
    team.for_each(count(colour), [&](int i) {
      Tile& tile = tiles_[colour[i]];
      for (int particle = tile.first_particle; from_memory && particle < tile.spare; particle += 4)
        hwy::Prefetch(&particles.offsets[particle]);
      for (Group& group : tile.groups)
        project(group, particles, {pass.first, pass.keep || two_way_[tile.body], false, from_memory});
    });
  }
  const bool any_back = std::find(two_way_.begin(), two_way_.end(), true) != two_way_.end();
  for (auto colour = colours_.rbegin(); any_back && colour != colours_.rend(); ++colour) {
    team.for_each(count(*colour), [&](int i) {
      Tile& tile = tiles_[(*colour)[i]];
      for (auto group = tile.groups.rbegin(); two_way_[tile.body] && group != tile.groups.rend(); ++group) {
        project(*group, particles, {.first = false, .backward = true, .from_memory = from_memory});
      }
    });
  }
  team.for_each(count(tethers_), [&](int group) { project(tethers_[group], particles, pass); });
}

int Schedule::width() const {
  // A batch costs about as much as it has rows of values. This many, or 20 microseconds, pay for handing a
  // colour to another core.
  constexpr int least_rows = 2800;
  if (colours_.empty()) return 1;
  int rows = 0;
  for (const int tile : colours_.front()) {
    for (const Group& group : tiles_[tile].groups) rows += count(group.batches.values);
  }
  return std::min(count(colours_.front()), rows / least_rows);
}

}  // namespace drape
