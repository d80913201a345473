import { runGenAction } from "../../src/actions/gen/run.ts";

await runGenAction();
