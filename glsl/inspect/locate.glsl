// Where a point falls in a light's maps, by the lookups that light it. Include it after each-light.glsl.
bool isCube(int row) {
  return row < SUN_ROW;
}

bool isSun(int row) {
  return row >= SUN_ROW && row < LAMP_ROW;
}

bool hasFaces(int row) {
  return isCube(row) || lightData(row, LIGHT_COLOR).w < 0.0;
}

vec3 fromLampTo(int row, vec3 point) {
  return point - lightData(row, LIGHT_PLACE).xyz;
}

float mapSize(int row) {
  return abs(lightData(row, LIGHT_COLOR).w);
}

int spareColumn(int row, int view) {
  return LIGHT_VIEWS + (view + 1) * (isSun(row) ? SUN_VIEW : LAMP_VIEW) - 1;
}

// The cascade or face that counts most at `position`; -1 if the light has no map, or its cascades have ended.
int viewAt(int row) {
  if (mapSize(row) == 0.0) return -1;
  if (!isSun(row)) return hasFaces(row) ? faceIndex(fromLampTo(row, position)) : 0;
  float count = lightData(row, LIGHT_PLACE).w;
  vec2 cascade = cascadeAt(row, count, position);
  if (cascade.x == count - 1.0) return cascade.y < 1.0 ? int(cascade.x) : -1;
  return int(cascade.x + step(0.5, cascade.y));
}

// In texels from the view's own corner, which it also aims at. A cube keeps to the face that holds `position`.
vec2 texelAt(int row, int view, vec3 point) {
  vec3 away = fromLampTo(row, position);
  if (isCube(row)) return (placeOnFace(faceCrop(row, away), cubeFace(away), fromLampTo(row, point)) + 1.0) * 0.5 * mapSize(row);
  if (isSun(row)) aimCascade(row, view);
  else aimAtlas(row, view);
  return isSun(row) ? cascadePlace(point).xy : lampPlace(fromLampTo(row, point)).xy;
}

// False where the view holds nothing, being cropped to its casters or too small.
bool viewCovers(int row, int view) {
  if (view < 0) return false;
  vec2 texel = texelAt(row, view, position);
  return isCube(row) ? onFace(lightData(row, LIGHT_MAP), 2.0 * texel / mapSize(row) - 1.0) : inTile(texel, mapSize(row));
}
