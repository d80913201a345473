// Takes the built command line through a comparison with the usual kinds of edit, then has it keep the
// bytecode that V8 made on the way. What is not met here is compiled when it is first needed, as ever.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { dump } from "js-yaml";

function spec(isNew) {
  const named = (name) => ({ $ref: `#/components/schemas/${name}` });
  const content = { "application/json": { schema: named("Order") } };
  const Order = {
    type: "object",
    required: isNew ? ["id", "code"] : ["id"],
    properties: {
      id: { type: "string", format: "uuid", readOnly: true },
      code: { type: "string", pattern: "^[a-z]+$", maxLength: isNew ? 8 : 9, example: "abc" },
      count: { type: isNew ? "integer" : "number", minimum: 0, nullable: true },
      state: { type: "string", enum: ["open", isNew ? "done" : "closed"] },
      lines: { type: "array", items: { oneOf: [named("Line"), { type: "boolean" }] } },
    },
  };
  const Line = { allOf: [{ type: "object", properties: { [isNew ? "text" : "note"]: { type: "string" } } }] };
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "string" } }];
  const responses = { 200: { description: "One\norder.", content } };
  const put = { operationId: "put", requestBody: { content }, responses };
  return {
    openapi: "3.0.3",
    info: { title: "Orders", version: "1" },
    servers: [{ url: "https://example.com" }],
    paths: { "/orders/{id}": { parameters, put, ...(!isNew && { get: { responses } }) } },
    components: { schemas: { Order, Line } },
  };
}

const folder = mkdtempSync(path.join(tmpdir(), "api-steward-"));
writeFileSync(path.join(folder, "old.json"), JSON.stringify(spec(false)));
writeFileSync(path.join(folder, "new.yaml"), dump(spec(true), { flowLevel: 5 }));
process.chdir(folder);
process.argv.splice(2, Infinity, "breaking", "new.yaml", "--against", "./old.json", "--fail-on", "never");
process.once("exit", () => {
  process.emit("api-steward:keep-bytecode");
  process.chdir(tmpdir());
  rmSync(folder, { recursive: true });
});
await import("../dist/cli.cjs");
