import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { apx, invoice, invoices, ledger, lockOf, money, read, schemas } from "../../codegen/support.ts";
import { type Files, Folder, Repo } from "../../support/repo.ts";
import { serveInvoices, shell, sideBySide } from "./support.ts";

const module = "github.com/acme/apis/proto/payments/ledger";

const programs = {
  "main.go": `package main

import (
	"fmt"

	moneyv1 "github.com/acme/apis/proto/common/money/v1"
	"${module}/v1"
	"google.golang.org/protobuf/proto"
)

func main() {
	bytes, _ := proto.Marshal(&ledgerv1.Entry{Id: "e1", Amount: &moneyv1.Money{Cents: 42}})
	var entry ledgerv1.Entry
	if err := proto.Unmarshal(bytes, &entry); err != nil {
		panic(err)
	}
	fmt.Println(entry.Id, entry.Amount.Cents)
}
`,
  "main.py": `from acme_apis.common.money.v1.money_pb2 import Money
from acme_apis.payments.ledger.v1 import ledger_pb2

entry = ledger_pb2.Entry.FromString(ledger_pb2.Entry(id="e1", amount=Money(cents=42)).SerializeToString())
print(entry.id, entry.amount.cents)
`,
  "Main.java": `import com.acme.apis.common.money.v1.Money;
import com.acme.apis.payments.ledger.v1.Entry;

class Main {
  public static void main(String[] args) throws Exception {
    Entry sent = Entry.newBuilder().setId("e1").setAmount(Money.newBuilder().setCents(42)).build();
    Entry entry = Entry.parseFrom(sent.toByteArray());
    System.out.println(entry.getId() + " " + entry.getAmount().getCents());
  }
}
`,
  "main.mts": `import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { EntrySchema } from "@acme/payments-ledger-v1-proto";
import { createClient } from "@shop/invoices-v1-proto";

declare const process: { argv: string[] };
const entry = fromBinary(EntrySchema, toBinary(EntrySchema, create(EntrySchema, { id: "e1", amount: { cents: 42 } })));
const client = createClient({ baseUrl: process.argv[2] });
const { data } = await client.GET("/invoices/{id}", { params: { path: { id: "7" } } });
// @ts-expect-error: it is not among the operationIds.
void (() => client.GET("/refunds"));
console.log(entry.id, entry.amount?.cents, data?.id);
`,
};

