import { type ReactNode, StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import 'shadecast/element';

function Product({ src, alt }: { src: string; alt: string }): ReactNode {
  const [variants, setVariants] = useState<string[]>([]);
  const [variant, setVariant] = useState<string>();
  const [problem, setProblem] = useState('');
  return (
    <>
      <shadecast-viewer
        src={src} alt={alt} variant-name={variant} camera-orbit="30deg" camera-controls
        onload={(event) => setVariants(event.currentTarget.availableVariants)}
        onerror={(event) => setProblem(event.detail.sourceError.message)}
      />
      {variants.map((name) => <button key={name} onClick={() => setVariant(name)}>{name}</button>)}
      <p role="alert">{problem}</p>
    </>
  );
}

createRoot(document.querySelector('#app')!).render(<StrictMode><Product src="chair.glb" alt="A low oak armchair" /></StrictMode>);
