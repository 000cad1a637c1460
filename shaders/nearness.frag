// One over the depth, which is linear across a plane on the screen.
void main() { fragment = vec4(gl_FragCoord.w); }
