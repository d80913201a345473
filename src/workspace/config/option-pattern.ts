const posixClasses: Record<string, string> = {
  alnum: "0-9A-Za-z",
  alpha: "A-Za-z",
  digit: "0-9",
  lower: "a-z",
  upper: "A-Z",
  space: "\\s",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
};

const spellings: Record<string, string> = { "\\A": "^", "\\z": "$", "(?P<": "(?<" };

/**
 * Compiles an entry of `policy.forbidden_proto_options`, or throws a SyntaxError. APX reads these as Go does,
 * so Go's own spellings are translated: JavaScript would refuse some, and silently misread the others.
 */
export function compileOptionPattern(pattern: string): RegExp {
  const [, flags = "", body = ""] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(pattern) ?? [];
  const source = body.replace(
    /\\Q(.*?)(?:\\E|$)|\[:(\w+):\]|\(\?P<|\\./gs,
    (text, quoted?: string, className?: string) => {
      if (quoted !== undefined) return quoted.replace(/\W/g, "\\$&");
      if (className === undefined) return spellings[text] ?? text;
      if (!Object.hasOwn(posixClasses, className)) throw new SyntaxError(`Unknown class ${text}`);
      return posixClasses[className] ?? "";
    },
  );
  return new RegExp(source, /\\p\{/i.test(source) ? `${flags}u` : flags);
}
