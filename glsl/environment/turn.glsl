// From the world to a picture that is turned about +Y by the angle of this cosine and sine.
vec3 turnBack(vec3 direction, vec2 turn) {
  return vec3(turn.x * direction.x - turn.y * direction.z, direction.y, turn.y * direction.x + turn.x * direction.z);
}
