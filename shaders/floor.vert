// A square of a plane, around what the camera looks at. The plane is y = 0 in the model's axes.

uniform mat4 model;
uniform vec3 disc;  // its centre's x and z, and its radius

out vec3 position;
out vec2 on_floor;

void main() {
  on_floor = disc.xy + disc.z * (2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0);
  position = (model * vec4(on_floor.x, 0.0, on_floor.y, 1.0)).xyz;
  // Pushed away a little, so that cloth lying on it wins.
  gl_Position = view_projection * vec4(lifted(position, -0.001), 1.0);
}
