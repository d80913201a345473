import { remember } from "../../../model/memo.ts";
import type { Unit } from "../sources/sources.ts";
import { RefusedImage } from "./checks.ts";
import type { Batch } from "./compiler.ts";

interface Member {
  unit: Unit;
  batch: Batch;
}

const halvesByBatch = new WeakMap<Batch, Batch[]>();

/**
 * buf compiles a few things that it then refuses to check, such as a MessageSet, and refuses the whole image.
 * This tries again with half of each batch, until the API is rid of the culprit or alone.
 */
export async function inSmallerBatches<Apis extends Member[], Result>(
  apis: [...Apis],
  check: (...apis: Apis) => Promise<Result>,
): Promise<Result> {
  try {
    return await check(...apis);
  } catch (error) {
    if (!(error instanceof RefusedImage) || apis.every(({ batch }) => batch.units.length === 1)) throw error;
    return inSmallerBatches(apis.map((api) => ({ ...api, batch: halfWith(api) })) as Apis, check);
  }
}

function halfWith({ unit, batch }: Member): Batch {
  if (batch.units.length === 1) return batch;
  const middle = Math.floor(batch.units.length / 2);
  const halves = remember(halvesByBatch, batch, () =>
    [batch.units.slice(0, middle), batch.units.slice(middle)].map((units) => narrowed(batch, units)),
  );
  return halves.find(({ units }) => units.includes(unit)) ?? batch;
}

function narrowed({ image }: Batch, units: readonly Unit[]): Batch {
  const names = new Set(units.flatMap(({ own }) => own.map((file) => file.name)));
  for (const name of names) {
    const { dependency = [], optionDependency = [] } = image.get(name)?.descriptor ?? {};
    for (const imported of [...dependency, ...optionDependency]) names.add(imported);
  }
  return { units, image: new Map([...image].filter(([name]) => names.has(name))) };
}
