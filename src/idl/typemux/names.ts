export const configNames: readonly string[] = ["typemux.config.yaml", "typemux.config.yml"];

export function isTypeMuxPath(path: string): boolean {
  return /\.typemux$/i.test(path);
}
