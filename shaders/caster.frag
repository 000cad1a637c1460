// Averaged over a patch, red is the share that is covered, and green over red the mean depth of the cover.
void main() { fragment = vec4(1.0, gl_FragCoord.z, 0.0, 1.0); }
