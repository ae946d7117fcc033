// Where a point falls in a light's maps, by the lookups that light it. Include it after each-light.glsl.
bool isCube(int row) {
  return row < SUN_ROW;
}

bool isSun(int row) {
  return row >= SUN_ROW && row < SPOT_ROW;
}

vec3 fromLampTo(int row, vec3 point) {
  return point - lightData(row, LIGHT_PLACE).xyz;
}

float mapSize(int row, int view) {
  return isCube(row) ? lightData(row, LIGHT_MAP).z : viewMetrics(row, view).w;
}

// The cascade or face that counts most at `position`; -1 if the light has no map, or its cascades have ended.
int viewAt(int row) {
  if (isCube(row)) return faceIndex(cubeFace(fromLampTo(row, position)));
  if (!isSun(row)) return row < PLAIN_ROW ? 0 : -1;
  float count = lightData(row, LIGHT_PLACE).w;
  if (count == 0.0) return -1;
  vec2 cascade = cascadeAt(row, count, position);
  if (cascade.x == count - 1.0) return cascade.y < 1.0 ? int(cascade.x) : -1;
  return int(cascade.x + step(0.5, cascade.y));
}

// In texels from the view's own corner. A cube keeps to the face that holds `position`.
vec2 texelAt(int row, int view, vec3 point) {
  float middle = 0.5 * mapSize(row, view);
  if (isCube(row)) return (placeOnFace(row, cubeFace(fromLampTo(row, position)), fromLampTo(row, point)) + 1.0) * middle;
  vec4 bounds = viewBounds(row, view);
  return atlasFromLocal(row, view, point, true).xy - 0.5 * (bounds.xy + bounds.zw) + middle;
}

// False where the view holds nothing, being cropped to its casters or too small.
bool viewCovers(int row, int view) {
  if (view < 0) return false;
  if (!isCube(row)) return within(viewBounds(row, view), atlasFromLocal(row, view, position, true).xy);
  vec3 fromLamp = fromLampTo(row, position);
  return all(lessThanEqual(abs(placeOnFace(row, cubeFace(fromLamp), fromLamp)), lightData(row, LIGHT_MAP).ww));
}
