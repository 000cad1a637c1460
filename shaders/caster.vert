layout(location = 0) in int particle;

uniform samplerBuffer points;
uniform mat4 model;

void main() { gl_Position = view_projection * model * vec4(texelFetch(points, particle).xyz, 1.0); }
