// Colours as [red, green, blue, alpha], and the contrast between them as WCAG defines it.
const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
const parsed = new Map();

export const WHITE = [255, 255, 255, 1];
export const BLACK = [0, 0, 0, 1];

// A canvas reads every notation that a computed style can have.
export function parse(text) {
  if (!parsed.has(text)) {
    pen.clearRect(0, 0, 1, 1);
    pen.fillStyle = text;
    pen.fillRect(0, 0, 1, 1);
    const [red, green, blue, alpha] = pen.getImageData(0, 0, 1, 1).data;
    parsed.set(text, [red, green, blue, alpha / 255]);
  }
  return parsed.get(text);
}

export const toCss = (colour) => `rgb(${colour.slice(0, 3).map(Math.round)})`;

// Lays a colour over an opaque one.
export function over(colour, behind, alpha = colour[3]) {
  return [0, 1, 2].map((channel) => colour[channel] * alpha + behind[channel] * (1 - alpha)).concat(1);
}

function luminance(colour) {
  const [red, green, blue] = colour.map((value) =>
    value <= 10 ? value / 3294 : ((value / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
}

export function contrast(text, behind) {
  const ratio = luminance(over(text, behind)) / luminance(behind);
  return Math.max(ratio, 1 / ratio);
}

// White text is preferred wherever it is clear enough, as on most brand colours.
export const toneOf = (background) => (contrast(WHITE, background) >= 3.5 ? "dark" : "light");

// What an element's text lies on. That is `behind` itself if it paints nothing, and null for a picture.
export function backgroundOf(style, behind) {
  const colour = parse(style.backgroundColor);
  if (style.backgroundImage.includes("url(") || style.backgroundClip === "text") return null;
  if (!behind && colour[3] < 1) return null;
  let background = colour[3] ? over(colour, behind ?? WHITE) : behind;
  // The first of several gradients lies on top. Each counts as the mean of its colours.
  for (const gradient of style.backgroundImage.split("gradient(").slice(1).reverse()) {
    const stops = (gradient.match(/(?:rgba?|color|oklch|oklab)\([^)]*\)/g) ?? []).map(parse);
    const painted = stops.map((stop) => over(stop, background));
    if (painted.length) background = painted.reduce((mean, stop, index) => over(stop, mean, 1 / (index + 1)));
  }
  return background;
}
