import { setMaxListeners } from 'node:events';
import { type Camera, OrthographicCamera, PerspectiveCamera, SceneNode } from 'shadecast';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { FlyControls, type FlyControlsOptions, frame, OrbitControls, type OrbitControlsOptions, project } from './index.js';

setMaxListeners(0);

const SIZE = { width: 800, height: 400 };
const near = (values: readonly number[], digits = 6) => values.map((value) => expect.closeTo(value, digits));
const calm = Object.assign(new EventTarget(), { matches: false });
let page: EventTarget;
let element: HTMLElement;

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  vi.stubGlobal('requestAnimationFrame', (tick: () => void) => setTimeout(tick, 16));
  vi.stubGlobal('cancelAnimationFrame', clearTimeout);
  vi.stubGlobal('matchMedia', () => calm);
  calm.matches = false;
  page = new EventTarget();
  const parts = { ownerDocument: page, style: { touchAction: '' }, clientHeight: SIZE.height, hasAttribute: () => true };
  element = Object.assign(new EventTarget(), parts) as never;
});
afterEach(() => void vi.useRealTimers().unstubAllGlobals());

const wait = (seconds = 2) => vi.advanceTimersByTime(1000 * seconds);
/** Says whether the event was left to the page. */
const send = (to: EventTarget, type: string, values = {}) => to.dispatchEvent(Object.assign(new Event(type, { cancelable: true }), values));
const wheel = (deltaY: number) => send(element, 'wheel', { deltaY, deltaMode: 0 });
const key = (code: string, values = {}) => send(element, 'keydown', { code, key: code, ...values });

function drag(dx: number, dy: number, values = {}) {
  send(element, 'pointerdown', { pointerId: 1, clientX: 0, clientY: 0, ...values });
  send(page, 'pointermove', { pointerId: 1, clientX: dx, clientY: dy, buttons: 1, ...values });
  send(page, 'pointerup', { pointerId: 1 });
}

