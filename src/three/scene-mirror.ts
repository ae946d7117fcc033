import { type Camera, Scene } from 'shadecast';
import type * as THREE from 'three';
import { AmbientSum } from './ambient.js';
import { Drawable } from './drawable.js';
import { type AnyLight, LightMirror } from './lights.js';
import type { Panoramas } from './panoramas.js';
import type { Resources } from './resources.js';
import { type Clear, Surroundings } from './surroundings.js';
import { clamp } from './values.js';

type AnyObject = THREE.Mesh & Partial<Record<'isLine' | 'isPoints' | 'isSprite' | 'isGroup' | 'isLOD' | 'isLight' | 'isScene', true>>;
type Mirror = Drawable | LightMirror;

/** A group's `renderOrder` outranks that of all within it. */
const GROUP_RANK = 1e5;

/** What a scene is mirrored for. With no cameras it is photographed: all of the first layer is taken. */
export interface View {
  readonly renderer: THREE.WebGLRenderer;
  readonly source: THREE.Camera | null;
  readonly camera: Camera | null;
  readonly clear: Clear;
}

/** Keeps a Shadecast scene the same as a three.js one. It is flat: three.js has worked out every world matrix already. */
export class SceneMirror {
  readonly scene = new Scene();
  readonly mirrors = new Map<THREE.Object3D, Mirror>();

  private readonly ambient = new AmbientSum();
  private readonly surroundings: Surroundings;
  private view!: View;
  private layers = 0;
  private override: THREE.Material | null = null;
  private found = 0;
  private borrowsEnvMap = false;

  constructor(private readonly root: THREE.Object3D, private readonly resources: Resources, panoramas: Panoramas) {
    this.surroundings = new Surroundings(this.scene, resources, panoramas);
  }

  update(view: View): Scene {
    const { root, resources, mirrors, scene } = this;
    const source = (root as AnyObject).isScene ? root as THREE.Scene : null;
    const frame = ++resources.frame;
    this.view = view;
    this.layers = view.source?.layers.mask ?? 1;
    this.override = source?.overrideMaterial ?? null;
    this.found = 0;
    this.ambient.reset();
    resources.envMap = null;
    resources.environmentIntensity = source?.environment ? source.environmentIntensity : +!this.borrowsEnvMap;
    this.visit(root as AnyObject, 0);
    const envMap = source?.environment ? null : resources.envMap;
    if (this.borrowsEnvMap !== !!envMap) {
      this.borrowsEnvMap = !!envMap;
      return this.update(view);
    }
    if (this.found !== mirrors.size) {
      // The last child is the quickest to remove.
      for (const [object, mirror] of [...mirrors].reverse()) {
        if (mirror.frame !== frame && mirrors.delete(object)) scene.remove(mirror.node);
      }
    }
    resources.warnings.subject = root;
    try {
      this.ambient.apply(scene);
      this.surroundings.update(source, envMap, view.clear, view.camera);
    } catch (error) {
      resources.warnings.refused(error, { type: 'The background, environment or fog' });
    }
    return scene;
  }

  /** The mirror of a mesh or a light, made if need be. It shows from the next update. */
  mirrorOf(object: THREE.Object3D): Mirror {
    let mirror = this.mirrors.get(object);
    if (!mirror) {
      mirror = 'isLight' in object ? new LightMirror(object as AnyLight, this.resources)
        : new Drawable(object as AnyObject, this.resources);
      this.mirrors.set(object, mirror);
      this.scene.add(mirror.node);
    }
    return mirror;
  }

  private visit(object: AnyObject, groupOrder: number): void {
    if (!object.visible) return this.hide(object, true);
    if (!(object.layers.mask & this.layers)) this.hide(object, false);
    else if (object.isMesh || object.isLine || object.isPoints || object.isSprite) this.show(object, groupOrder);
    else if (object.isGroup) groupOrder = object.renderOrder;
    else if (object.isLOD) {
      if ((object as unknown as THREE.LOD).autoUpdate && this.view.source) (object as unknown as THREE.LOD).update(this.view.source);
    } else if (object.isLight) {
      if (isFill(object)) this.ambient.add(object as never);
      else this.show(object, 0);
    }
    const { children } = object;
    for (let i = 0; i < children.length; i++) this.visit(children[i] as AnyObject, groupOrder);
  }

  private show(object: AnyObject, groupOrder: number): void {
    const { warnings, frame } = this.resources;
    warnings.subject = object;
    const mirror = this.mirrorOf(object);
    if (mirror.frame !== frame) this.found++;
    mirror.frame = frame;
    // Only the program's own hook is called. Those of classes serve three.js's shaders.
    if (Object.hasOwn(object, 'onBeforeRender')) this.callHook(object);
    try {
      mirror.show(clamp(groupOrder * GROUP_RANK + object.renderOrder || 0, -1e29, 1e29), this.override);
    } catch (error) {
      warnings.refused(error);
      this.mirrors.delete(object);
      this.scene.remove(mirror.node);
      this.found--;
    }
  }

  private callHook(object: AnyObject): void {
    const { renderer, source } = this.view;
    const material = object.material as THREE.ShaderMaterial | undefined;
    if (!source || !material || material.isShaderMaterial) return;
    object.onBeforeRender(renderer, this.root as THREE.Scene, source, object.geometry, material, null as never);
  }

  private hide(object: THREE.Object3D, withChildren: boolean): void {
    const mirror = this.mirrors.get(object);
    if (mirror) {
      if (mirror.frame !== this.resources.frame) this.found++;
      mirror.frame = this.resources.frame;
      mirror.hide();
    }
    for (let i = 0; withChildren && i < object.children.length; i++) this.hide(object.children[i], true);
  }
}

export function isFill(light: THREE.Object3D): boolean {
  return 'isAmbientLight' in light || 'isHemisphereLight' in light || 'isLightProbe' in light;
}
