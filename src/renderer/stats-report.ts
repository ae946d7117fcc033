import { Watch } from '../maths/watch.js';
import type { Frame } from '../passes/frame.js';
import type { Light } from '../scene/light.js';
import type { SceneNode } from '../scene/node.js';
import { MAX_LAMPS, MAX_SHADOWED_SUNS, MAX_SUNS } from '../shadows/limits.js';
import { MAP_SLOTS } from '../spatial/material-maps.js';
import type { Pipeline } from './pipeline.js';
import type { Degradation, DegradationCode, RendererStats } from './stats.js';

/** What the renderer knows of a frame that the pipeline does not. */
export interface Circumstances {
  canvasLimited: boolean;
  governedPercent: number;
  retreatSteps: number;
}

/** The canvas's colour, twice over for presenting, and its depth. */
const CANVAS_BYTES_PER_PIXEL = 12;

const mebibytes = (bytes: number): string => `${+(bytes / 2 ** 20).toFixed(1)} MiB`;

function shrunkMaps({ lights }: Frame): string {
  const changes = lights.shadowed.filter(({ size, mapSize }) => size < mapSize)
    .map(({ size, mapSize }) => `${mapSize} to ${size}`);
  return changes.length ? `Shadow maps shrank from ${[...new Set(changes)].join(', ')}` : 'Shadows were left out';
}

/** @carriedBy Lamp */
function nameOf(node: SceneNode, kind: string): string {
  let named: SceneNode | null = node;
  while (named && !named.name) named = named.parent;
  if (named === node) return `${kind} "${node.name}"`;
  const place = Array.from(node.world().subarray(12, 15), (value) => +value.toPrecision(3)).join(', ');
  return `${kind} at (${place})${named ? ` in "${named.name}"` : ''}`;
}

function shutInLamps({ lights, shutIn }: Frame): Degradation[] {
  return lights.shadowed.filter((state) => shutIn.culpritOf(state)).map((state) => ({
    code: 'LAMP_SHUT_IN',
    message: `The ${nameOf(state.light, `${state.light.type} light`)} is shut in by the ${nameOf(shutIn.culpritOf(state)!.mesh, 'mesh')}. `
      + "Move it out, or set that mesh's shell to 'clear'.",
  }));
}

/** Fills in `renderer.stats`. The degradations are worded again only when their causes change. */
export class StatsReport {
  readonly stats: { -readonly [K in keyof RendererStats]: RendererStats[K] } & { unshadowedLights: Light[] } = {
    draws: 0, triangles: 0, shadowViewsDrawn: 0, shadowViewsReused: 0, shadowDraws: 0, shadowTriangles: 0,
    lights: 0, unshadowedLights: [], gpuBytes: 0, shadowBytes: 0, degradations: [], contextLost: false,
  };

  private readonly causes = new Watch();

  /** For a frame in which nothing could be drawn. */
  clear(contextLost: boolean): void {
    const { stats } = this;
    stats.contextLost = contextLost;
    stats.gpuBytes = stats.shadowBytes = 0;
    stats.draws = stats.triangles = stats.shadowViewsDrawn = stats.shadowViewsReused = 0;
    stats.shadowDraws = stats.shadowTriangles = stats.lights = 0;
  }

  write(pipeline: Pipeline, frame: Frame, circumstances: Circumstances): void {
    const { stats, causes } = this;
    const { device, textures } = pipeline.gpu;
    const { bytes } = device;
    const { all, allocation } = frame.lights;
    const sky = frame.sky?.maps;
    stats.contextLost = false;
    stats.draws = device.draws;
    stats.triangles = device.triangles;
    stats.shadowViewsDrawn = frame.shadows.viewsDrawn + (sky?.viewsDrawn ?? 0);
    stats.shadowViewsReused = frame.shadows.viewsReused + (sky?.viewsReused ?? 0);
    stats.shadowDraws = pipeline.shadowDraws + (sky?.draws ?? 0);
    stats.shadowTriangles = pipeline.shadowTriangles + (sky?.triangles ?? 0);
    stats.shadowBytes = bytes.shadows;
    stats.gpuBytes = bytes.shadows + bytes.targets + bytes.textures + bytes.geometry + frame.width * frame.height * CANVAS_BYTES_PER_PIXEL;
    let unshadowed = 0;
    let dropped = 0;
    stats.lights = 0;
    for (let i = 0; i < all.length; i++) {
      const state = all[i];
      if (state.score && state.light.castShadow && !state.size) stats.unshadowedLights[unshadowed++] = state.light;
      if (state.row >= 0) stats.lights++;
      if (state.score && state.row < 0) dropped++;
    }
    stats.unshadowedLights.length = unshadowed;

    causes.see(unshadowed).see(dropped).see(allocation).see(frame.lights.pressed).see(frame.route).see(frame.shutIn.version);
    causes.see(textures.problemsVersion).see(frame.index.batches.version).see(sky?.shortfall);
    causes.see(circumstances.governedPercent).see(circumstances.canvasLimited);
    if (!causes.changed()) return;
    stats.degradations = this.describe(pipeline, frame, circumstances, dropped);
  }

