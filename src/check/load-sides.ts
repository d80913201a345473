import type { ApiSource, Checker } from "../formats/format.ts";
import { type DeadEnd, SchemaError } from "../model/errors.ts";

export type Loading = { loaded: unknown } | SchemaError;

interface Sides {
  before?: Loading;
  after: Loading;
  /** The references that lead nowhere on both sides, where those are all that is wrong. */
  inherited: DeadEnd[];
}

/**
 * Published specs carry a broken reference for years. Where `heedsAge`, one that the baseline has too is passed
 * over: it would otherwise fail every change, and hide the breaks in all the rest.
 */
export async function loadSides(
  checker: Checker,
  old: ApiSource | undefined,
  source: ApiSource,
  heedsAge: boolean,
): Promise<Sides> {
  const [oldEnds, ends]: [DeadEnd[], DeadEnd[]] = [[], []];
  const after = await load(checker, source, old && heedsAge ? ends : undefined);
  const before = old && (await load(checker, old, ends.length > 0 ? oldEnds : undefined));
  if (!old || ends.length === 0) return { before, after, inherited: [] };

  const known = new Set(oldEnds.map(({ ref }) => ref));
  const isReadable = !(after instanceof SchemaError || before instanceof SchemaError);
  if (isReadable && ends.every(({ ref }) => known.has(ref))) return { before, after, inherited: ends };
  return { before, after: await load(checker, source), inherited: [] };
}

async function load(checker: Checker, source: ApiSource, deadEnds?: DeadEnd[]): Promise<Loading> {
  try {
    return { loaded: await checker.load(source, deadEnds) };
  } catch (error) {
    if (error instanceof SchemaError) return error;
    throw error;
  }
}
