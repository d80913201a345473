const requestTimeoutMs = 30_000;

/**
 * Makes one attempt, with a time limit of its own, and fails unless the whole reply comes. Octokit takes a body that
 * is cut short for an empty one, and its paging takes that for the end of the list.
 */
export async function wholeReply(
  send: typeof fetch,
  ...[url, options]: Parameters<typeof fetch>
): Promise<Response> {
  const response = await send(url, { ...options, signal: AbortSignal.timeout(requestTimeoutMs) });
  const bytes = await response.arrayBuffer();
  return Object.assign(response, {
    arrayBuffer: async () => bytes,
    text: async () => new TextDecoder().decode(bytes),
  });
}
