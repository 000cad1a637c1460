in float link_value;

void main() { fragment = vec4(colour_or_overlay(link_value), colour.a); }
