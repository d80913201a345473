import { describe, expect, test } from "vitest";
import {
  api,
  type Case,
  changes,
  document,
  holds,
  integer,
  json,
  list,
  object,
  ok,
  query,
  string,
  webhook,
} from "./support.ts";

const takes = (...parameters: object[]) => api({ parameters });
const header = (name: string, more = {}) => query(name, { in: "header", ...more });
const required = { required: true };
const rewritten = ["breaking request-parameter-serialization-changed"];
const atPath = (path: string, ...parameters: object[]) =>
  document({ [path]: { get: { parameters, responses: ok } } });
const variable = (name: string, more = {}) => query(name, { in: "path", required: true, ...more });

describe("presence", () => {
  test.each<Case>([
    ["a new optional one", takes(), takes(query("a")), ["safe request-parameter-added"]],
    ["a new required one", takes(), takes(query("a", required)), ["breaking request-parameter-added"]],
    ["a removed one", takes(query("a", required)), takes(), ["dangerous request-parameter-removed"]],
    [
      "made required",
      takes(query("a")),
      takes(query("a", required)),
      ["breaking request-parameter-became-required"],
    ],
    [
      "made optional",
      takes(query("a", required)),
      takes(query("a")),
      ["safe request-parameter-became-optional"],
    ],
    [
      "deprecated",
      takes(query("a")),
      takes(query("a", { deprecated: true })),
      ["safe request-parameter-deprecation-changed"],
    ],
    ["reordered", takes(query("a"), query("b")), takes(query("b"), query("a")), []],
    ["a header's case", takes(header("X-Dock", required)), takes(header("x-dock", required)), []],
    [
      "a query name's case",
      takes(query("Dock")),
      takes(query("dock")),
      ["dangerous request-parameter-removed", "safe request-parameter-added"],
    ],
    [
      "moved to a header",
      takes(query("a", required)),
      takes(header("a", required)),
      ["dangerous request-parameter-removed", "breaking request-parameter-added"],
    ],
    ["Accept, which the specification ignores", takes(), takes(header("Accept", required)), []],
    [
      "moved to the path item",
      takes(query("a", required)),
      document({ "/crates": { parameters: [query("a", required)], post: { responses: ok } } }),
      [],
    ],
    [
      "overridden by the operation",
      takes(query("a")),
      document({
        "/crates": { parameters: [query("a", required)], post: { parameters: [query("a")], responses: ok } },
      }),
      [],
    ],
    [
      "a webhook gains a required header",
      webhook({}),
      webhook({ parameters: [header("a", required)] }),
      ["safe request-parameter-added"],
    ],
    [
      "a webhook loses a required header",
      webhook({ parameters: [header("a", required)] }),
      webhook({}),
      ["breaking request-parameter-removed"],
    ],
    [
      "a webhook's header becomes optional",
      webhook({ parameters: [header("a", required)] }),
      webhook({ parameters: [header("a")] }),
      ["breaking request-parameter-became-optional"],
    ],
  ])("%s", holds);
});

describe("path variables", () => {
  test.each<Case>([
    ["renamed", atPath("/c/{id}", variable("id")), atPath("/c/{crate}", variable("crate")), []],
    ["declared at last", atPath("/c/{id}"), atPath("/c/{id}", variable("id")), []],
    [
      "names swapped, types in place",
      atPath("/{a}/{b}", variable("a", { schema: integer }), variable("b")),
      atPath("/{b}/{a}", variable("b", { schema: integer }), variable("a")),
      [],
    ],
  ])("%s", holds);

  test("a renamed one is still compared", async () => {
    const found = await changes(
      atPath("/c/{id}", variable("id")),
      atPath("/c/{n}", variable("n", { schema: integer })),
    );
    expect(found).toMatchObject([{ impact: "breaking", operations: ["GET /c/{n}"] }]);
  });
});

