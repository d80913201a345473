import { isDenial } from "../github/rate-limit.ts";
import { isRequestError } from "../github/repository.ts";
import { StewardError } from "../model/errors.ts";

/** Why a step that opens pull requests has failed. */
export function messageOf(error: unknown): string {
  if (error instanceof StewardError) return error.message;
  if (isRequestError(error)) {
    const cure = isDenial(error)
      ? "The job needs the permission `pull-requests: write`."
      : "Run the job again.";
    return `GitHub answered ${error.status} (${error.message}). ${cure}`;
  }
  return faultText(error);
}

export function faultText(error: unknown): string {
  return `A fault in api-steward, worth reporting: ${error instanceof Error ? error.stack : String(error)}`;
}
