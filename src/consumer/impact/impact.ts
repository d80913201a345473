import type { Example } from "../../model/change.ts";

/** A line of the consumer's repository. */
export interface Mention {
  file: string;
  line: number;
  text: string;
}

export interface ContractChange {
  rule: string;
  impact: "breaking" | "dangerous";
  /** Plain text on one line. Names from the schema stand in backticks. */
  message: string;
  operations: string[];
  example?: Example;
  /** What the consumer's code may call the thing that changed. */
  names: string[];
}

/** The names that a protobuf contract gives itself, which no catalog has. */
export interface Declared {
  package?: string;
  javaPackage?: string;
}

/** What two contracts say of each other. It knows nothing of the consumer's files. */
export interface Comparison {
  /** `partial` and `unknown` come with warnings. With either, no changes does not mean that nothing breaks. */
  state: "compared" | "partial" | "unknown";
  changes: ContractChange[];
  warnings: string[];
  /** The old contract's, then the new one's. */
  declared?: [Declared, Declared];
  /** The routes, operation ids and services by which a file shows that it uses the API. */
  landmarks: string[];
}

export interface Impact extends Pick<Comparison, "state" | "warnings"> {
  changes: (ContractChange & {
    mentions: Mention[];
    /** How many more lines there are. */ unlisted: number;
  })[];
}
