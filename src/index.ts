export { type ErrorCode, ShadecastError } from './errors.js';
export type { Bounds, Color, ColorInput, Quat, Vec2, Vec3 } from './maths/types.js';
export type { ToneMapping } from './passes/tone-mappings.js';
export { Renderer } from './renderer/renderer.js';
export { qualityPresets, type RendererOptions } from './renderer/settings.js';
export type { Degradation, DegradationCode, RendererStats } from './renderer/stats.js';
export {
  type Camera, OrthographicCamera, type OrthographicCameraOptions, PerspectiveCamera, type PerspectiveCameraOptions,
} from './scene/camera.js';
export type { SceneEnvironment } from './scene/environment.js';
export { checkerFloor, type CheckerFloorOptions, gridFloor, type GridFloorOptions } from './scene/floors.js';
export { Geometry, type GeometryData, type MorphTarget } from './scene/geometry.js';
export {
  DirectionalLight, type DirectionalLightOptions, type Falloff, type Light, type LightProfile, PointLight, type PointLightOptions,
  SpotLight, type SpotLightOptions,
} from './scene/light.js';
export {
  type Material, type Pattern, PbrMaterial, type PbrMaterialOptions, PhongMaterial, type PhongMaterialOptions, ShadowMaterial,
  type ShadowMaterialOptions, UnlitMaterial, type UnlitMaterialOptions,
} from './scene/material.js';
export { Mesh, type MeshOptions } from './scene/mesh.js';
export { type NodeOptions, SceneNode } from './scene/node.js';
export { type Ambient, type Fog, Scene, type SceneOptions } from './scene/scene.js';
export type { ManualBias, ShadowBias, ShadowOptions, ShadowSettings } from './scene/shadow-settings.js';
export { boxGeometry, cylinderGeometry, planeGeometry, sphereGeometry, torusGeometry } from './scene/shapes.js';
export type { Skin } from './scene/skin.js';
export { type ImageSource, type Pixels, Texture, type TextureOptions, type TextureWrap } from './scene/texture.js';
export type { Extras } from './scene/tracked.js';
export type { ShadowFilter } from './shadows/limits.js';
