import { runAction } from "../../src/actions/run.ts";

await runAction("policy check");