test("programs in four languages use a pinned API by its canonical name, and Go goes on with the release", async () => {
  const canonical = new Repo({
    "apx.yaml": `${apx}language_targets: { go: { enabled: true } }\n`,
    ...schemas,
  });
  canonical.tag(`${ledger}/v1.0.0`);
  const home = new Folder({
    gitconfig: `[url "${pathToFileURL(canonical.dir)}"]\ninsteadOf = https://github.com/acme/apis\n`,
  });
  // A module cache of its own, since each run's release has another hash. With -trimpath the build cache still serves.
  const { run, steward, java, typescript } = shell({
    ...{
      GIT_CONFIG_GLOBAL: home.path("gitconfig"),
      GOMODCACHE: home.path("modules"),
      GOFLAGS: "-modcacherw -trimpath -buildvcs=false",
    },
  });
  const lock = lockOf(canonical, { [ledger]: "v1.0.0" });
  const appWith = (program: keyof typeof programs, files: Files = {}) =>
    new Repo({ "apx.lock": lock, [program]: programs[program], ...files });

  async function inGo() {
    // The version that it requires has no Go code, and cannot be fetched.
    const app = appWith("main.go", { "go.mod": `module app\n\ngo 1.22\n\nrequire ${module} v1.0.0\n` });
    await steward(app, "gen", "go");
    await steward(app, "sync");
    expect(await run(app, "go", "run", ".")).toBe("e1 42");

    const head = canonical.commit({
      [`${ledger}/more.proto`]: 'syntax = "proto3";\n\npackage payments.ledger.v1;\n\nmessage More {}\n',
    });
    await expect(steward(canonical, "release", "prepare", ledger)).rejects.toThrow(
      `imports ${money}, which has no release`,
    );
    await steward(canonical, "release", "prepare");
    expect(canonical.git("rev-parse", "proto/payments/ledger/v1.1.0^", "HEAD")).toBe(`${head}\n${head}`);
    expect(canonical.git("status", "--porcelain", "--ignored")).toBe("");
    expect(await steward(canonical, "release", "prepare", "--json")).not.toMatch(/"status": "(?!unchanged)/);

    app.write({ "apx.lock": lock.replace("v1.0.0", "v1.1.0"), "go.mod": "module app\n\ngo 1.22\n" });
    expect(await steward(app, "gen", "go")).toContain(
      "removed    internal/gen/go/proto/payments/ledger@v1.0.0",
    );
    await steward(app, "sync");
    const [go = "", ...get] = (await steward(app, "unlink", ledger, "--quiet")).split(" ");
    expect(get).toEqual(["get", `${module}@v1.1.0`]);
    expect(read(app, "go.work")).not.toContain("internal/gen");
    await run(app, go, ...get);
    await run(app, "go", "mod", "tidy");
    expect(await run(app, "go", "run", ".")).toBe("e1 42");
    expect(fs.existsSync(app.path("internal"))).toBe(false);
    expect(app.git("diff", "main.go")).toBe("");

    await steward(canonical, "release", "promote", ledger, "--to", "deprecated");
    expect(canonical.git("ls-tree", "--name-only", "proto/payments/ledger/v1.1.1", `${ledger}/`)).toContain(
      "more.pb.go",
    );
  }

  async function inPython() {
    const app = appWith("main.py");
    await steward(app, "fetch", "python");
    await steward(app, "gen", "python", "--offline");
    await run(app, "python3", "-m", "venv", ".venv");
    await steward(app, "link", "python");
    expect(await run(app, app.path(".venv/bin/python"), "main.py")).toBe("e1 42");
    expect(await steward(app, "unlink", ledger)).toContain("pip install acme-payments-ledger-v1==1.0.0");
    expect(fs.existsSync(app.path("internal"))).toBe(false);
    await expect(run(app, app.path(".venv/bin/python"), "main.py")).rejects.toThrow(
      "No module named 'acme_apis'",
    );
  }

  async function inJava() {
    const app = appWith("Main.java");
    await steward(app, "gen", "java");
    const { linked } = JSON.parse(await steward(app, "link", "java", "--json"));
    try {
      expect(await java(app, ["com.acme.apis:payments-ledger-v1-proto:1.0.0"])).toBe("e1 42");
    } finally {
      await steward(app, "unlink", ledger);
    }
    expect(linked.map(({ place }: any) => fs.existsSync(place))).toEqual([false, false]);
  }

  async function inTypeScript() {
    const contract = new Folder({
      "entries.yaml":
        "- { urn: com.github.shop:openapi:invoices:1.3.0, cycle: Release, contract: { $ref: invoices.yaml } }",
      ...{ "invoices.yaml": invoices, "schemas/Invoice.yaml": invoice },
    });
    const app = appWith("main.mts", {
      "package.json": {},
      "api.yaml": `repositories: [{ url: "${contract.path("entries.yaml")}" }]
apis: [{ groupId: com.github.shop, type: openapi, apiId: invoices, version: 1.3.0, operationIds: [getInvoice] }]`,
    });
    expect(await steward(app, "build")).toContain("→ internal/gen/typescript/openapi/invoices/v1");
    await steward(app, "gen", "typescript", ledger);
    await steward(app, "link", "typescript");
    expect(await typescript(app, await serveInvoices())).toBe("e1 42 GET /invoices/7");

    const { tools } = JSON.parse(await steward(app, "fetch", "--json"));
    expect(tools.map(({ name, status }: any) => `${name} ${status}`)).toEqual([
      "buf locked",
      "protoc-gen-es locked",
      "openapi-typescript locked",
    ]);
    const stray = `${tools[1].path}/node_modules/@bufbuild/protoc-gen-es/stray.js`;
    fs.writeFileSync(stray, "");
    await expect(steward(app, "fetch", "--verify").finally(() => fs.rmSync(stray))).rejects.toThrow(
      "not the locked",
    );
  }

  await sideBySide(inGo, inPython, inJava, inTypeScript);
});
