// How much of the sky each pixel sees. Opposite samples rise as much as they fall on a plane, however it is
// tilted, so what is left of their sum is the hollow of a fold, and no normal is needed.

uniform sampler2D nearness;
uniform float focal_length;  // in this buffer's pixels
uniform float reach;         // m

// The sine of the angle at which the surface there stands above this pixel's, towards the eye.
float elevation(ivec2 pixel, float own, float apart, out float weight) {
  float other = texelFetch(nearness, clamp(pixel, ivec2(0), textureSize(nearness, 0) - 1), 0).r;
  float rise = (other / own - 1.0) * focal_length;  // pixels
  // What passes far in front hides the surface but does not shade it.
  weight = clamp(2.0 - rise / (reach * focal_length * own), 0.0, 1.0);
  return rise * inversesqrt(rise * rise + apart * apart);
}

void main() {
  const int pairs = 5;
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float own = texelFetch(nearness, pixel, 0).r;
  float radius = clamp(reach * focal_length * own, 4.0, 60.0);
  // Each pixel in a square of nine has its own turn and spacing, which the blur then averages.
  int pattern = pixel.x % 3 + 3 * (pixel.y % 3);
  vec2 direction = vec2(cos(0.349 * float(pattern)), sin(0.349 * float(pattern)));
  float first = float(4 * pattern % 9 + 1) / 9.0;
  float hollow = 0.0;
  for (int i = 0; i < pairs; ++i) {
    direction = mat2(0.362, 0.932, -0.932, 0.362) * direction;  // half the golden angle: each has its opposite
    vec2 offset = round(max(radius * (float(i) + first) / float(pairs), 1.0) * direction);
    float a, b;
    float sum = elevation(pixel + ivec2(offset), own, length(offset), a) +
                elevation(pixel - ivec2(offset), own, length(offset), b);
    hollow += max(sum - 0.06, 0.0) * a * b;
  }
  fragment = vec4(own > 0.0 ? 1.0 / (1.0 + 2.6 * hollow / float(pairs)) : 1.0, own, 0.0, 1.0);
}
