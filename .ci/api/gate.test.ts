import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { root } from '../entries.js';
import { breaks } from './gate.js';
import { apiReport, RELEASED_REPORT } from './report.js';

vi.setConfig({ testTimeout: 120_000 });

const released = readFileSync(RELEASED_REPORT, 'utf8');

type Edit = [from: string | RegExp, to: string];

function edited(text: string, ...edits: Edit[]) {
  return edits.reduce((result, [from, to]) => {
    expect(result, 'the text to edit').toMatch(from);
    return result.replace(from, to);
  }, text);
}

it('the API keeps all that was released', () => {
  expect(breaks(released, apiReport())).toEqual([]);
});

it('sees in the source an export that is dropped, and a method that is made internal', () => {
  const edit = (file: string, change: Edit) => ({ [file]: edited(readFileSync(join(root, file), 'utf8'), change) });
  const found = breaks(released, apiReport({
    ...edit('src/index.ts', [/\btorusGeometry\b,?/, '']),
    ...edit('src/scene/node.ts', [/^ {2}traverse\(/m, '  /** @internal */\n$&']),
  }));
  expect(found).toEqual(expect.arrayContaining(['shadecast: torusGeometry is gone', 'shadecast: SceneNode.traverse is gone']));
});

describe('finds that', () => {
  it.each<[string, ...Edit]>([
    ['shadecast: gridFloor is gone', 'export { gridFloor };', ''],
    ['shadecast/setup: Setup is gone', 'export type { Setup };', ''],
    ['shadecast/inspect: Inspector is gone', /export declare namespace shadecast_inspect \{[^]*?\n\}/, ''],
    ['Texture is now only a type', 'export { Texture }', 'export type { Texture }'],
    ['new Scene() is gone', 'constructor(options?: SceneOptions', 'private $&'],
    ['new Scene() is gone', 'declare class Scene ', 'declare abstract class Scene '],
    ['Animation.pause is gone', 'pause(): void;', 'protected $&'],
    ['SpotLight.shadow.cascades can no longer be set', 'cascades: number', 'readonly $&'],
    ['Animation.speed can no longer be set', 'set speed(value: number);', ''],
    ['qualityPresets.phone is gone', /.phone. \| /, ''],
    ['new SpotLight(options).goboBlur is gone', / \| .goboBlur./, ''],
    ['loadGltf(options).scene is gone', 'scene?: number | string;', ''],
    ['loadGltf(options).scene narrows', 'scene?: number | string', 'scene?: number'],
    ['loadGltf(options).signal narrows', /(interface GltfOptions \{\s+signal)\?/, '$1'],
    ['loadGltf(options).base is newly required', 'interface GltfOptions {', '$& base: string;'],
    ['loadGltf(options) is newly required', 'options?: GltfOptions', 'options: GltfOptions'],
    ['loadGltf(source) narrows', ' | DataTransfer', ''],
    ['loadGltf(source) narrows', 'readonly File[]', 'File[]'],
    ['Renderer.render(time) is newly required', 'render(scene: Scene, camera: Camera', '$&, time: number'],
    ['Renderer.render(camera) narrows', 'render(scene: Scene, camera: Camera', 'render(scene: Scene, camera: PerspectiveCamera'],
    ['SceneNode.lookAt(up) is gone', ', up?: ArrayLike<number>', ''],
    ['SceneNode.add(nodes) narrows', 'add(...nodes: SceneNode[]', 'add(...nodes: Mesh[]'],
    ['SceneNode.add(nodes) is gone', 'add(...nodes: SceneNode[]', 'add(node?: SceneNode'],
    ['SceneNode.position narrows', 'set position(value: ArrayLike<number>', 'set position(value: Vec3'],
    ['Renderer.antialias narrows', /boolean \| .fxaa./, 'boolean'],
    ['ErrorCode narrows', / \| .NODE_CYCLE./, ''],
    ['Verdict narrows', / \| .facing-away./, ''],
    ['Material narrows', ' | PhongMaterial |', ' |'],
    ['Scene.background widens', 'background: Color', '$& | null'],
    ['SceneNode.position widens', 'get position(): Vec3', 'get position(): ArrayLike<number>'],
    ['Scene.add() widens', /(add\(.*\)): this/, '$1: SceneNode'],
    ['RendererStats.draws widens', 'readonly draws:', 'readonly draws?:'],
    ['RendererStats.draws widens', 'readonly draws: number', 'readonly draws: any'],
    ['GltfModel.lights widens', 'readonly lights: Light[]', 'readonly lights: readonly Light[]'],
    ['saveSetup()[] widens', 'Promise<string>', 'Promise<string | Blob>'],
    ['onProgress(progress).total widens', 'readonly total: number', '$& | null'],
    ['Renderer.shadowFilter widens', 'type ShadowFilter =', "$& '7x7' |"],
    ['Verdict widens', 'type Verdict =', '$& null |'],
    ['Material widens', 'type Material =', "$& { type: 'has no colour' } |"],
  ])('%s', (problem, ...edit) => {
    expect(breaks(released, edited(released, edit)).join('\n')).toContain(problem);
  });
});

describe('lets pass', () => {
  it.each<[string, ...Edit[]]>([
    ['a new entry and a new export',
      ['export { gridFloor };', '$& export { gridFloor as grid };'], [/$/, 'export declare namespace shadecast_x { export { Scene } }']],
    ['new members and fields',
      ['pause(): void;', '$& stop(): void;'], ['interface GltfModel {', '$& clone(): GltfModel;'],
      ['interface RendererStats {', '$& readonly passes: number;'], ['declare class SceneNode extends Tracked {', '$& layer: number;']],
    ['new options, parameters and overloads',
      ['interface GltfOptions {', '$& base?: string;'], ['frustumCulling: boolean;', '$& mirrored: boolean;'],
      ['seek(seconds: number', '$&, wrap?: boolean'], ['play(): void;', 'play(from: string): number; $&']],
    ['wider inputs',
      ['scene?: number | string', '$& | null'], [' | DataTransfer', '$& | Response'], ['render(scene: Scene', 'render(scene: SceneNode'],
      ['lights?: readonly Light[]', 'lights?: Iterable<Light>'], ['seek(seconds:', 'seek(seconds?:'],
      ['background: Color;', 'get background(): Color; set background(value: Color | string);']],
    ['results that promise more', ['Bounds | null', 'Bounds'], ['pause(): void', 'pause(): this'], ['mapDepth?:', 'mapDepth:']],
    ['new members of the open unions',
      ...['ErrorCode', 'DegradationCode', 'Verdict'].map((name): Edit => [`type ${name} =`, "$& 'NEW' |"]),
      [/type ToneMapping =/, "$& 'new' |"], [/interface GltfWarning \{\s+readonly code:/, "$& 'GLTF_NEW' |"],
      ['type Material =', "declare class NewMaterial extends BaseMaterial { readonly type: 'new' }\n$& NewMaterial |"]],
    ['new names for what is not exported', [/\bShadowSettings\b/g, 'Shadows'], [/\bLamp\b/g, 'Bulb'], ['seek(seconds', 'seek(time']],
  ])('%s', (_, ...edits) => {
    expect(breaks(released, edited(released, ...edits))).toEqual([]);
  });
});
