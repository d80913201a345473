export function isGraphqlPath(path: string): boolean {
  return /\.(graphqls?|gql)$/i.test(path);
}

/** The root types of a schema that does not name its own. */
export const usualRoots = { query: "Query", mutation: "Mutation", subscription: "Subscription" } as const;

export function isUsualRoot(type: string): boolean {
  return Object.values<string>(usualRoots).includes(type);
}

export function isStandardScalar(type: string): boolean {
  return /^(Int|Float|String|Boolean|ID)$/.test(type);
}

/** What Apollo Federation adds to a schema for the router's use. Clients never see it. */
export function isPlumbing(name: string): boolean {
  return /^(_Any|_Entity|_Service|_?FieldSet|_entities|_service|(link|federation|join|core)__\w+)$/.test(
    name,
  );
}

/** A type that the server supplies, so that no file has to define it. */
export function isSuppliedType(type: string): boolean {
  const isOfAppSync = /^AWS(Date|Time|DateTime|Timestamp|Email|JSON|URL|Phone|IPAddress)$/.test(type);
  return isStandardScalar(type) || isPlumbing(type) || isOfAppSync || type.startsWith("__");
}
