/** Markup that may be put in a page as it is. Only `markup` makes it. */
class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Html = Markup;
export type Content = Html | string | number | false | undefined | readonly Content[];

/** A template in which every value is text, unless it was itself made by this. Attributes must be quoted. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Markup(parts.reduce((text, part, index) => text + render(values[index - 1]) + part));
}

const entities: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};
/** Controls, which XML forbids, and marks that reorder the text around them. */
const unprintable = /[^\P{Cc}\t\n]|[\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;

function render(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(render).join("");
  return String(content)
    .replace(/\r\n?/g, "\n")
    .replace(/[&<>"']/g, (character) => entities[character] ?? "")
    .replace(unprintable, "\ufffd");
}

/** Text in which backticks set off names. */
export function prose(text: string): Content {
  return text.split(/`([^`\n]+)`/).map((part, index) => (index % 2 ? markup`<code>${part}</code>` : part));
}
