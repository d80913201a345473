/** The modes that `apx.yaml` knows. */
export const directAvroModes = ["BACKWARD", "FORWARD", "FULL", "NONE"] as const;

/** The transitive ones hold against every release of the line, and are set in our settings. */
export const avroModes = [
  ...directAvroModes,
  "BACKWARD_TRANSITIVE",
  "FORWARD_TRANSITIVE",
  "FULL_TRANSITIVE",
] as const;

export type AvroMode = (typeof avroModes)[number];
