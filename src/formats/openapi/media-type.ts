/** Lower case, with sorted and unquoted parameters, and without the charset that all assume. */
export function normalizeMediaType(written: string): string {
  const [essence = "", ...rest] = written.toLowerCase().split(";");
  const parameters = rest
    .map((parameter) => parameter.replace(/["\s]/g, ""))
    .filter((parameter) => parameter !== "" && !/^(charset=utf-?8|boundary=.*)$/.test(parameter));
  return [essence.trim(), ...parameters.sort()].join("; ");
}

function parse(mediaType: string): { type: string; subtype: string; parameters: string[] } {
  const [essence = "", ...parameters] = mediaType.split("; ");
  const [type = "", subtype = "*"] = essence.split("/");
  return { type, subtype, parameters };
}

/** Whether all that is of `mediaType` is also of `range`, as `image/png` is of `image/*`. */
export function covers(range: string, mediaType: string): boolean {
  if (range === mediaType) return true;
  const [wide, narrow] = [parse(range), parse(mediaType)];
  const subtypeFits =
    wide.subtype === narrow.subtype ||
    (wide.subtype.startsWith("*") && narrow.subtype.endsWith(wide.subtype.slice(1)));
  return (
    (wide.type === "*" || wide.type === narrow.type) &&
    subtypeFits &&
    wide.parameters.every((parameter) => narrow.parameters.includes(parameter))
  );
}

/** Whether `mediaType` is written in the syntax of `base`, as `application/problem+json` is JSON. */
export function isDialectOf(base: string, mediaType: string): boolean {
  const { type, subtype } = parse(base);
  return type === "application" && parse(mediaType).subtype.endsWith(`+${subtype}`);
}

export function isJson(mediaType: string): boolean {
  return /^[^;]*json/.test(mediaType);
}

export function isForm(mediaType: string): boolean {
  return /^(application\/x-www-form-urlencoded|multipart\/)/.test(mediaType);
}

export function isXml(mediaType: string): boolean {
  return /^[^;]*[/+]xml(;|$)/.test(mediaType);
}

/** Whether the number 1 and the string "1" are written alike. */
export function writesScalarsAsText(mediaType: string): boolean {
  return isForm(mediaType) || isXml(mediaType) || /^text\/(plain|csv|html)(;|$)/.test(mediaType);
}
