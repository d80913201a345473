import { runReleaseAction } from "../../src/actions/release/run.ts";

await runReleaseAction();