  private describe({ gpu }: Pipeline, frame: Frame, circumstances: Circumstances, dropped: number): Degradation[] {
    const { gl, capabilities } = gpu.device;
    const { route, policy, lights: { allocation, pressed } } = frame;
    const budget = pressed ? Math.min(policy.budget, policy.crowdBudget) : policy.budget;
    const unshadowed = this.stats.unshadowedLights.length;
    const shortfall = frame.sky?.maps?.shortfall ?? '';
    const crowded = [...frame.index.batching.materials.values()].find(({ look }) => look.maps.dropped.length);
    const found: [applies: unknown, code: DegradationCode, message: string][] = [
      [allocation.limitedByDevice, 'SHADOW_SIZE_LIMIT', `${shrunkMaps(frame)} to fit this device's ${capabilities.maxTargetSize} texels.`],
      [allocation.limitedByBudget || pressed, 'SHADOW_MEMORY', `${shrunkMaps(frame)} to fit a shadowMemory of ${mebibytes(budget)}.`],
      [unshadowed, 'SHADOW_CAPACITY',
        `${unshadowed} of the lights in view have no shadow; `
        + `at most ${MAX_SHADOWED_SUNS} suns and ${MAX_LAMPS} lamps can, memory allowing.`],
      [shortfall, 'SKY_DIRECTIONS', shortfall],
      [dropped, 'LIGHT_CAPACITY',
        `${dropped} of the lights in view are not drawn; at most ${MAX_SUNS} suns and ${MAX_LAMPS} lamps are.`],
      [capabilities.cubeFormat !== gl.R32F, 'POINT_SHADOW_FORMAT',
        'This device cannot draw to R32F, so point shadows are packed into RGBA8.'],
      [capabilities.hdrFormat !== gl.RGBA16F, 'HDR_FORMAT',
        'This device cannot draw to RGBA16F, so light is compressed into SRGB8_ALPHA8, and bloom is coarser.'],
      [route.lacksSamples, 'ANTIALIAS_FALLBACK',
        `The scene cannot be multisampled${route.fxaa ? ', so FXAA is used' : ''}.`],
      [gpu.textures.has('scaled'), 'TEXTURE_SIZE_LIMIT', 'A texture was scaled down to fit this device.'],
      [gpu.textures.has('unreadable'), 'TEXTURE_UNREADABLE',
        'A picture cannot be read, and shows white. If it is from another origin, load it with CORS.'],
      [crowded, 'MATERIAL_MAPS',
        `Material "${crowded?.source.name}" has more than ${MAP_SLOTS} different maps, `
        + `so it goes without ${crowded?.look.maps.dropped.join(', ')}.`],
      [circumstances.canvasLimited, 'CANVAS_SIZE_LIMIT',
        `The drawing buffer is held to this device's ${capabilities.maxTargetSize} pixels.`],
      [circumstances.retreatSteps, 'ALLOCATION_FAILED',
        `The GPU refused memory, so quality was lowered in ${circumstances.retreatSteps} steps.`],
      [circumstances.governedPercent < 100, 'RESOLUTION_GOVERNED',
        `The resolution is at ${circumstances.governedPercent}% to hold targetFrameRate.`],
    ];
    return [...found.filter(([applies]) => applies).map(([, code, message]) => ({ code, message })), ...shutInLamps(frame)];
  }
}
