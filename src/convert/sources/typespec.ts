import type { Project } from "../../idl/project.ts";
import { folderOf } from "../../workspace/paths.ts";
import { typeSpec as format } from "../../formats/typespec/index.ts";
import type { Source } from "../source.ts";

const load = (): Promise<typeof import("./typespec/emit.ts")> => import("./typespec/emit.ts");

export const typeSpec: Source = {
  name: "typespec",
  claims: async (tree, path) => format.claims(path) || (await tree.filesIn(path)).some(format.claims),
  projectFiles: ["tspconfig.yaml"],
  readProject: async (tree, file): Promise<Project> => ({
    source: await (await load()).entryOf(tree, folderOf(file)),
  }),
  emit: async (request, wanted) => (await load()).emit(request, wanted),
  emitted: async (tree, path) => (await load()).emitted(tree, path),
  read: async (request) => (await import("./typespec/read.ts")).read(request),
};
