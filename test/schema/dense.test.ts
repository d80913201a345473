import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { child, type Located, pointerKeys } from "../../src/model/json.ts";
import { createComparer } from "../../src/schema/comparer.ts";
import { Signposts } from "../../src/schema/diff/signposts.ts";
import { object, ref, request } from "./support.ts";

const count = 24;
const indexes = [...Array(count).keys()];
const links = fc.array(fc.array(fc.noBias(fc.nat(count - 1)), { maxLength: 4 }), {
  minLength: count,
  maxLength: count,
});

function version(graph: number[][], edited: number[]) {
  const schemas = graph.map((targets, index) => {
    const linked = targets.map((target, at) => [
      `p${at}`,
      at === 3 ? { anyOf: [ref(`${target}`), ref("0")] } : ref(`${target}`),
    ]);
    return object({ ...Object.fromEntries(linked), name: { maxLength: edited.includes(index) ? 4 : 5 } });
  });
  // The wrappers are new roots, met when the rest has long been charted.
  const wrappers = indexes.map((index) => object({ data: object({ item: ref(`${index}`) }) }));
  const root: Located = { value: { $defs: [...schemas, ...wrappers] }, file: "api.json", pointer: "" };
  const resolve = (to: string) => pointerKeys(to.slice(1)).reduce<Located | undefined>(child, root);
  return { dialect: "2020-12" as const, resolve };
}

test("a root's differences are the same, in order and by the same ways, whatever was compared before it", () => {
  const signposts = vi.spyOn(Signposts.prototype, "findings");
  const holds = fc.property(
    links,
    fc.array(fc.nat(count - 1), { minLength: 1, maxLength: 3 }),
    (graph, edited) => {
      const [old, next] = [version(graph, []), version(graph, edited)];
      const shared = createComparer(old, next);
      for (let index = 0; index < 2 * count; index++) {
        const [before, after] = [old, next].map(({ resolve }) => resolve(`#/$defs/${index}`));
        const [seasoned, fresh] = [shared, createComparer(old, next)].map((comparer) =>
          comparer.compare(before, after, request).map(({ cause, path }) => [cause, path]),
        );
        expect(seasoned).toEqual(fresh);
      }
    },
  );
  fc.assert(holds, { seed: 1, numRuns: 8 });
  expect(signposts.mock.calls.length).toBeGreaterThan(40);
});