describe('OrbitControls', () => {
  function open(options: OrbitControlsOptions = {}, camera: Camera = new PerspectiveCamera({ position: [0, 0, 10] })) {
    const onChange = vi.fn();
    const controls = new OrbitControls(camera, element, { onChange, ...options });
    wait(0.1);
    onChange.mockClear();
    return { camera, controls, onChange };
  }

  it('glides to where the drag leads, tells of each frame once, and then rests', () => {
    const { controls, camera, onChange } = open();
    drag(-100, 0);
    drag(0, 40);
    wait(0.08);
    expect(controls.orbit.azimuth / 50.13).toBeCloseTo(0.63, 1);
    expect(onChange.mock.calls).toEqual(Array(5).fill([true]));
    wait();
    expect([controls.orbit.azimuth, controls.orbit.polar, controls.orbit.distance]).toEqual(near([50.13, 69.95, 10], 1));
    expect(project([0, 0, 0], camera, SIZE)).toMatchObject({ x: expect.closeTo(400), y: expect.closeTo(200) });
    expect(vi.getTimerCount()).toBe(0);
  });

  it.each([PerspectiveCamera, OrthographicCamera])('pans and zooms %o', (Kind) => {
    const { camera } = open({}, new Kind({ position: [3, 4, 5] }));
    drag(30, -50, { buttons: 2 });
    wait();
    expect(project([0, 0, 0], camera, SIZE)).toMatchObject({ x: expect.closeTo(430), y: expect.closeTo(150) });
    wheel(-Math.log(1.5) / 0.0015);
    wait();
    expect(project([0, 0, 0], camera, SIZE)).toMatchObject({ x: expect.closeTo(445), y: expect.closeTo(125) });
  });

  it('keeps to its limits, and comes back from one at once', () => {
    const { controls } = open({ minAzimuth: 150, maxAzimuth: 250, minPolar: 30, maxPolar: 100, minDistance: 8, maxDistance: 12 });
    const orbit = () => wait() && Object.values(controls.orbit).slice(0, 3);
    expect(orbit()).toEqual(near([250, 90, 10]));
    drag(9000, 9000);
    wheel(300);
    expect(orbit()).toEqual(near([150, 30, 12]));
    drag(0, -9000);
    drag(0, 20);
    for (let i = 0; i < 9; i++) wheel(-300);
    expect(orbit()).toEqual(near([150, 89.97, 8], 1));
  });

  it('passes to straight above and back without a spin', () => {
    const { controls, camera } = open();
    controls.moveTo({ azimuth: 90, polar: 0 }).finish();
    expect([...camera.position, controls.orbit.azimuth]).toEqual(near([0, 10, 0, 90]));
    expect(project([1, 0, 0], camera, SIZE).y).toBeGreaterThan(230);
    controls.moveTo({ polar: 90 }).finish();
    expect(camera.position).toEqual(near([10, 0, 0]));
  });

  it('moves to an orbit the short way round, and says that it was not the user', () => {
    const { controls, camera, onChange } = open();
    controls.moveTo({ azimuth: 270, target: [1, 2, 3] }).moveTo({ distance: 2 });
    wait();
    expect([...camera.position, controls.orbit.azimuth]).toEqual(near([-1, 2, 3, -90]));
    expect(new Set(onChange.mock.calls.flat())).toEqual(new Set([false]));
  });

  it('keeps the aim that a camera has, and follows the program, a parent and frame', () => {
    const camera = new PerspectiveCamera({ position: [4, 3, 5] }).lookAt([0, 1, 0]);
    const { rotation } = camera;
    const { controls } = open({}, camera);
    expect([...camera.position, ...camera.rotation]).toEqual(near([4, 3, 5, ...rotation]));
    new SceneNode({ position: [1e5, 0, 0], rotation: [0, 1, 0, 1], scale: [2, 2, 2] }).add(camera);
    frame({ min: [6, 6, 6], max: [8, 8, 8] }, camera, SIZE);
    drag(70, 30);
    wait();
    expect(controls.target).toEqual(near([7, 7, 7]));
    expect(project([7, 7, 7], camera, SIZE)).toMatchObject({ x: expect.closeTo(400), y: expect.closeTo(200) });
  });

  it('turns by itself, but not just after the user, and not under reduced motion', () => {
    const { controls, onChange } = open({ autoRotate: 30 });
    const turnIn = (seconds: number) => -controls.orbit.azimuth + (wait(seconds) && controls.orbit.azimuth);
    wait(1);
    expect(turnIn(8)).toBeCloseTo(240, 0);
    wheel(1);
    wait(1);
    expect(turnIn(1.5)).toBe(0);
    expect(turnIn(1.5)).toBeGreaterThan(20);
    expect(onChange).toHaveBeenLastCalledWith(false);
    calm.matches = true;
    wait(0.1);
    expect(vi.getTimerCount()).toBe(0);
    drag(-100, 0);
    expect(turnIn(0.017)).toBeCloseTo(50.13, 1);
  });

  it('takes its keys, and leaves to the page what it has no use for', () => {
    const { controls } = open({ enableZoom: false, touchAction: 'pan-y' });
    expect([key('ArrowRight'), key('ArrowUp', { ctrlKey: true }), key('+'), key('Tab'), wheel(9)]).toEqual([false, true, true, true, true]);
    drag(10, 100, { pointerType: 'touch' });
    wait();
    expect(Object.values(controls.orbit).slice(0, 3)).toEqual(near([6.02, 90, 10], 1));
  });

  it('does nothing once disposed of, even in mid-glide', () => {
    const { controls, camera, onChange } = open({ autoRotate: 10 });
    const { position } = camera;
    drag(100, 0);
    controls.dispose();
    drag(100, 0);
    expect([wheel(100), element.style.touchAction, vi.getTimerCount()]).toEqual([true, '', 0]);
    expect([camera.position, onChange.mock.calls]).toEqual([position, []]);
  });

  it.each([{ dampening: 1 }, { damping: true }, { autoRotate: true }, { target: [1, 2] }, { minPolar: NaN }])('refuses %j', (options) => {
    expect(() => open(options as never)).toThrow(expect.objectContaining({ code: 'INVALID_VALUE' }));
    expect([wheel(1), vi.getTimerCount()]).toEqual([true, 0]);
  });
});

describe('FlyControls', () => {
  function open(options: FlyControlsOptions = {}) {
    const camera = new PerspectiveCamera().lookAt([1, 0, 0]);
    new FlyControls(camera, element, options);
    return camera;
  }
  function hold(codes: string[], seconds: number) {
    for (const code of codes) key(code);
    wait(seconds);
    for (const code of codes) send(page, 'keyup', { code });
    wait();
  }

  it('flies at its speed, no faster on a diagonal, and stops', () => {
    const camera = open({ speed: 5 });
    hold(['KeyW'], 1);
    hold(['Space'], 0.01);
    hold(['KeyS', 'KeyD'], Math.SQRT2);
    expect(camera.position).toEqual(near([0, 0.05, 5], 2));
    expect(vi.getTimerCount()).toBe(0);
  });

  it('looks around on the spot, and keeps within its limits', () => {
    const camera = open({ maxPitch: 45, bounds: { min: [-1, -1, -1], max: [1, 2, 3] } });
    drag(400 * Math.PI / 2 / 1.8, -9000);
    wait();
    expect(project([0, 1, 1], camera, SIZE)).toMatchObject({ x: expect.closeTo(400), y: expect.closeTo(200) });
    hold(['KeyW'], 9);
    expect(camera.position).toEqual(near([0, 2, 3]));
  });

  it('stops when the window loses the focus', () => {
    open();
    key('KeyW');
    send(page, 'blur');
    wait();
    expect(vi.getTimerCount()).toBe(0);
  });
});
