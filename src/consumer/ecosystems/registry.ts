import type { Ecosystem } from "./ecosystem.ts";
import { go } from "./go/index.ts";
import { gradle } from "./gradle/index.ts";
import { maven } from "./maven/index.ts";
import { npm } from "./npm/index.ts";
import { proto } from "./proto/index.ts";
import { python } from "./python/index.ts";

export const ecosystems: readonly Ecosystem[] = [go, npm, maven, gradle, python, proto];
