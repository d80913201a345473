import { expect, test } from "vitest";
import { apx, invoice, invoices, ledger, schemas } from "../../codegen/support.ts";
import { type Files, Repo } from "../../support/repo.ts";
import { serveInvoices, shell } from "./support.ts";

const apis = {
  ...schemas,
  "proto/shared/page.proto": 'syntax = "proto3";\npackage shared;\nmessage Page { int32 size = 1; }\n',
  [`${ledger}/service.proto`]: `syntax = "proto3";
package payments.ledger.v1;
import "google/api/annotations.proto";
import "google/protobuf/timestamp.proto";
import "google/type/date.proto";
import "payments/ledger/v1/ledger.proto";
import "shared/page.proto";
message Query { google.type.Date day = 1; google.protobuf.Timestamp at = 2; shared.Page page = 3; }
service Ledger { rpc Find(Query) returns (Entry) { option (google.api.http) = { get: "/v1/entries" }; } }
`,
  "openapi/billing/invoices/v1/invoices.yaml": invoices,
  "openapi/billing/invoices/v1/schemas/Invoice.yaml": invoice,
  "openapi/billing/old/v2/swagger.yaml": `swagger: 2.0
info: { title: Old, version: 2.0 }
paths:
  /notes:
    post:
      operationId: addNote
      consumes: [multipart/form-data]
      parameters: [{ name: text, in: formData, type: string }]
      responses: { "204": { description: Done } }
`,
  "asyncapi/chat/gateway/v1/asyncapi.yaml": `asyncapi: 3.0.0
info: { title: Chat, version: 1.0.0 }
channels: { chat: { messages: { said: { payload: { $ref: "#/components/schemas/Said" } } } } }
operations: { hear: { action: receive, channel: { $ref: "#/channels/chat" } } }
components:
  schemas:
    Said: { type: object, properties: { user: { $ref: "#/components/schemas/User" } } }
    User: { type: object, required: [nick_name], properties: { nick_name: { type: string } } }
`,
};

const said = '{"user":{"nick_name":"ann"}}';
const expected = "Find ann GET /invoices/7";

async function start(language: string, files: Files) {
  const app = new Repo(
    Object.fromEntries(Object.entries(apis).map(([file, text]) => [`internal/apis/${file}`, text])),
  );
  app.write({ "apx.yaml": apx, ...files });
  const tools = shell();
  await tools.steward(app, "gen", language);
  if (language === "python") await tools.run(app, "python3", "-m", "venv", ".venv");
  await tools.steward(app, ...(language === "go" ? ["sync"] : ["link", language]));
  return { app, url: await serveInvoices(), ...tools };
}

test("Go", async () => {
  const { app, url, run } = await start("go", {
    "go.mod": "module app\n\ngo 1.22\n",
    "main.go": `package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"

	"github.com/acme/apis/asyncapi/chat/gateway/v1"
	"github.com/acme/apis/openapi/billing/invoices/v1"
	_ "github.com/acme/apis/openapi/billing/old/v2"
	"github.com/acme/apis/proto/payments/ledger/v1"
)

func main() {
	var said gatewayv1.Said
	json.Unmarshal([]byte(os.Args[2]), &said)
	client, _ := invoicesv1.NewClientWithResponses(os.Args[1])
	answer, _ := client.GetInvoiceWithResponse(context.Background(), "7")
	fmt.Println(ledgerv1.Ledger_ServiceDesc.Methods[0].MethodName, said.User.NickName, answer.JSON200.Id)
}
`,
  });
  expect(await run(app, "go", "run", ".", url, said)).toBe(expected);
});

test("Python", async () => {
  const program = `import sys
import acme_apis.billing.old.v2.api.default.add_note
from acme_apis.billing.invoices.v1 import Client
from acme_apis.billing.invoices.v1.api.default import get_invoice
from acme_apis.chat.gateway.v1.said import Said
from acme_apis.payments.ledger.v1.service_pb2_grpc import LedgerServicer

invoice = get_invoice.sync("7", client=Client(base_url=sys.argv[1]))
print(LedgerServicer.Find.__name__, Said.model_validate_json(sys.argv[2]).user.nick_name, invoice.id)
`;
  const { app, url, run } = await start("python", { "main.py": program });
  expect(await run(app, app.path(".venv/bin/python"), "main.py", url, said)).toBe(expected);
});

test("Java", async () => {
  const { app, url, java, steward } = await start("java", {
    "Main.java": `import com.acme.apis.billing.invoices.v1.ApiClient;
import com.acme.apis.billing.invoices.v1.api.DefaultApi;
import com.acme.apis.chat.gateway.v1.Said;
import com.acme.apis.payments.ledger.v1.LedgerGrpc;
import com.fasterxml.jackson.databind.ObjectMapper;

class Main {
  public static void main(String[] args) throws Exception {
    ApiClient client = new ApiClient();
    client.updateBaseUri(args[0]);
    String name = new ObjectMapper().readValue(args[1], Said.class).getUser().getNickName();
    String id = new DefaultApi(client).getInvoice("7").getId();
    System.out.println(LedgerGrpc.getFindMethod().getBareMethodName() + " " + name + " " + id);
  }
}
`,
  });
  const artifacts = ["payments-ledger", "billing-invoices", "chat-gateway"].map(
    (name) => `com.acme.apis:${name}-v1-proto:1.0.0-SNAPSHOT`,
  );
  try {
    expect(await java(app, artifacts, url, said)).toBe(expected);
  } finally {
    for (const name of ["internal/apis", "apx.yaml"]) app.write({ [name]: null });
    await steward(app, "gen", "java", "--clean");
  }
});

test("TypeScript", async () => {
  const { app, url, typescript } = await start("typescript", {
    "main.mts": `import { createClient } from "@acme/billing-invoices-v1-proto";
import type { operations } from "@acme/billing-old-v2-proto";
import type { Said } from "@acme/chat-gateway-v1-proto";
import { Ledger } from "@acme/payments-ledger-v1-proto";

declare const process: { argv: string[] };
export type Old = operations["addNote"];
const said: Said = JSON.parse(process.argv[3]);
const { data } = await createClient({ baseUrl: process.argv[2] }).GET("/invoices/{id}", { params: { path: { id: "7" } } });
console.log(Ledger.method.find.name, said.user?.nick_name, data?.id);
`,
  });
  expect(await typescript(app, url, said)).toBe(expected);
});
