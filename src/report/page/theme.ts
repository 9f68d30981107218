const dark = matchMedia("(prefers-color-scheme: dark)");

/** Returns a getter for a colour of the style sheet. It is read at each redraw, because the theme can change. */
export function themed(name: string): () => string {
  return () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function onThemeChange(listener: () => void, signal: AbortSignal): void {
  dark.addEventListener("change", listener, { signal });
}

/** Steps the hue by the golden angle, so that consecutive numbers get very different colours. */
export function colourOfNumber(number: number): string {
  return `hsl(${(number * 137.5) % 360} 62% ${dark.matches ? 64 : 46}%)`;
}
