// One schema of each format, with many kinds of edit written as <<old|new>>. The fingerprints in accepted.yml
// were given out for exactly these: add schemas, and leave these as they are.
const edited = {
  "openapi/shop/orders/v1/openapi.yaml": `
openapi: 3.1.0
info: { title: Orders, version: "1" }
servers: [{ url: "https://shop.example/<<v1|api>>" }]
paths:
  /orders/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: string<<|, maxLength: 8>> } }]
    get:
      operationId: <<getOrder|readOrder>>
      <<|security: [{ key: [] }]>>
      parameters:
        - { name: page, in: query, required: <<false|true>>, schema: { type: integer, default: <<1|0>> } }
        <<- { name: trace, in: header, schema: { type: string } }|>>
      responses:
        "200":
          description: An order
          headers: { <<ETag: { required: true, schema: { type: string } }|>> }
          content:
            application/json: { schema: { $ref: "#/components/schemas/Order" } }
            <<text/csv: {}|>>
    put:
      requestBody:
        required: <<false|true>>
        content: { application/json: { schema: { $ref: "#/components/schemas/Order" } } }
      responses: { "<<204|202>>": { description: Done } }
    <<delete: { responses: { "204": { description: Gone } } }|>>
components:
  securitySchemes: { key: { type: apiKey, in: header, name: Key } }
  schemas:
    Order:
      type: object
      required: [<<note|total>>]
      properties:
        note: { type: string, pattern: "<<^[a-z]+$|^[a-f]+$>>" }
        total: { type: <<integer|string>> }
        state: { enum: [open, <<paid|settled>>] }
        lines: { type: array, items: { type: number, minimum: <<0|1>> } }
        <<coupon: { type: string }|>>
`,
  "proto/shop/ledger/v1/ledger.proto": `
syntax = "proto3";
package shop.ledger.v1;
message Entry {
  <<string|int64>> id = 1;
  <<string memo = 2;|>>
  string <<payer|debtor>> = 3;
}
enum Side { SIDE_UNSPECIFIED = 0; <<SIDE_DEBIT = 1;|>> }
service LedgerService {
  rpc Get(Entry) returns (<<|stream >>Entry);
  <<rpc Put(Entry) returns (Entry);|>>
}
`,
  "graphql/shop/books/v1/schema.graphql": `
type Query { books(first: Int = <<10|20>><<|, shelf: ID!>>): [Book] <<count: Int|>> find(by: Filter): Book }
type Book { title: String<<!|>> binding: Binding }
input Filter { year: <<Int|String>> }
enum Binding { HARD <<SOFT|SPIRAL>> }
`,
  "asyncapi/shop/events/v1/asyncapi.yaml": `
asyncapi: 3.0.0
info: { title: Events, version: "1" }
channels:
  paid:
    address: <<orders.paid|orders.settled>>
    messages: { Paid: { payload: { type: object, properties: { sum: { type: <<integer|string>> } } } } }
  <<lost: { address: orders.lost, messages: { Lost: { payload: { type: object } } } }|>>
operations:
  sendPaid: { action: send, channel: { $ref: "#/channels/paid" } }
  <<sendLost: { action: send, channel: { $ref: "#/channels/lost" } }|>>
`,
  "jsonschema/shop/cart/v1/cart.schema.json": `
{ "$schema": "https://json-schema.org/draft/2020-12/schema", "type": "object",
  "required": [<<|"owner">>], <<|"additionalProperties": false,>>
  "properties": { <<"note": { "type": "string" },|>> "owner": { "type": "string" },
    "items": { "type": "array", "maxItems": <<9|5>> } } }
`,
  "avro/shop/stock/v1/stock.avsc": `
{ "type": "record", "name": "Stock", "namespace": "shop", "fields": [
  { "name": "count", "type": "<<long|int>>" }, <<|{ "name": "site", "type": "string" },>>
  { "name": "kind", "type": { "type": "enum", "name": "Kind", "symbols": ["NEW"<<, "USED"|>>] } }] }
`,
  "parquet/shop/crates/v1/crates.parquet": `
message crate {
  <<optional|required>> int64 id;
  <<optional binary note (STRING);|>>
  optional <<int32|int64>> weight;
  <<|required int32 shelf;>>
}
`,
  "typemux/users.typemux": `
type User {
  id: string
  <<|nick: string>>
  age: int32
}
service Users { rpc GetUser(User) returns (User) }
`,
};

/** `margin` moves every line down, which must not change a fingerprint. */
export function filesOf(side: "old" | "new", margin = "") {
  const pick = (text: string) => text.replace(/<<(.*?)\|(.*?)>>/g, side === "old" ? "$1" : "$2");
  return Object.fromEntries(Object.entries(edited).map(([file, text]) => [file, margin + pick(text)]));
}

/** What only the baseline has: an API that is then deleted, and a lifecycle that is then moved back. */
export const removedFile = "graphql/shop/old/v1/schema.graphql";
export const movedBack = (lifecycle: string) => ({ apis: [{ id: "avro/shop/stock/v1", lifecycle }] });
