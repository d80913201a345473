export interface Token {
  /** "" at the end of the text. */
  text: string;
  isWord: boolean;
  line: number;
  column: number;
}

/** Blanks, a comment, a quoted name, a mark, Arrow's field id or a word. Every character starts one of them. */
const pattern =
  /(\s+|\/\/.*|#.*|\/\*[^]*?(?:\*\/|$))|"([^"\n]+)"|`([^`\n]+)`|([{}();,=])|field_id=-?\d+(?= +[^\s;{])|[^\s{}();,=]+/g;

export function* tokensOf(text: string): Generator<Token, Token> {
  let [line, lineStart] = [1, 0];
  for (const { 0: whole, 1: skipped, 2: quoted, 3: backquoted, 4: mark, index } of text.matchAll(pattern)) {
    if (skipped === undefined) {
      yield { text: quoted ?? backquoted ?? whole, isWord: !mark, line, column: index - lineStart + 1 };
      continue;
    }
    for (let end = skipped.indexOf("\n"); end !== -1; end = skipped.indexOf("\n", end + 1)) {
      [line, lineStart] = [line + 1, index + end + 1];
    }
  }
  return { text: "", isWord: false, line, column: text.length - lineStart + 1 };
}

export function openingWords(text: string, count: number): string[] {
  const words: string[] = [];
  for (const token of tokensOf(text)) if (words.push(token.text) === count) break;
  return words;
}
