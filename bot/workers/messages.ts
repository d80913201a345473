import type { ConsumerIndex } from "../../src/ends/consumers/record.ts";
import { RemoteError } from "../../src/github/clone/remote.ts";
import { isRequestError } from "../../src/github/repository.ts";
import { type Position, StewardError } from "../../src/model/errors.ts";
import type { Upstream } from "./upstream.ts";

export interface Request {
  task: string;
  folder: string;
  input: unknown;
}

interface SentError {
  message: string;
  stack?: string;
  /** The repository's own fault, which another attempt would meet again. */
  final?: { reason: string; position?: Position };
  request?: { status: number; response: { headers?: object } };
}

/** `requests` counts the task's calls to GitHub's API. */
export type Reply = { requests: number } & ({ output: unknown } | { error: SentError });

/** What a task may ask the bot while it runs, as most tasks never need to know. */
export interface Questions {
  isPrivate(): Promise<boolean>;
  upstream(): Promise<Upstream>;
  consumers(): Promise<ConsumerIndex>;
}

export interface Question {
  question: keyof Questions;
}

export type Answer = { answer: keyof Questions } & ({ value: unknown } | { error: SentError });

export function sendable(error: unknown): SentError {
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  if (error instanceof RemoteError) return { message };
  if (error instanceof StewardError)
    return { message, final: { reason: error.reason, position: error.position } };
  if (!isRequestError(error))
    return { message: `A fault in api-steward, worth reporting: ${message}`, stack };
  const headers = (error as { response?: { headers?: object } }).response?.headers;
  return { message, request: { status: error.status, response: { headers } } };
}

export function received({ message, stack, final, request }: SentError): Error {
  if (final) return new StewardError(final.reason, final.position);
  return Object.assign(new Error(message), request, stack && { stack });
}
