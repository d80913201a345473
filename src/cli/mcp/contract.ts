import * as z from "zod";
import { StewardError } from "../../model/errors.ts";
import { didYouMean } from "../../model/suggest.ts";
import { firstOf } from "../../model/words.ts";
import { withContract } from "./open-contract.ts";
import { defineTool, lifecycle, nextOffset, offset, pageOf, warnings, words } from "./tool.ts";

/** Texts are paged in pieces of this length, so that a file of one line has pages too. */
const pieceLength = 500;
/** More would take the room of a page. */
const filesShown = 30;

const wanted = {
  api: words.describe("An API id, such as proto/payments/ledger/v1, or a URN."),
  version: words
    .optional()
    .describe("Such as v1.2.3. By default the one in apx.lock or apx.yaml, else the latest."),
};
const about = { id: z.string(), version: z.string(), format: z.string(), lifecycle };

export const readContract = defineTool({
  name: "read_contract",
  title: "Read an API's contract",
  description:
    "Reads a released API's schema, a page at a time. With view=operations it lists the operations instead: for a " +
    "large API, start there and go on with read_operation.",
  input: z.strictObject({
    ...wanted,
    view: z.enum(["text", "operations", "files"]).default("text"),
    file: words.optional().describe("One of the result's files. By default the first."),
    offset,
  }),
  output: z.object({
    ...about,
    files: z
      .array(z.string())
      .describe("The API's own files, then those that they refer to. view=files has them all."),
    fileCount: z.int(),
    file: z.string().optional(),
    text: z.string().optional(),
    operations: z.array(z.object({ name: z.string(), operationId: z.string().optional() })).optional(),
    nextOffset,
    warnings,
  }),

  run: (input, session) =>
    withContract(session, input, async ({ about, sources, warnings, operations }) => {
      const roots = sources.flatMap(({ path, files }) => (files.includes(path) ? [path, ...files] : files));
      const files = [...new Set([...roots, ...sources.flatMap(({ reaches }) => reaches)])];
      const head = { ...about, files: files.slice(0, filesShown), fileCount: files.length, warnings };
      if (input.view === "files") {
        const { items, nextOffset } = pageOf(files, input.offset);
        return { ...head, files: items, nextOffset };
      }
      if (input.view === "operations") {
        const all = (await operations()).map(({ name, ids: [operationId] }) => ({ name, operationId }));
        const { items, nextOffset } = pageOf(all, input.offset);
        return { ...head, operations: items, nextOffset };
      }
      const file = input.file ?? files[0] ?? "";
      const whole = files.includes(file) ? await sources[0]?.tree.text(file) : undefined;
      if (whole === undefined)
        throw new StewardError(`${about.id} has no file ${file}. It has ${firstOf(files, 10, String)}.`);
      const { items, nextOffset } = pageOf(
        whole.match(new RegExp(`[^]{1,${pieceLength}}`, "gu")) ?? [],
        input.offset,
      );
      return { ...head, file, text: items.join(""), nextOffset };
    }),
});

export const readOperation = defineTool({
  name: "read_operation",
  title: "Read one operation",
  description:
    "Reads one OpenAPI or AsyncAPI operation, RPC or GraphQL root field of a released API, with every schema, " +
    "message or type that it uses, nearest first.",
  input: z.strictObject({
    ...wanted,
    operation: words.describe("Its operationId, or its name, such as POST /invoices or Query.invoice."),
    offset,
  }),
  output: z.object({
    ...about,
    operation: z.string(),
    definitions: z.array(z.object({ name: z.string(), file: z.string(), text: z.string() })),
    nextOffset,
    warnings,
  }),

  run: (input, session) =>
    withContract(session, input, async ({ about, warnings, operations }) => {
      const all = await operations();
      if (all.length === 0) throw new StewardError(`${about.id} has no operations. Use read_contract.`);
      const named = (fold: (text: string) => string): typeof all =>
        all.filter(({ name, ids }) => [name, ...ids].some((each) => fold(each) === fold(input.operation)));
      const exact = named(String);
      const matches =
        exact.length > 0 ? exact : named((text) => text.toLowerCase().replace(/\{[^{}]*\}/g, "{}"));
      const [found] = matches;
      if (!found) {
        const hint = didYouMean(
          input.operation,
          all.flatMap(({ name, ids }) => [name, ...ids]),
        );
        throw new StewardError(
          `${about.id} has no operation ${input.operation}.${hint || " read_contract lists them."}`,
        );
      }
      if (matches.some(({ name }) => name !== found.name))
        throw new StewardError(`Name one of ${firstOf(matches, 10, ({ name }) => name)}.`);
      const { items, nextOffset } = pageOf(await found.definitions(), input.offset);
      return { ...about, operation: found.name, definitions: items, nextOffset, warnings };
    }),
});
