/** A file's text. Vitest and scripts/build.js both know this suffix. */
declare module "*?raw" {
  const text: string;
  export default text;
}
