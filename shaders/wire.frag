void main() { fragment = colour; }
