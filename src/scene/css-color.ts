/** Red, green and blue from 0 to 255, or null for what is no solid colour. Without a canvas, as on a server, only hex is known. */
function srgbOf(text: string): number[] | null {
  const hex = /^#([\da-f]{3}){1,2}$/i;
  const context = !hex.test(text) && globalThis.OffscreenCanvas && new OffscreenCanvas(1, 1).getContext('2d');
  if (context) {
    context.fillStyle = '#0000';
    context.fillStyle = text;
    // Most colours read back as hex, which no defence against fingerprinting blurs.
    text = context.fillStyle;
    context.fillRect(0, 0, 1, 1);
  }
  if (hex.test(text)) return text.match(text.length > 4 ? /\w\w/g : /\w/g)!.map((digits) => parseInt(digits.padEnd(2, digits), 16));
  const pixel = context ? [...context.getImageData(0, 0, 1, 1).data] : [];
  return pixel.pop() === 255 ? pixel : null;
}

/** A CSS colour as linear light. */
export function linearOfCss(text: string): number[] | undefined {
  return srgbOf(text.trim())?.map((level) => (level < 11 ? level / 3294.6 : ((level + 14.025) / 269.025) ** 2.4));
}
