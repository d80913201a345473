import { describe, expect, test } from "vitest";
import { api, type Case, changes, holds, integer, json, list, object, string, webhook } from "./support.ts";

const content = (...types: string[]) => ({
  content: Object.fromEntries(types.map((type) => [type, { schema: string }])),
});
const takes = (requestBody?: object) => api({ requestBody });
const answers = (responses: object) => api({ responses });
const gives = (...types: string[]) => answers({ 200: content(...types) });
const needed = { ...json(string), required: true };
const breaks = async (before: object, after: object) =>
  (await changes(before, after)).filter(({ impact }) => impact === "breaking");

describe("request bodies", () => {
  test.each<Case>([
    ["a new optional one", takes(), takes(json(string)), ["safe request-body-added"]],
    ["a new required one", takes(), takes(needed), ["breaking request-body-added"]],
    ["removed", takes(json(string)), takes(), ["breaking request-body-removed"]],
    ["made required", takes(json(string)), takes(needed), ["breaking request-body-became-required"]],
    ["made optional", takes(needed), takes(json(string)), ["safe request-body-became-optional"]],
    [
      "made optional in a webhook",
      webhook({ requestBody: needed }),
      webhook({ requestBody: json(string) }),
      ["breaking request-body-became-optional"],
    ],
  ])("%s", holds);
});

describe("media types", () => {
  const sent = (...types: string[]) => takes(content(...types));
  const bytes = { type: "string", format: "binary" };
  test.each<Case>([
    ["case and charset", sent("application/json"), sent('Application/JSON; charset="UTF-8"'), []],
    [
      "a request loses one",
      sent("text/csv", "text/plain"),
      sent("text/csv"),
      ["breaking request-media-type-removed"],
    ],
    ["a request widens to a range", sent("image/png"), sent("image/*"), ["safe request-media-type-added"]],
    [
      "a request narrows from a range",
      sent("image/*"),
      sent("image/png"),
      ["breaking request-media-type-removed"],
    ],
    [
      "a request needs a parameter",
      sent("text/csv"),
      sent("text/csv;v=2"),
      ["breaking request-media-type-removed"],
    ],
    [
      "a response gains one",
      gives("text/csv"),
      gives("text/csv", "text/plain"),
      ["safe response-media-type-added"],
    ],
    [
      "a response loses one",
      gives("text/csv", "text/plain"),
      gives("text/csv"),
      ["breaking response-media-type-removed"],
    ],
    [
      "a response narrows from a range",
      gives("*/*"),
      gives("application/json"),
      ["safe response-media-type-removed"],
    ],
    [
      "a response widens to a range",
      gives("image/png"),
      gives("image/*"),
      ["breaking response-media-type-removed"],
    ],
    [
      "JSON becomes a dialect of it",
      gives("application/json"),
      gives("application/problem+json"),
      ["dangerous response-media-type-removed"],
    ],
    [
      "a dialect becomes JSON",
      gives("application/hal+json"),
      gives("application/json"),
      ["breaking response-media-type-removed", "safe response-media-type-added"],
    ],
    [
      "another version",
      gives("text/csv;v=1"),
      gives("text/csv;v=2"),
      ["breaking response-media-type-removed", "safe response-media-type-added"],
    ],
    [
      "a webhook gains one",
      webhook({ requestBody: content("text/csv") }),
      webhook({ requestBody: content("text/csv", "text/plain") }),
      ["dangerous request-media-type-added"],
    ],
    [
      "a file as 3.0 and 3.1 spell it",
      { ...answers({ 200: { content: { "image/png": { schema: bytes } } } }), openapi: "3.0.3" },
      answers({ 200: { content: { "image/png": {} } } }),
      [],
    ],
  ])("%s", holds);

  test("the most specific entry describes a type", async () => {
    const any = { "text/*": { schema: string } };
    const short = { "text/csv": { schema: { ...string, maxLength: 3 } } };
    expect(await breaks(takes({ content: any }), takes({ content: { ...any, ...short } }))).toHaveLength(1);
    expect(await breaks(takes({ content: { ...any, ...short } }), takes({ content: any }))).toEqual([]);
  });

  test("XML that is described as a string is any document", async () => {
    const xml = (schema: object) => answers({ 200: { content: { "application/xml": { schema } } } });
    expect(await changes(xml(string), xml({ ...string, maxLength: 9 }))).toHaveLength(1);
    expect(await breaks(xml(string), xml(object({ id: string }, "id")))).toEqual([]);
    expect(await breaks(xml(object({ id: string }, "id")), xml(string))).not.toEqual([]);
  });

  test.each([
    [string, integer],
    [integer, string],
  ])("a schema that travels as JSON and as XML changes once", async (before, after) => {
    const media = { schema: { $ref: "#/components/schemas/Crate" } };
    const version = (id: object) =>
      api(
        { requestBody: { content: { "application/xml": media, "application/json": media } } },
        { components: { schemas: { Crate: object({ id }) } } },
      );
    expect(await changes(version(before), version(after))).toMatchObject([{ impact: "breaking" }]);
  });

  test("the items of a stream are compared, however they are spelled", async () => {
    const stream = (media: object) => ({
      ...answers({ 200: { content: { "application/jsonl": media } } }),
      openapi: "3.2.0",
    });
    expect(await changes(stream({ schema: list }), stream({ itemSchema: string }))).toEqual([]);
    expect(await breaks(stream({ schema: list }), stream({ itemSchema: integer }))).toHaveLength(1);
    expect(await breaks(stream({ itemSchema: string }), stream({}))).toHaveLength(1);
  });
});

