export interface Position {
  /** Relative to the root of its tree, with forward slashes. */
  file: string;
  line?: number;
}

interface ErrorPosition extends Position {
  column?: number;
}

/** The job could not be done, for a reason that the user can mend. The message names the cause and the cure. */
export class StewardError extends Error {
  /** The cause and the cure, without the position that `message` starts with. */
  readonly reason: string;
  readonly position?: ErrorPosition;

  constructor(reason: string, position?: ErrorPosition) {
    const place = [position?.file, position?.line, position?.column].filter((part) => part !== undefined);
    super(position ? `${place.join(":")}: ${reason}` : reason);
    this.reason = reason;
    this.position = position;
  }
}

/** `apx.yaml` or our settings are invalid. */
export class ConfigError extends StewardError {}

/** Libraries recurse over what they read, and some input has no end of depth. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

/** For a `catch`: gives a stack overflow the file that led to it, and leaves any other error as it is. */
export function withDepthExplained(error: unknown, file: string): unknown {
  if (!isStackOverflow(error)) return error;
  return new StewardError("It nests or refers too deeply to be followed. Flatten it.", { file });
}

/** For a `catch`: what makes a schema unreadable makes a file of configuration invalid. */
export function asConfigError(error: unknown): never {
  throw error instanceof SchemaError ? new ConfigError(error.reason, error.position) : error;
}

/** A schema cannot be read: its syntax is wrong, or a reference or import leads nowhere. */
export class SchemaError extends StewardError {
  declare readonly position: ErrorPosition;
  /** Further faults found in the same reading. */
  readonly others: readonly SchemaError[];

  constructor(reason: string, position: ErrorPosition, others: readonly SchemaError[] = []) {
    super(reason, position);
    this.others = others;
  }
}

/** A reference to a place that its document lacks. The rest of the schema can still be read. */
export interface DeadEnd {
  ref: string;
  error: SchemaError;
}
