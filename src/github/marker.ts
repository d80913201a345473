/** The hidden first line by which a comment is found again. Comments that are out there hold it: never change it. */
export function commentMarker(key: string): string {
  // Encoded, so that no key can end the HTML comment.
  return `<!-- api-steward comment: ${encodeURIComponent(key)} -->`;
}

/** Only the first line counts: further down, a marker is a quotation or text from a schema. */
export function hasMarker(body: string | undefined, marker: string): boolean {
  return body?.startsWith(marker) ?? false;
}
