// One break in the example spec, where nearly all the time is start-up.
import fs from "node:fs";
import path from "node:path";
import { timeAtMost } from "../lib/targets.js";
import { expectBreaks, project, steward, writeFiles } from "../lib/tools.js";

export default function* comparisons(scratch) {
  const spec = fs.readFileSync(
    path.join(project, "examples/openapi/billing/invoices/v1/invoices.yaml"),
    "utf8",
  );
  writeFiles(scratch, {
    "old.yaml": spec,
    "new.yaml": spec.replace("required: [id, amount]", "required: [id, amount, currency]"),
    "empty.js": "",
  });
  yield {
    title: "`breaking`, with an example",
    brief: true,
    ours: {
      name: "api-steward",
      command: steward("breaking", "new.yaml", "--against", "./old.yaml", "--json"),
      exits: 1,
      result: expectBreaks(1),
    },
    peers: [
      { name: "An empty Node script", command: [process.execPath, "empty.js"], targets: [timeAtMost(3)] },
    ],
  };
}