describe("forms", () => {
  const fields = object({ tags: list, photo: { type: "string", format: "binary" }, meta: object({}) });
  const form = (encoding: object, type = "multipart/form-data") =>
    takes({ content: { [type]: { schema: fields, encoding } } });
  const photo = (contentType: string) => form({ photo: { contentType } });
  const urlencoded = "application/x-www-form-urlencoded";
  test.each<Case>([
    [
      "the defaults written out",
      form({}),
      form({
        photo: { contentType: "application/octet-stream" },
        meta: { contentType: "application/json" },
        tags: { explode: true },
      }),
      [],
    ],
    ["a part takes fewer types", photo("image/*"), photo("image/png"), ["breaking request-encoding-changed"]],
    [
      "a part takes more types",
      photo("image/png"),
      photo("image/png, image/gif"),
      ["safe request-encoding-changed"],
    ],
    [
      "a list is no longer exploded",
      form({}, urlencoded),
      form({ tags: { explode: false } }, urlencoded),
      ["breaking request-encoding-changed"],
    ],
    [
      "a part needs a header",
      form({}),
      form({ photo: { headers: { Digest: { required: true } } } }),
      ["breaking request-parameter-added"],
    ],
  ])("%s", holds);

  test("a part that holds an object is JSON", async () => {
    const parts = (n: object) =>
      takes({ content: { "multipart/form-data": { schema: object({ n, meta: object({ n }) }) } } });
    expect(await breaks(parts(integer), parts(string))).toMatchObject([
      { example: { value: { meta: { n: 1 } } } },
    ]);
  });

  test("fields travel as text", async () => {
    const field = (n: object) => takes({ content: { [urlencoded]: { schema: object({ n }) } } });
    expect(await breaks(field(integer), field(string))).toEqual([]);
    expect(await breaks(field(string), field(integer))).toHaveLength(1);
  });
});