describe("serialization", () => {
  const ids = (more = {}) => takes(query("ids", { schema: list, ...more }));
  const filter = (more = {}) => takes(query("filter", { schema: object({ a: string }), ...more }));
  test.each<Case>([
    ["the defaults written out", ids(), ids({ style: "form", explode: true }), []],
    ["a list no longer exploded", ids(), ids({ explode: false }), rewritten],
    ["another delimiter", ids({ explode: false }), ids({ style: "pipeDelimited" }), rewritten],
    ["an exploded list has no delimiter", ids(), ids({ style: "pipeDelimited", explode: true }), []],
    ["explode on a scalar", takes(query("a")), takes(query("a", { explode: false })), []],
    [
      "explode on a header's list",
      takes(header("a", { schema: list })),
      takes(header("a", { schema: list, explode: true })),
      [],
    ],
    [
      "a nullable list",
      ids({ schema: { anyOf: [list, { type: "null" }] } }),
      ids({ schema: { anyOf: [list, { type: "null" }] }, explode: false }),
      rewritten,
    ],
    ["to a deep object", filter(), filter({ style: "deepObject" }), rewritten],
    ["to JSON content", filter(), filter({ schema: undefined, ...json(object({ a: string })) }), rewritten],
    [
      "to label style",
      atPath("/{a}", variable("a")),
      atPath("/{a}", variable("a", { style: "label" })),
      rewritten,
    ],
    ["no longer empty", takes(query("a", { allowEmptyValue: true })), takes(query("a")), rewritten],
    ["a value becomes a list", takes(query("ids")), ids(), ["safe request-parameter-serialization-changed"]],
  ])("%s", holds);

  test.each([
    ["a list becomes a value", ids(), takes(query("ids"))],
    ["a value becomes a list of two", takes(query("ids")), ids({ schema: { ...list, minItems: 2 } })],
    [
      "a value becomes a list of fewer values",
      takes(query("ids")),
      ids({ schema: { ...list, items: integer } }),
    ],
    [
      "JSON content is typed",
      ids({ schema: undefined, ...json(integer) }),
      ids({ schema: undefined, ...json(string) }),
    ],
  ])("breaks: %s", async (_, before, after) => {
    expect((await changes(before, after)).filter(({ impact }) => impact === "breaking")).toHaveLength(1);
  });

  test("an integer may become a string", async () => {
    const found = await changes(takes(query("a", { schema: integer })), takes(query("a")));
    expect(found.filter(({ impact }) => impact !== "safe")).toEqual([]);
  });
});

describe("exploded objects", () => {
  const flat = takes(query("page"), query("size"));
  const paging = (name: string, more = {}, ...needed: string[]) =>
    takes(query(name, { schema: object({ page: string, size: string }, ...needed), ...more }));
  const querystring = {
    name: "q",
    in: "querystring",
    content: { "application/x-www-form-urlencoded": { schema: object({ page: string, size: string }) } },
  };
  test.each<Case>([
    ["gathered", flat, paging("paging"), []],
    ["spread", paging("paging"), flat, []],
    ["renamed", paging("paging", required, "page"), paging("window", required, "page"), []],
    [
      "one more gathered",
      takes(query("p", { schema: object({ page: string }) }), query("size")),
      paging("p"),
      [],
    ],
    ["gathered under the name of a property", flat, paging("page"), []],
    [
      "a lone one wrapped under its own name",
      takes(query("page")),
      takes(query("page", { schema: object({ page: string }) })),
      [],
    ],
    ["gathered into the query string", flat, { ...takes(querystring), openapi: "3.2.0" }, []],
    [
      "a deep object spelled out",
      paging("p", { style: "deepObject" }),
      takes(query("p[page]"), query("p[size]")),
      [],
    ],
    [
      "gathered, and one required",
      flat,
      paging("paging", required, "page"),
      ["breaking request-parameter-became-required"],
    ],
    [
      "gathered, and one required with the other",
      flat,
      paging("paging", {}, "page"),
      ["breaking request-parameter-became-required"],
    ],
    [
      "a new optional object with a required property",
      takes(),
      paging("paging", {}, "page"),
      ["safe request-parameter-added"],
    ],
    [
      "gathered but not exploded",
      flat,
      paging("paging", { explode: false }),
      [
        "dangerous request-parameter-removed",
        "dangerous request-parameter-removed",
        "safe request-parameter-added",
      ],
    ],
  ])("%s", holds);
});
