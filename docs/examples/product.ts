import 'shadecast/element';

const viewer = document.querySelector('shadecast-viewer')!;
const choices = document.querySelector('fieldset')!;

// The file's material variants become radio buttons.
viewer.addEventListener('load', () => {
  for (const [i, name] of viewer.availableVariants.entries()) {
    const radio = Object.assign(document.createElement('input'), { type: 'radio', name: 'cloth', checked: i === 0 });
    radio.addEventListener('change', () => (viewer.variantName = name));
    choices.appendChild(document.createElement('label')).append(radio, name);
  }
}, { once: true });

viewer.addEventListener('error', ({ detail }) => choices.replaceChildren(detail.sourceError.message));
