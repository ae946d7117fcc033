import {
  type Light, type Material, Mesh, type Scene, sphereGeometry, type SpotLight, UnlitMaterial, type Vec3,
} from 'shadecast';
import { type Kit, RADIANS, yaw } from './props.js';

/** Brings a lamp's fittings up to date with its light, which the user may have moved, recoloured or removed. */
export type Follow = () => void;

/** The falloff of the `point-lights` and `gobo` scenes: 1 / (1 + 0.09 d + 0.032 d²). */
export const GENTLE_FALLOFF: Vec3 = [1, 0.09, 0.032];

const BALL = sphereGeometry(1, 12);

/** A material that shows the light's colour, `brightness` times over while the light has its present intensity. */
export function glow(light: Light, brightness: number): [Material, Follow] {
  const material = new UnlitMaterial();
  const gain = brightness / light.intensity;
  return [material, (): void => {
    // A little white keeps a saturated lamp looking hot.
    const [red, green, blue] = light.color.map((channel) => (channel + 0.04) * gain * light.intensity);
    material.color = [red, green, blue];
  }];
}

export function addGlowingBall(light: Light, radius: number, brightness: number): Follow {
  const [material, follow] = glow(light, brightness);
  light.add(new Mesh(BALL, material, { name: 'glow', scale: [radius, radius, radius], castShadow: false, receiveShadow: false }));
  return follow;
}

/** Shows a part of the kit that goes where the light goes and turns with it, but stays upright. */
export function addMount(scene: Scene, light: Light, mount: ReturnType<Kit>): Follow {
  scene.add(mount);
  return (): void => {
    const world = light.worldMatrix;
    mount.visible = light.visible && light.parent === scene;
    mount.position = light.position;
    mount.rotation = yaw(Math.atan2(-world[2], world[0]) / RADIANS);
  };
}

/** Puts the kit's `head` around a spot, and its `yoke` around that. Neither casts, since the light is inside them. */
export function addHousing(scene: Scene, light: SpotLight, kit: Kit, brightness: number, scale: Vec3 = [1, 1, 1]): Follow {
  const [lens, followColour] = glow(light, brightness);
  light.add(kit('head', { scale: scale[0], castShadow: false, restyle: (material) => (material.name === 'lens' ? lens : material) }));
  const yoke = kit('yoke', { castShadow: false });
  yoke.scale = scale;
  const followPose = addMount(scene, light, yoke);
  return (): void => {
    followColour();
    followPose();
  };
}
