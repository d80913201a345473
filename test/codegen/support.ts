import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { startRun } from "../../src/check/start.ts";
import { ownApis } from "../../src/codegen/apis/own.ts";
import { pinnedApis } from "../../src/codegen/apis/pinned.ts";
import { Upstream } from "../../src/codegen/apis/upstream.ts";
import { generate } from "../../src/codegen/generate.ts";
import { languageNamed } from "../../src/codegen/languages/registry.ts";
import { openProject } from "../../src/codegen/project.ts";
import { openConsumer } from "../../src/consumer/consumer.ts";
import { createNetwork } from "../../src/host/node-network.ts";
import { Folder, type Repo, testEnv } from "../support/repo.ts";
import { testHost } from "../support/run.ts";

export const ledger = "proto/payments/ledger/v1";
export const money = "proto/common/money/v1";
export const apx = "version: 1\norg: acme\nrepo: apis\n";

export const schemas = {
  [`${money}/money.proto`]: `syntax = "proto3";\n\npackage common.money.v1;\n\nmessage Money {\n  int32 cents = 1;\n}\n`,
  [`${ledger}/ledger.proto`]: `syntax = "proto3";

package payments.ledger.v1;

import "common/money/v1/money.proto";

message Entry {
  string id = 1;
  common.money.v1.Money amount = 2;
}
`,
};

export const invoices = `openapi: 3.1.0
info: { title: Invoices, version: 1.0.0 }
paths:
  /invoices/{id}:
    get:
      operationId: getInvoice
      parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
      responses:
        "200": { description: It, content: { application/json: { schema: { $ref: schemas/Invoice.yaml } } } }
  /refunds:
    get:
      operationId: listRefunds
      responses: { "204": { description: None } }
`;

export const invoice =
  "type: object\nrequired: [id]\nproperties:\n  id: { type: string }\n  parent: { $ref: Invoice.yaml }\n";

export function lockOf(upstream: Repo, pins: Record<string, string>) {
  const entries = Object.entries(pins).map(
    ([id, ref]) => `  ${id}: { repo: "${pathToFileURL(upstream.dir)}", ref: ${ref} }\n`,
  );
  return `version: 1\ndependencies:\n${entries.join("")}`;
}

export const read = (folder: Folder, file: string) => fs.readFileSync(folder.path(file), "utf8");

/** A protobuf plugin of the user's own, which needs no registry. For each file it writes one that holds its name. */
export function withPlugin(folder: Folder, settings = "") {
  const wire = path.resolve(
    import.meta.dirname,
    "../../node_modules/@bufbuild/protobuf/dist/cjs/wire/index.js",
  );
  const script = `#!${process.execPath}
const { BinaryReader, BinaryWriter } = require(${JSON.stringify(wire)});
const [request, response] = [new BinaryReader(require("fs").readFileSync(0)), new BinaryWriter()];
while (request.pos < request.len) {
  const [field, value] = [request.tag()[0], Buffer.from(request.bytes()).toString()];
  if (field === 1) response.tag(15, 2).fork().tag(1, 2).string(value.replace("proto", "js")).tag(15, 2).string(value).join();
}
process.stdout.write(response.finish());
`;
  const target =
    "language_targets:\n  typescript:\n    plugins: [{ name: tools/protoc-gen-names, version: v1 }]\n";
  folder.write({ "tools/protoc-gen-names": script, "apx.yaml": apx + target + settings });
  fs.chmodSync(folder.path("tools/protoc-gen-names"), 0o755);
  return folder;
}

/** As the command line opens it. The cache lasts as long as the test. */
export function opener(folder: Folder) {
  const cache = new Folder();
  return async ({ offline = false, acceptsMoved = false, env = {} } = {}) => {
    const host = testHost({ env: { ...testEnv, API_STEWARD_CACHE: cache.dir, ...env } });
    const run = await startRun({ command: "lint", cwd: folder.dir }, host);
    const project = await openProject(run, { offline });
    const consumer = await openConsumer({ tree: run.head.tree }, host, createNetwork(host.env, { offline }));
    const pins = pinnedApis(project, consumer, new Upstream(project, consumer, cache.dir, acceptsMoved));
    const known = [...(await ownApis(project)).wanted, ...pins];
    return {
      project,
      known,
      gen: (name: string, clean = false) => generate(project, languageNamed(name), { known, clean }),
    };
  };
}
