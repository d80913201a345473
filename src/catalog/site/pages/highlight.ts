import { type Content, markup } from "../html.ts";

// Every pattern ends with its line at the latest, so that no file makes the search slow.
const quoted = String.raw`"(?:[^"\\\n]|\\.)*"?`;
const keywords =
  "syntax|edition|package|import|option|message|enum|service|rpc|returns|stream|oneof|repeated|optional|required|" +
  "reserved|extend|type|input|interface|union|scalar|schema|directive|implements|record|protocol|group";

/** Each has three groups: a comment, a string, and a key or keyword. */
const grammars: [RegExp, RegExp][] = [
  [
    /\.ya?ml$/i,
    new RegExp(
      String.raw`((?<!\S)#.*)|((?<!\S)${quoted})|((?<![^\s{,])[\w$/][\w$/{}.+-]*(?=:(?:\s|$)))`,
      "gm",
    ),
  ],
  [/\.(json|avsc|avpr)$/i, new RegExp(String.raw`(//.*)|(?=(${quoted}))\2(?! *:)|(${quoted})`, "g")],
  [/./, new RegExp(String.raw`(//.*|#.*)|(${quoted})|(\b(?:${keywords})\b(?! *[:=(] *[\dA-Z[]))`, "g")],
];

/** Colours a schema's text by pattern. It is only an aid to reading: the text itself never changes. */
export function highlight(file: string, text: string): Content {
  const grammar = grammars.find(([name]) => name.test(file))?.[1];
  const parts: Content[] = [];
  let end = 0;
  for (const { 0: token, 1: comment, 3: key, index } of grammar ? text.matchAll(grammar) : []) {
    const kind = comment ? "comment" : key ? "key" : "string";
    parts.push(text.slice(end, index), markup`<span class="${kind}">${token}</span>`);
    end = index + token.length;
  }
  return [parts, text.slice(end)];
}
