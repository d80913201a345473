/** In the order that an API passes through them. */
export const lifecycles = ["experimental", "beta", "stable", "deprecated", "sunset"] as const;
export type Lifecycle = (typeof lifecycles)[number];
export type PromiseLevel = "none" | "stabilizing" | "full" | "maintenance" | "eol";
type BreakPolicy = "allowed" | "warns" | "blocked";

/** The API Repository's words. Its EOL is still served, and its Deprecated is switched off. */
export const cycles: Record<Lifecycle, string> = {
  experimental: "Draft",
  beta: "RC",
  stable: "Release",
  deprecated: "EOL",
  sunset: "Deprecated",
};

export function parseLifecycle(text: string): Lifecycle | undefined {
  const word = text.trim().toLowerCase();
  return word === "preview" ? "beta" : lifecycles.find((lifecycle) => lifecycle === word);
}

export function isBefore(first: Lifecycle, second: Lifecycle): boolean {
  return lifecycles.indexOf(first) < lifecycles.indexOf(second);
}

export function isEnding(lifecycle: Lifecycle | null | undefined): boolean {
  return lifecycle === "deprecated" || lifecycle === "sunset";
}

/** A contradiction: v0 promises nothing. */
export function isStableOnV0(lifecycle: Lifecycle | undefined, line: string | undefined): boolean {
  return lifecycle === "stable" && line === "v0";
}

export function promiseOf(lifecycle: Lifecycle, line: string | undefined): PromiseLevel {
  if (lifecycle === "sunset") return "eol";
  if (lifecycle === "deprecated") return "maintenance";
  if (lifecycle === "experimental" || line === "v0") return "none";
  return lifecycle === "beta" ? "stabilizing" : "full";
}

export function breakPolicyOf(lifecycle: Lifecycle, line: string | undefined): BreakPolicy {
  if (lifecycle === "sunset") return "blocked";
  if (lifecycle === "experimental" || line === "v0") return "allowed";
  return lifecycle === "beta" ? "warns" : "blocked";
}

/** What a line's name suggests, where nobody has declared a lifecycle. */
export function assumedLifecycle(line: string | undefined): Lifecycle {
  if (line === undefined) return "stable";
  if (/^v0(?!\d)|alpha|test/.test(line)) return "experimental";
  return line.includes("beta") ? "beta" : "stable";
}

export const promiseWording: Record<PromiseLevel, string> = {
  none: "no guarantee: anything may change",
  stabilizing: "settling: small breaks are still possible",
  full: "backward compatible for the life of this line",
  maintenance: "fixes only, with no breaks and no new features",
  eol: "switched off: no more changes",
};
