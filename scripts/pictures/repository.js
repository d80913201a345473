// A repository with a few years of releases, grown from examples/.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const invoices = "openapi/billing/invoices/v1";
const invoicesNext = "openapi/billing/invoices/v2";
const ledger = "proto/payments/ledger/v1";

const others = {
  "avro/shipping/parcels/v1/parcel.avsc": JSON.stringify({
    type: "record",
    name: "ParcelScanned",
    namespace: "acme.shipping",
    doc: "Tells each time a parcel is scanned on its way.",
    fields: [{ name: "parcel_id", type: "string" }],
  }),
  "graphql/storefront/search/v0/schema.graphql":
    '"Finds products by text, price and stock."\nschema { query: Query }\ntype Query { search(text: String!): [ID!]! }\n',
  "jsonschema/identity/profile/v1/profile.json": JSON.stringify({
    $schema: "https://json-schema.org/draft/2020-12/schema",
    description: "What a customer has told us about themselves.",
    type: "object",
  }),
  "apx.yaml": "version: 1\norg: acme\nrepo: apis\n",
  ".github/CODEOWNERS": [
    "openapi/billing",
    "proto/payments",
    "avro/shipping",
    "graphql/storefront",
    "jsonschema/identity",
  ]
    .map((folder) => `/${folder}/ @acme/${path.basename(folder)}\n`)
    .join(""),
};

/** Dates are counted from today, so that the countdown always has some way to go. */
function inDays(days) {
  return new Date(Date.now() + days * 86_400_000).toISOString();
}

export class SampleRepository {
  constructor(folder) {
    this.folder = folder;
    fs.cpSync(new URL("../../examples", import.meta.url), folder, { recursive: true });
    for (const [file, text] of Object.entries(others)) this.write(file, text);
    this.git(["init", "--quiet", "--initial-branch=main"]);
  }

  git(args, date = inDays(0)) {
    const identity = ["-c", "user.name=Demo", "-c", "user.email=demo@example.com"];
    const env = { ...process.env, GIT_CONFIG_GLOBAL: os.devNull, GIT_COMMITTER_DATE: date };
    execFileSync("git", [...identity, ...args], { cwd: this.folder, env });
  }

  write(file, text) {
    fs.mkdirSync(path.dirname(path.join(this.folder, file)), { recursive: true });
    fs.writeFileSync(path.join(this.folder, file), text);
  }

  edit(file, from, to, target = file) {
    this.write(target, fs.readFileSync(path.join(this.folder, file), "utf8").replace(from, to));
  }

  release(id, version, daysAgo, trailers = "") {
    this.git(["add", "--all"]);
    this.git(["commit", "--quiet", "--allow-empty", "--message", `Release ${id} ${version}`]);
    this.git(["tag", "--message", `Release\n\n${trailers}`, id.replace(/v\d+$/, version)], inDays(-daysAgo));
  }

  addHistory() {
    const [spec, nextSpec] = [invoices, invoicesNext].map((id) => `${id}/invoices.yaml`);
    this.edit(spec, "required: [id, amount]", "required: [id]");
    this.release(invoices, "v1.0.0-beta.1", 640);
    this.edit(spec, "required: [id]", "required: [id, amount]");
    this.release(invoices, "v1.0.0", 590, "Tags: public");
    this.release("avro/shipping/parcels/v1", "v1.0.0", 410, "Tags: events");
    this.release(ledger, "v1.0.0", 380, "Tags: pci");
    this.edit(
      spec,
      "        status:",
      "        due:\n          type: string\n          format: date\n        status:",
    );
    this.edit(spec, "[open, paid]", "[open, paid, void]");
    this.release(invoices, "v1.1.0", 270);
    this.edit(
      spec,
      /Creates invoices.*/,
      "Creates invoices in any currency, and tracks their payment.",
      nextSpec,
    );
    this.release(invoicesNext, "v2.0.0", 96, "Tags: public");
    this.release(
      invoices,
      "v1.1.1",
      90,
      `Lifecycle: deprecated\nSuccessor: ${invoicesNext}\nSunset: ${inDays(92).slice(0, 10)}`,
    );
    this.release("jsonschema/identity/profile/v1", "v1.0.0-beta.2", 21);
    this.release("graphql/storefront/search/v0", "v0.4.0", 6);
  }

  /** One change that keeps its promise, and one that does not. */
  addBranch() {
    this.git(["switch", "--quiet", "--create", "feature"]);
    this.edit(`${ledger}/ledger.proto`, "amount = 2;", "amount = 2;\n  string memo = 3;");
    this.edit(`${invoicesNext}/invoices.yaml`, "required: [id, amount]", "required: [id, amount, currency]");
  }
}
