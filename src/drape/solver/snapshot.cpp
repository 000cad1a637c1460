#include "drape/solver/snapshot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <type_traits>

#include "drape/error.hpp"
#include "drape/solver/forces.hpp"

namespace drape {
namespace {

static_assert(std::endian::native == std::endian::little && sizeof(int) == 4);
constexpr int state_version = 1;

struct SavedBody {
  std::vector<Vec3> positions;
  std::vector<Vec3> velocities;
  std::vector<int> torn_origins;
  std::vector<Triangle> triangles;
  Mat3 rotation{1};
  Vec3 angular_velocity{0};
  double inflation = 1;
  Vec3 pin_force{0};
};

struct Saved {
  int frame = 0;
  double time = 0;
  int entangled = 0;
  std::vector<Pose> collider_placements;
  std::vector<SavedBody> bodies;
};

// The one statement of the layout, for reading and for writing.
template <class Archive>
void transfer(Archive& archive, Saved& saved) {
  int version = state_version;
  archive(version);
  if (version != state_version) {
    throw Error(
        fmt::format("the saved state has version {}, and this program reads {}", version, state_version));
  }
  int bodies = count(saved.bodies);
  archive(saved.frame, saved.time, saved.entangled, saved.collider_placements, bodies);
  if (bodies != count(saved.bodies)) {
    throw Error(fmt::format("the saved state has {} bodies, and the scene {}", bodies, saved.bodies.size()));
  }
  for (SavedBody& b : saved.bodies) {
    archive(b.positions, b.velocities, b.torn_origins, b.triangles, b.rotation, b.angular_velocity,
            b.inflation, b.pin_force);
  }
}

[[noreturn]] void damaged(const char* cause) {
  throw Error(fmt::format("the saved state is damaged: {}", cause));
}

class Writer {
 public:
  template <class... Values>
  void operator()(const Values&... values) {
    (write(values), ...);
  }
  std::vector<std::byte> bytes;

 private:
  template <class T>
  void write(const T& value) {
    append(std::as_bytes(std::span(&value, 1)));
  }
  template <class T>
  void write(const std::vector<T>& list) {
    write(count(list));
    append(std::as_bytes(std::span(list)));
  }
  void append(std::span<const std::byte> more) {
    bytes.resize(bytes.size() + more.size());
    std::ranges::copy(more, bytes.end() - count(more));
  }
};

class Reader {
 public:
  explicit Reader(std::span<const std::byte> bytes) : left_(bytes) {}
  template <class... Values>
  void operator()(Values&... values) {
    (read(values), ...);
  }
  bool finished() const { return left_.empty(); }

 private:
  template <class T>
  void read(T& value) {
    take(std::span(&value, 1));
  }
  template <class T>
  void read(std::vector<T>& list) {
    int size = 0;
    read(size);
    if (size < 0 || size * sizeof(T) > left_.size()) damaged("it ends too soon");
    list.resize(size);
    take(std::span(list));
  }
  template <class T>
  void take(std::span<T> items) {
    if (items.size_bytes() > left_.size()) damaged("it ends too soon");
    std::copy_n(left_.begin(), items.size_bytes(), std::as_writable_bytes(items).begin());
    // All but integers and triangles are made of doubles.
    if constexpr (!std::is_same_v<T, int> && !std::is_same_v<T, Triangle>) {
      for (std::size_t at = 0; at < items.size_bytes(); at += sizeof(double)) {
        double number = 0;
        std::memcpy(&number, &left_[at], sizeof number);
        if (!std::isfinite(number)) damaged("a number is not finite");
      }
    }
    left_ = left_.subspan(items.size_bytes());
  }

