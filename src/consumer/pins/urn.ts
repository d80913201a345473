/** `com.acme.apis:openapi:billing-invoices:1.2.3`, perhaps with operations after it. */
export interface Urn {
  groupId: string;
  type: string;
  apiId: string;
  /** As written, with no `v`. */
  version?: string;
  operationIds: string[];
}

export function parseUrn(text: string): Urn | undefined {
  const [groupId = "", type = "", apiId = "", version, ...rest] = text.trim().split(":");
  if (![groupId, type, apiId].every((part) => /^\w[\w.-]*$/.test(part))) return undefined;
  if (version && !/^\w[\w.+-]*$/.test(version)) return undefined;
  const operationIds = rest.flatMap((part) => part.split(",")).filter(Boolean);
  return {
    groupId,
    type: type.toLowerCase(),
    apiId,
    version: version?.replace(/^v(?=\d)/, "") || undefined,
    operationIds,
  };
}

/** The name that all versions share. */
export function familyOfUrn({ groupId, type, apiId }: Urn): string {
  return `${groupId}:${type}:${apiId}`;
}

export function urnText(urn: Urn): string {
  return urn.version === undefined ? familyOfUrn(urn) : `${familyOfUrn(urn)}:${urn.version}`;
}
