import { check } from "./check.ts";
import { readContract, readOperation } from "./contract.ts";
import { listPins, planUpgrade } from "./pins.ts";
import { searchCatalog } from "./search.ts";
import type { Tool } from "./tool.ts";

export const tools: readonly Tool[] = [
  searchCatalog,
  readContract,
  readOperation,
  listPins,
  check,
  planUpgrade,
];
