/**
 * An argument that must have only the keys that the function uses, so that a key added to `Whole` breaks no caller.
 * The other keys are optional rather than absent, because TypeScript rejects unknown keys in an object literal.
 */
export type Requiring<Whole, Keys extends keyof Whole> = Pick<Whole, Keys> & Partial<Whole>;
