import { fullFormats } from "ajv-formats/dist/formats.js";
import { isNumeric, Kind, type Numeric, numberKinds } from "../values.ts";
import { matchesRegExp } from "./match.ts";

interface StringFormat {
  /** A typical value first, then those at the edges. */
  samples: string[];
  lengths?: [min: number, max: number];
  /** Where a sample can be lengthened: the text before, the filler, and the text after. */
  stretch?: [string, string, string];
  /** The formats that accept all that this one does. */
  within?: string[];
  /** For a format that Ajv does not have. */
  pattern?: RegExp;
}

const uri: StringFormat = {
  samples: ["https://example.com", "urn:example:1", "a:b"],
  stretch: ["https://example.com/", "a", ""],
};
const email: StringFormat = { samples: ["user@example.com", "a@b.co"], stretch: ["", "a", "@example.com"] };
const hostname: StringFormat = {
  samples: ["example.com", "a"],
  stretch: ["", "a.", "com"],
  lengths: [1, 254],
};

/** Pydantic names a UUID's version in its format. */
const versionedUuids = [1, 3, 4, 5, 6, 7, 8].map((version): [string, StringFormat] => [
  `uuid${version}`,
  {
    samples: [`3fa85f64-5717-${version}562-b3fc-2c963f66afa6`],
    lengths: [36, 36],
    within: ["uuid"],
    pattern: new RegExp(`^[\\da-f]{8}-[\\da-f]{4}-${version}[\\da-f]{3}-[\\da-f]{4}-[\\da-f]{12}$`, "i"),
  },
]);

const stringFormats: ReadonlyMap<string, StringFormat> = new Map(
  Object.entries<StringFormat>({
    date: { samples: ["2024-01-15", "1999-12-31"], lengths: [10, 10] },
    time: {
      samples: ["09:30:00Z", "09:30:00.123+02:00"],
      stretch: ["09:30:00.", "0", "Z"],
      lengths: [9, Infinity],
    },
    "date-time": {
      samples: ["2024-01-15T09:30:00Z", "1999-12-31T23:59:59.123+02:00"],
      stretch: ["2024-01-15T09:30:00.", "0", "Z"],
      lengths: [20, Infinity],
    },
    duration: { samples: ["P1D", "PT1H30M"], stretch: ["P", "1", "D"], lengths: [3, Infinity] },
    email: { ...email, within: ["idn-email"] },
    hostname: { ...hostname, within: ["idn-hostname"] },
    ipv4: { samples: ["192.0.2.1", "1.1.1.1", "203.100.113.255"], lengths: [7, 15] },
    ipv6: { samples: ["2001:db8::1", "::", "2001:0db8:0000:0000:0000:0000:0000:0001"], lengths: [2, 45] },
    uri: { ...uri, within: ["uri-reference", "iri", "iri-reference"] },
    url: {
      ...uri,
      samples: ["https://example.com", "ftp://a.bc"],
      within: ["uri", "uri-reference", "iri", "iri-reference"],
    },
    "uri-reference": { ...uri, samples: ["/example", ...uri.samples, ""], within: ["iri-reference"] },
    "uri-template": { ...uri, samples: ["https://example.com/{id}", ""] },
    uuid: {
      samples: ["3fa85f64-5717-4562-b3fc-2c963f66afa6", "00000000-0000-0000-0000-00000000000A"],
      lengths: [36, 36],
    },
    ...Object.fromEntries(versionedUuids),
    byte: { samples: ["ZXhhbXBsZQ==", "", "+/+/"], stretch: ["", "YWJj", ""] },
    "json-pointer": { samples: ["/example", ""], stretch: ["/", "a", ""] },
    "relative-json-pointer": { samples: ["0/example", "0"], stretch: ["0/", "a", ""] },
    regex: { samples: ["^example$", ""], stretch: ["", "a", ""] },
  }),
);

const signed = (bits: bigint): [bigint, bigint] => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
const float = BigInt(3.4028234663852886e38);

/** The least and the greatest value of each numeric format. */
export const numberFormats: ReadonlyMap<string, [bigint, bigint]> = new Map([
  ...[8n, 16n, 32n, 64n].flatMap((bits): [string, [bigint, bigint]][] => [
    [`int${bits}`, signed(bits)],
    [`uint${bits}`, [0n, 2n ** bits - 1n]],
  ]),
  ["float", [-float, float]],
]);

/** These say how to show or store a value, and rule none out. */
export const isAnnotationFormat = (name: string): boolean => ["password", "double", ""].includes(name);

export const stringFormat = (name: string): StringFormat | undefined => stringFormats.get(name);
export const checkedFormats = (): string[] => [...stringFormats.keys(), ...numberFormats.keys()];

/** The kinds of value that a format speaks of. One that is not known may speak of strings or of numbers. */
export function formatKinds(name: string): number {
  if (stringFormats.has(name)) return Kind.string;
  return numberFormats.has(name) ? numberKinds : Kind.string | numberKinds;
}

/** A format that is not known rejects nothing. */
export function fitsFormat(name: string, value: unknown): boolean {
  if (isNumeric(value)) return inRange(value, numberFormats.get(name));
  if (typeof value !== "string" || !stringFormats.has(name)) return true;
  const format = stringFormat(name)?.pattern ?? fullFormats[name as keyof typeof fullFormats];
  const check = typeof format === "object" && "validate" in format ? format.validate : format;
  if (!(check instanceof RegExp)) return (check as (text: string) => boolean)(value);
  // Some of these expressions backtrack badly, and a schema's own values reach them.
  return value.length > 24 ? matchesRegExp(check, value) : check.test(value);
}

function inRange(value: Numeric, range: [bigint, bigint] | undefined): boolean {
  return !range || (value >= range[0] && value <= range[1]);
}
