import surfaceFragment from '../../glsl/surface.frag.glsl';
import surfaceVertex from '../../glsl/surface.vert.glsl';
import { type Defines, type Program, Variants } from '../gpu/programs.js';
import { Watch } from '../maths/watch.js';
import { ALL_LIGHTING } from '../shadows/light-features.js';
import type { DrawRange } from '../spatial/draw-list.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import { SURFACE, type Surface } from '../spatial/surface.js';
import { BehindPass } from './behind-pass.js';
import { bindLook } from './bind-look.js';
import { lightingDefines, routeDefines, surfaceDefines } from './defines.js';
import type { Frame, Gpu } from './frame.js';
import { LAMP_SHADERS } from './lamp-shaders.js';

/** A fragment shader in place of surface.frag.glsl, given the same defines with every lighting feature on. */
export interface SurfaceShader {
  readonly label: string;
  readonly source: string;
  /** Sets its own uniforms; called with the program in use, before each draw. */
  setUniforms?(program: Program): void;
}

/**
 * A surface's programs: one cut down to the kinds of light that the scene had when it was first met, and spares for any
 * lights at all, hard and soft. The spares link in the background, so no change of lights stalls a frame.
 */
interface Family {
  readonly lighting: number;
  readonly soft: boolean;
  readonly lean: Program;
  readonly spares: Variants<boolean>;
}

/** Lights the visible meshes. */
export class SurfacePass {
  /** By scene, then by all else that a program depends on besides the surface and the lights. */
  private readonly known = new WeakMap<SceneIndex, Map<string, Variants<Surface, Family>>>();
  private frame!: Frame;
  private families!: Variants<Surface, Family>;
  private shared: Defines = {};
  private readonly sharedInputs = new Watch();
  private readonly linkInputs = new Watch();
  private readonly withoutSpares: Family[] = [];
  private readonly behind: BehindPass;

  constructor(private readonly gpu: Gpu) {
    this.behind = new BehindPass(gpu.device);
  }

  /** Starts to link for meshes that are hidden or out of sight too, so that none stalls a later frame. */
  reserve(frame: Frame): void {
    const { index, route, policy } = frame;
    this.behind.reserve(frame);
    this.sharedInputs.see(frame).see(route).see(policy.filterTexels).see(frame.sky?.defines).see(LAMP_SHADERS);
    if (this.sharedInputs.changed()) this.chooseFamilies(frame);
    if (!this.linkInputs.see(this.families).see(index.batches.version).changed()) return;
    for (const { surface } of index.batches.all.values()) this.families.get(surface);
  }

  /** Call it after drawing: a driver that links one program at a time then does first what the frame waits for. */
  linkSpares(): void {
    if (!this.withoutSpares.length) return;
    for (const { spares } of this.withoutSpares.splice(0)) for (const soft of [false, true]) spares.get(soft);
  }

  /** Draws a run of the frame's meshes into the bound framebuffer. */
  draw(frame: Frame, { first, end }: DrawRange, shader: SurfaceShader | null = null): void {
    const { device, geometries, maps } = this.gpu;
    const { gl, state } = device;
    maps.bind(frame.soft);
    for (let i = first; i < end; i++) {
      const draw = frame.drawList.draws.items[i];
      const { surface, look, mirrored, solid } = draw.batch;
      const { bits } = surface;
      const readsBehind = shader ? 0 : bits & frame.route.readsBehind;
      if (draw.copies && readsBehind) this.behind.copy(frame);
      const program = (shader ? this.link(frame, surface, ALL_LIGHTING, frame.soft, shader) : this.program(frame, surface)).use();
      bindLook(this.gpu, program, draw.batch);
      if (readsBehind) this.behind.bind();
      frame.sky?.bind((bits & (SURFACE.BLEND | SURFACE.CATCHER)) === SURFACE.BLEND);
      shader?.setUniforms?.(program);
      state.cull(look.doubleSided ? 0 : gl.BACK, mirrored);
      state.polygonOffset(look.depthOffset[0], look.depthOffset[1]);
      const filters = bits & SURFACE.GLASS && !readsBehind && !shader;
      // Blending has one factor for three colours, so glass first multiplies what is behind it, and then adds its own light.
      if (filters) {
        program.set('filtering', 1);
        state.depth(look.depthTest, false);
        state.blend('multiply');
        geometries.draw(draw, true);
        program.set('filtering', 0);
      }
      // Haze ends at the depth that is written. Were it to run on behind glass, it would be laid over that glass untinted.
      const hides = !(bits & SURFACE.BLEND) || (readsBehind && !solid) || (frame.route.haze && bits & SURFACE.GLASS);
      state.depth(look.depthTest, look.depthWrite ?? !!hides);
      if (!(bits & SURFACE.BLEND) || readsBehind) state.blend('none');
      else state.blend(filters || bits & SURFACE.ADDITIVE ? 'glow' : bits & SURFACE.MULTIPLY ? 'multiply' : 'over');
      if (look.backFirst) {
        state.cull(gl.FRONT, mirrored);
        geometries.draw(draw, true);
        state.cull(gl.BACK, mirrored);
      }
      geometries.draw(draw, true);
    }
    state.polygonOffset(0, 0);
  }

  private program(frame: Frame, surface: Surface): Program {
    const { lighting, soft, lean, spares } = this.families.get(surface);
    return frame.lighting & ~lighting || frame.soft !== soft ? spares.get(frame.soft) : lean;
  }

  private chooseFamilies(frame: Frame): void {
    const { index, route, policy } = frame;
    this.shared = { ...routeDefines(route), ...frame.sky?.defines };
    const key = JSON.stringify([this.shared, policy.filterTexels, route.readsBehind, !LAMP_SHADERS]);
    const known = this.known.get(index) ?? new Map<string, Variants<Surface, Family>>();
    this.families = known.get(key) ?? new Variants((surface) => this.createFamily(surface));
    this.known.set(index, known.set(key, this.families));
    this.frame = frame;
  }

  private createFamily(surface: Surface): Family {
    const { frame } = this;
    const { lighting, soft } = frame;
    const spares = new Variants((anySoft: boolean) => this.link(this.frame, surface, ALL_LIGHTING, anySoft));
    const family = { lighting, soft, lean: this.link(frame, surface, lighting, soft), spares };
    this.withoutSpares.push(family);
    return family;
  }

  private link(frame: Frame, surface: Surface, lighting: number, soft: boolean, shader?: SurfaceShader): Program {
    const source = shader?.source ?? surfaceFragment + (LAMP_SHADERS?.surface ?? '');
    const sky = this.shared.ENVIRONMENT ? frame.sky!.shader : '';
    return this.gpu.programs.get(shader?.label ?? 'surface', surfaceVertex, source + sky, {
      NO_LAMPS: !LAMP_SHADERS && !shader,
      ...surfaceDefines(surface),
      ...(surface.bits & SURFACE.UNLIT && !shader ? {} : lightingDefines(lighting, frame.policy.filterTexels, soft)),
      ...this.shared,
      READS_BEHIND: !shader && !!(surface.bits & frame.route.readsBehind),
    });
  }
}
