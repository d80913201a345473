import { expect, test } from "vitest";
import { expectEdits, lock, plan } from "./support.ts";

const old = "@acme/payments-ledger-v1-proto";
const name = "@acme/payments-ledger-«v1¦v2»-proto";

test("moves every workspace and each way to load a module", async () => {
  const { commands } = await expectEdits({
    "package.json": `{\n\t"workspaces": ["packages/*"],\n\t"devDependencies": { "${name}": "~«1.2.3¦2.1.0»" },\n\t"overrides": { "${old}": "1.2.3" }\n}`,
    "package-lock.json": `{"packages": {"node_modules/${old}": {}}}`,
    "packages/a/package.json": `{\n  "dependencies": {\n    "@acme/payments-ledger-v10-proto": "^10.0.0",\n    "ledger": "npm:${name}@^«1.2¦2.1.0»"\n  },\n  "peerDependencies": { "${name}": "«>=1.2.0 <2¦^2.1.0»" },\n  "peerDependenciesMeta": { "${name}": { "optional": true } }\n}\n`,
    "packages/a/src/build/index.ts": [
      `const quote = /["\`]/; // from "${old}"`,
      `import type { Entry } from "${name}";`,
      `import '${name}';`,
      `export * from "${name}/payments/ledger/«v1¦v2»/ledger_pb.js";`,
      `import { x } from "${old}-extras";`,
      `const a = require( '${name}' ), b = await import(/* lazy */ \`${name}\`);`,
      `vi.mock("${name}", () => ({}));`,
      `console.log("${old}");`,
    ].join("\n"),
    "packages/a/App.vue": `<p>Don't use src/*.</p>\n<script>import x from "${name}" /* it */</script>`,
    "packages/a/dist/index.js": `require("${old}")`,
    "packages/a/src/generated/api.ts": `import "${old}"`,
    "node_modules/x/package.json": `{"dependencies": {"${old}": "1"}}`,
  });
  expect(commands).toEqual(["$ npm install --package-lock-only --ignore-scripts"]);
});

test("moves a pnpm catalog, and leaves a linked package and its code alone", async () => {
  const { commands } = await expectEdits({
    "pnpm-workspace.yaml": `catalog:\n  '${name}': ^«1.2.3¦2.1.0» # money\n`,
    "pnpm-lock.yaml": "",
    "a/package.json": `{"dependencies": {"${name}": "catalog:"}}`,
    "b/package.json": `{"dependencies": {"${old}": "file:../ledger"}}`,
    "b/index.js": `require("${old}")`,
    "c/package.json": `{"dependencies": {"${name}": "*"}}`,
    "c/yarn.lock": "__metadata:\n  version: 8\n",
  });
  expect(commands).toEqual([
    expect.stringMatching(/^\$ pnpm install --lockfile-only/),
    "c$ yarn install --mode=update-lockfile",
  ]);
});

test("drops the old package where the new one is there", async () => {
  const next = `"@acme/payments-ledger-v2-proto"`;
  await expectEdits({
    "package.json": `{\n  "dependencies": {\n    «"${old}": "1.2.3",\n    ¦»${next}: "^«2.0.0¦2.1.0»"\n  },\n  "devDependencies": {\n    ${next}: "2.5.0"«,\n    "${old}": "1"¦»\n  }\n}`,
  });
});

test("a manifest that does not parse is an error only where it names the package", async () => {
  const good = { "package.json": `{"dependencies": {"${old}": "1.2.3"}}` };
  expect((await plan({ ...good, "template/package.json": "{% if x %}{" })).edits).toHaveLength(1);
  await expect(plan({ ...good, "a/package.json": `{\n"dependencies": {"${old}": "1"\n` })).rejects.toThrow(
    /^a\/package.json:\d: .*JSON/,
  );
});

test("a fork under the package's name is an override, and an alias of its own name moves with the code", async () => {
  const { edits, warnings } = await plan({
    "apx.lock": lock(),
    "package.json": `{"dependencies": {"${old}": "npm:@shop/ledger-fork@1.2.4"}}`,
    "index.js": `require("${old}")`,
  });
  expect(edits.map(({ file }) => file)).toEqual(["apx.lock"]);
  expect(warnings).toEqual([expect.stringContaining("from npm:@shop/ledger-fork")]);
  await expectEdits({
    "package.json": `{"dependencies": {"${name}": "«npm:${old}@^1.2.3¦^2.1.0»"}}`,
    "index.js": `require("${name}")`,
  });
});
