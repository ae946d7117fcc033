// Colours as displayed, in sRGB. docs/inspector.md is their legend.
const vec3 NO_MAP = vec3(0.55);
const vec3 UNREACHED = vec3(0.2, 0.25, 0.38);
const vec3 REUSED = vec3(0.3, 0.8, 0.45);
const vec3 PATCHED = vec3(1.0, 0.8, 0.2);
const vec3 REDRAWN = vec3(1.0, 0.3, 0.25);

// For a cascade or cube face.
vec3 viewColor(int view) {
  const vec3 colors[6] = vec3[](
    vec3(1.0, 0.4, 0.35), vec3(0.4, 0.9, 0.4), vec3(0.35, 0.6, 1.0), vec3(1.0, 0.87, 0.3), vec3(0.85, 0.45, 1.0), vec3(0.3, 0.92, 0.92));
  return colors[view];
}

bool inRect(vec4 rect, vec2 at) {
  return all(greaterThanEqual(at, rect.xy)) && all(lessThan(at, rect.zw));
}

// `rect` is the part of a view that this frame drew, from 0 to 1; it reaches below 0 if the view was drawn whole.
vec3 redrawColor(vec4 rect, vec2 at) {
  return rect.x < 0.0 ? REDRAWN : inRect(rect, at) ? PATCHED : REUSED;
}
