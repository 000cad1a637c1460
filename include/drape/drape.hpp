#pragma once

// Drape's whole installed interface. Units are SI and y is up. docs/scenes.md lists the scene keys.
// Bad input and failed steps throw std::runtime_error, whose message is one line fit to show to a user.

#include <array>
#include <memory>
#include <string>
#include <vector>

namespace drape {

// A running scene. Use each from one thread at a time; separate ones share nothing.
class Simulator {
 public:
  using Vector = std::array<double, 3>;

  // Opens a scene file, a mesh file, a snapshot, or a built-in scene by name.
  // 0 threads means one for each core; the results are the same for any number.
  static Simulator open(const std::string& path_or_name, int threads = 0);
  // From a scene file's text, whose paths are relative to the working folder.
  static Simulator from_json(const std::string& text, int threads = 0);

  Simulator(Simulator&&) noexcept;
  Simulator& operator=(Simulator&&) noexcept;
  ~Simulator();

  // Changes a scene key, as in set("solver.iterations", "40"). The motion carries on, unless the key is a
  // body's type, mesh or placement: then the scene starts again. If it throws, nothing has changed.
  void set(const std::string& key, const std::string& value);

  // Advances by the scene's time step. If it throws, the last good frame remains.
  void step();

  double time() const;  // s
  int body_count() const;

  // One for each input vertex, in the input's order; tearing appends. A rigid body has one: its centre.
  std::vector<Vector> positions(int body = 0) const;
  std::vector<std::array<int, 3>> triangles(int body = 0) const;
  // N: the total that pins and attachments put on the body. At rest it is the weight.
  Vector pin_force(int body = 0) const;

  // Writes this frame's shape (.obj, .glb), the scene (.json) or a snapshot (.drape), atomically.
  void save(const std::string& path) const;

 private:
  struct State;
  explicit Simulator(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace drape
