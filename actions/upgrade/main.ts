import { runUpgradeAction } from "../../src/actions/upgrade/run.ts";

await runUpgradeAction();
