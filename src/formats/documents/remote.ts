import { StewardError } from "../../model/errors.ts";
import { maxFileMegabytes } from "../../workspace/file-size.ts";
import { decodeText } from "../../workspace/text.ts";

const timeoutSeconds = 20;
const maxRedirects = 5;

/** Entries are a host, a host and port, or `*.` and a domain. */
export function isAllowedHost(url: URL, allowHosts: readonly string[]): boolean {
  return allowHosts.some((entry) => {
    const host = entry.toLowerCase();
    return (
      host === url.host ||
      host === url.hostname ||
      (/^\*\./.test(host) && url.hostname.endsWith(host.slice(1)))
    );
  });
}

/** Downloads a text, asking no host that is not allowed, and sending no credentials. */
export async function fetchText(address: string, allowHosts: readonly string[]): Promise<string> {
  const signal = AbortSignal.timeout(timeoutSeconds * 1000);
  try {
    let url = new URL(address);
    for (let redirects = 0; redirects <= maxRedirects; redirects++) {
      if (!/^https?:$/.test(url.protocol) || !isAllowedHost(url, allowHosts))
        throw refusal(url, redirects > 0);
      const response = await fetch(url, { redirect: "manual", signal });
      if (response.ok) return await readBody(response);
      await response.body?.cancel();
      const location = response.status < 400 && response.headers.get("location");
      if (!location) throw new Error(`HTTP status ${response.status}`);
      url = new URL(location, url);
    }
    throw new Error(`more than ${maxRedirects} redirects`);
  } catch (error) {
    if (error instanceof StewardError) throw error;
    const { message, cause } = error as Error & { cause?: { code?: string } };
    const why = signal.aborted ? `no answer in ${timeoutSeconds} seconds` : (cause?.code ?? message);
    throw new StewardError(
      `it could not be fetched (${why}). Check the address, or commit a copy of the file.`,
    );
  }
}

function refusal(url: URL, redirected: boolean): StewardError {
  if (!/^https?:$/.test(url.protocol)) {
    return new StewardError(
      "no file has it as its `$id`, and only http and https are fetched. Use a relative path.",
    );
  }
  return new StewardError(
    `it ${redirected ? "redirects to" : "is on"} the host \`${url.host}\`, which is not allowed. ` +
      "Add the host to `allow-hosts` in .github/api-steward.yml, or commit a copy of the file.",
  );
}

async function readBody(response: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > maxFileMegabytes * 1e6) throw new Error(`it is larger than ${maxFileMegabytes} MB`);
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}