describe("statuses", () => {
  const [crate, fault] = [json(object({ id: string }, "id")), json(object({ why: string }, "why"))];
  test.each<Case>([
    ["a new error", answers({ 200: {} }), answers({ 200: {}, 404: {} }), ["safe response-status-added"]],
    [
      "a new success",
      answers({ 200: {} }),
      answers({ 200: {}, 202: {} }),
      ["dangerous response-status-added"],
    ],
    [
      "an error removed",
      answers({ 200: {}, 404: crate, default: fault }),
      answers({ 200: {}, default: fault }),
      ["safe response-status-removed"],
    ],
    [
      "another success",
      answers({ 200: {} }),
      answers({ 201: {} }),
      ["breaking response-status-removed", "dangerous response-status-added"],
    ],
    [
      "a redirect that was the only success",
      answers({ 302: {}, 404: {} }),
      answers({ 404: {} }),
      ["breaking response-status-removed"],
    ],
    [
      "a range made exact",
      answers({ "2XX": crate }),
      answers({ 200: crate }),
      ["safe response-status-added", "safe response-status-removed"],
    ],
    [
      "a success made a range",
      answers({ 200: crate }),
      answers({ "2XX": crate }),
      ["dangerous response-status-added", "safe response-status-removed"],
    ],
    [
      "a lone default made exact",
      answers({ default: crate }),
      answers({ 200: crate }),
      ["safe response-status-added", "safe response-status-removed"],
    ],
    [
      "a success made the default",
      answers({ 200: crate }),
      answers({ default: crate }),
      ["breaking response-status-removed", "safe response-status-added"],
    ],
    ["a range's case", answers({ "4xx": fault }), answers({ "4XX": fault }), []],
    [
      "a default describes no new success",
      answers({ 200: crate, default: fault }),
      answers({ 200: crate, 201: crate, default: fault }),
      ["dangerous response-status-added"],
    ],
    [
      "a default does not excuse a lost success",
      answers({ 200: crate, 201: crate }),
      answers({ 200: crate, default: fault }),
      ["breaking response-status-removed", "safe response-status-added"],
    ],
    [
      "an error without the default's body",
      answers({ 200: {}, default: fault }),
      answers({ 200: {}, 404: {}, default: fault }),
      ["dangerous response-status-added"],
    ],
    [
      "a body where there was none",
      answers({ 200: {} }),
      answers({ 200: crate }),
      ["safe response-media-type-added"],
    ],
    [
      "no body where there was one",
      answers({ 200: crate }),
      answers({ 200: {} }),
      ["breaking response-media-type-removed"],
    ],
  ])("%s", holds);

  test.each([
    ["taken out of a range", { 200: {}, "4XX": fault }, { 200: {}, "4XX": fault, 404: crate }],
    ["taken out of the default", { 200: {}, default: fault }, { 200: {}, default: fault, 404: crate }],
    ["folded into a range", { 200: {}, 404: fault }, { 200: {}, "4XX": crate }],
  ])("a status %s keeps its guarantees", async (_, before, after) => {
    expect(await breaks(answers(before), answers(after))).toMatchObject([
      { message: expect.stringMatching(/^Response 404.*`why`/) },
    ]);
  });
});

describe("response headers", () => {
  const headers = (written: object) => answers({ 200: { headers: written } });
  const [always, sometimes] = [{ schema: string, required: true }, { schema: string }];
  const pairs = { schema: object({ a: string }) };
  test.each<Case>([
    ["added", headers({}), headers({ ETag: always }), ["safe response-header-added"]],
    ["its case", headers({ ETag: always }), headers({ etag: always }), []],
    ["a required one removed", headers({ ETag: always }), headers({}), ["breaking response-header-removed"]],
    [
      "an optional one removed",
      headers({ ETag: sometimes }),
      headers({}),
      ["dangerous response-header-removed"],
    ],
    [
      "made optional",
      headers({ ETag: always }),
      headers({ ETag: sometimes }),
      ["breaking response-header-became-optional"],
    ],
    [
      "made required",
      headers({ ETag: sometimes }),
      headers({ ETag: always }),
      ["safe response-header-became-required"],
    ],
    [
      "exploded",
      headers({ A: pairs }),
      headers({ A: { ...pairs, explode: true } }),
      ["breaking response-header-serialization-changed"],
    ],
    ["Content-Type, which the specification ignores", headers({ "Content-Type": always }), headers({}), []],
    [
      "required of a webhook's receiver",
      webhook({}),
      webhook({ responses: { 200: { headers: { A: always } } } }),
      ["breaking response-header-added"],
    ],
  ])("%s", holds);
});
