import type { Demo } from './demo.js';

export type { Demo, DemoControl, ManualBias } from './demo.js';
export type DemoName = 'stage' | 'tutorial' | 'point-lights' | 'gobo' | 'cascades' | 'house' | 'studio' | 'chapel';

/** Each scene's code and models load when it is chosen. */
export const demos: Record<DemoName, { title: string; hint: string; create(): Promise<Demo> }> = {
  stage: {
    title: 'Stage',
    hint: 'Twenty lights, all with shadows. Open or drop a glTF model, then come back here to put it in the spotlight.',
    create: async () => (await import('./stage.js')).createStage(),
  },
  tutorial: {
    title: 'Tutorial',
    hint: 'Turn the bias off to see acne, then turn PCF off to see the texels.',
    create: async () => (await import('./tutorial.js')).createTutorial(),
  },
  'point-lights': {
    title: 'Point lights',
    hint: 'Switch the lights off one by one: each shadow has the colour of the other two.',
    create: async () => (await import('./point-lights.js')).createPointLights(),
  },
  gobo: {
    title: 'Gobo',
    hint: 'Choose another gobo for the searchlight, or give it a picture of your own.',
    create: async () => (await import('./gobo.js')).createGobo(),
  },
  cascades: {
    title: 'Cascades',
    hint: 'Move the sun through the day, and tint the cascades to see where each one ends.',
    create: async () => (await import('./cascades.js')).createCascades(),
  },
  house: {
    title: 'House',
    hint: 'Every lamp casts shadows, so no light leaks through a wall. Tap a lamp to switch it.',
    create: async () => (await import('./house.js')).createHouse(),
  },
  studio: {
    title: 'Studio',
    hint: 'Drop in a glTF model, or an .hdr or .exr sky to light it.',
    create: async () => (await import('./studio.js')).createStudio(),
  },
  chapel: {
    title: 'Chapel',
    hint: 'One sun and some glass: the colours in the air and on the floor are its shadows.',
    create: async () => (await import('./chapel.js')).createChapel(),
  },
};
