import { configNames, isTypeMuxPath } from "../../idl/typemux/names.ts";
import type { Source } from "../source.ts";

export const typeMux: Source = {
  name: "typemux",
  claims: (_, path) => isTypeMuxPath(path),
  projectFiles: configNames,
  readProject: async (tree, file) =>
    (await import("../../idl/typemux/config.ts")).readTypeMuxConfig(tree, file),
  read: async ({ tree, path }) => (await import("../../idl/typemux/load.ts")).loadTypeMux(tree, path),
};