  std::span<const std::byte> left_;
};

int input_vertices(const Body& body) {
  return body.type == BodyType::rigid ? 1 : count(body.mesh->positions);
}

void check(const SavedBody& saved, const Scene& scene, int index) {
  const Body& body = scene.bodies[index];
  const int whole = input_vertices(body);
  const int vertices = whole + count(saved.torn_origins);
  if (count(saved.positions) != vertices || count(saved.velocities) != vertices) {
    throw Error(fmt::format("the saved state does not fit {}: it has {} vertices where {} belong",
                            name_of(scene, index), saved.positions.size(), vertices));
  }
  if (saved.torn_origins.empty() && saved.triangles.empty()) return;
  if (body.type != BodyType::cloth || saved.triangles.size() != body.mesh->triangles.size()) {
    damaged("its triangles are not the mesh's");
  }
  if (std::ranges::any_of(saved.torn_origins, [&](int origin) { return origin < 0 || origin >= whole; })) {
    damaged("a torn vertex comes from nowhere");
  }
  for (int side = 0; side < 3 * count(saved.triangles); ++side) {
    const int corner = saved.triangles[side / 3][side % 3];
    const bool torn = corner >= whole && corner < vertices;
    if ((torn ? saved.torn_origins[corner - whole] : corner) != body.mesh->triangles[side / 3][side % 3]) {
      damaged("its triangles are not the mesh's");
    }
  }
}

// Returns whether the body is torn differently than before.
bool adopt(BodyState& state, SavedBody& saved, const Body& body) {
  state.positions = std::move(saved.positions);
  state.velocities = std::move(saved.velocities);
  state.rotation = saved.rotation;
  state.angular_velocity = saved.angular_velocity;
  state.inflation = saved.inflation;
  if (body.type != BodyType::cloth) return false;
  const std::vector<Triangle>& triangles = saved.triangles.empty() ? body.mesh->triangles : saved.triangles;
  if (triangles == state.triangles && state.origins.size() == state.positions.size()) return false;
  state.triangles = triangles;
  state.origins.resize(input_vertices(body));
  state.origins.insert(state.origins.end(), saved.torn_origins.begin(), saved.torn_origins.end());
  update_topology(state, body);
  update_masses(state, body);
  return true;
}

}  // namespace

std::vector<std::byte> save_state(Simulation& simulation) {
  const State& state = simulation.state;
  Saved saved{state.frame, state.time, state.entangled ? 1 : 0, state.collider_placements};
  for (int index = 0; index < count(state.bodies); ++index) {
    const BodyState& body = state.bodies[index];
    const std::vector<int> torn(body.origins.begin() + input_vertices(state.scene.bodies[index]),
                                body.origins.end());
    saved.bodies.push_back({body.positions, body.velocities, torn,
                            torn.empty() ? std::vector<Triangle>{} : body.triangles, body.rotation,
                            body.angular_velocity, body.inflation, pin_force(simulation, index)});
  }
  Writer writer;
  transfer(writer, saved);
  return std::move(writer.bytes);
}

void restore_state(Simulation& simulation, std::span<const std::byte> bytes) {
  State& state = simulation.state;
  Saved saved;
  saved.bodies.resize(state.bodies.size());
  Reader reader(bytes);
  transfer(reader, saved);
  if (!reader.finished()) damaged("it goes on after its end");
  if (saved.frame < 0 || saved.frame > 2'000'000'000 || saved.time < 0) damaged("its time is out of range");
  for (int index = 0; index < count(saved.bodies); ++index) check(saved.bodies[index], state.scene, index);

  state.frame = saved.frame;
  state.time = saved.time;
  const bool same_colliders = saved.collider_placements.size() == state.collider_placements.size();
  if (same_colliders) state.collider_placements = saved.collider_placements;
  state.entangled = saved.entangled != 0 || !same_colliders;
  simulation.kept_pin_forces.clear();
  bool torn_differently = false;
  for (int index = 0; index < count(saved.bodies); ++index) {
    torn_differently |= adopt(state.bodies[index], saved.bodies[index], state.scene.bodies[index]);
    simulation.kept_pin_forces.push_back(saved.bodies[index].pin_force);
  }
  simulation.last_substep = 0;
  simulation.hand.release();
  if (torn_differently) simulation.rebuild();
}

}  // namespace drape
