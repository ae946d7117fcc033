import surfaceFragment from '../../glsl/surface.frag.glsl';
import surfaceVertex from '../../glsl/surface.vert.glsl';
import type { Program } from '../gpu/programs.js';
import { ALL_LIGHTING } from '../shadows/light-features.js';
import type { Batch } from '../spatial/batch.js';
import { MAP_COUNT, SRGB_MAP_COUNT, SURFACE } from '../spatial/look.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import { lightingDefines, surfaceDefines, toneMappingDefines } from './defines.js';
import type { Frame, Gpu } from './frame.js';

/** A fragment shader in place of surface.frag.glsl, given the same defines with every lighting feature on. */
export interface SurfaceShader {
  readonly label: string;
  readonly source: string;
  /** Sets its own uniforms; called with the program in use, before each draw. */
  setUniforms?(program: Program): void;
}

/**
 * A surface has two programs, linked together when it is first met: one cut down to the kinds of light that the
 * scene had then, and one for any lights at all. So no change of lights links anything.
 */
interface Pair {
  readonly lighting: number;
  readonly lean: Program;
  readonly general: Program;
}

/** Lights the visible meshes. */
export class SurfacePass {
  /** An index into `TONE_MAPPINGS` when drawing straight to the canvas; -1 when drawing HDR. */
  toneMapping = -1;

  private readonly pairs = new WeakMap<SceneIndex, Map<number, Pair>>();

  constructor(private readonly gpu: Gpu) {}

  /** All that a surface's programs depend on besides the surface and the lights. */
  variant({ policy, soft }: Frame): number {
    return (this.toneMapping + 1) | (policy.filterTexels << 3) | (+soft << 6);
  }

  program(frame: Frame, surface: number): Program {
    let pairs = this.pairs.get(frame.index);
    if (!pairs) this.pairs.set(frame.index, (pairs = new Map()));
    const key = (surface << 7) | this.variant(frame);
    let pair = pairs.get(key);
    if (!pair) {
      const { lighting } = frame;
      pairs.set(key, (pair = { lighting, lean: this.link(frame, surface, lighting), general: this.link(frame, surface, ALL_LIGHTING) }));
    }
    return frame.lighting & ~pair.lighting ? pair.general : pair.lean;
  }

  /** Draws into the bound framebuffer, which the caller has cleared. */
  draw(frame: Frame, shader: SurfaceShader | null = null): void {
    const { device, geometries, maps } = this.gpu;
    const { gl, state } = device;
    const { drawList, surfaces } = frame;
    maps.bind(frame.soft);
    for (let i = surfaces.first; i < surfaces.end; i++) {
      const draw = drawList.draws.items[i];
      const { surface, look, mirrored, receives } = draw.batch;
      const program = (shader ? this.link(frame, surface, ALL_LIGHTING, shader) : this.program(frame, surface)).use();
      program.set('material', look.uniforms);
      program.set('receivesShadow', +receives);
      shader?.setUniforms?.(program);
      this.bindMaps(draw.batch);
      state.depth(true, !(surface & SURFACE.BLEND));
      state.blend(surface & SURFACE.BLEND ? 'over' : 'none');
      state.cull(look.doubleSided ? 0 : gl.BACK, mirrored);
      geometries.draw(draw, true);
    }
  }

  /** Last slot first, since an upload takes over unit 0. */
  bindMaps({ look: { maps } }: Batch): void {
    for (let slot = MAP_COUNT - 1; slot >= 0; slot--) if (maps[slot]) this.gpu.textures.bind(slot, maps[slot]!, slot < SRGB_MAP_COUNT);
  }

  private link(frame: Frame, surface: number, lighting: number, shader?: SurfaceShader): Program {
    const { toneMapping } = this;
    return this.gpu.programs.get(shader?.label ?? 'surface', surfaceVertex, shader?.source ?? surfaceFragment, {
      ...surfaceDefines(surface),
      ...(surface & SURFACE.UNLIT && !shader ? {} : lightingDefines(lighting, frame.policy.filterTexels, frame.soft)),
      ...(toneMapping < 0 ? {} : { TO_CANVAS: true, ...toneMappingDefines(toneMapping) }),
    });
  }
}
