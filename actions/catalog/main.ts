import { runCatalogAction } from "../../src/actions/catalog/run.ts";

await runCatalogAction();
