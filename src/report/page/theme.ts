const dark = matchMedia("(prefers-color-scheme: dark)");

/** A colour of the style sheet, looked up at each drawing since the theme can change. */
export function themed(name: string): () => string {
  return () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function onThemeChange(listener: () => void, signal: AbortSignal): void {
  dark.addEventListener("change", listener, { signal });
}

/** Hues that lie far apart for neighbouring numbers. */
export function colourOfNumber(number: number, lightness = dark.matches ? 64 : 46): string {
  return `hsl(${(number * 137.5) % 360} 62% ${lightness}%)`;
}
