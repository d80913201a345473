import type { Source } from "../source.ts";
import { graphql, openApi, proto } from "./importers.ts";
import { typeMux } from "./typemux.ts";
import { typeSpec } from "./typespec.ts";

/** Where two sources claim one path, the first has it. */
export const sources: readonly Source[] = [typeMux, typeSpec, openApi, proto, graphql];
