import { micromark } from "micromark";
import { gfm, gfmHtml } from "micromark-extension-gfm";
import { parseFragment } from "parse5";

export function htmlOf(markdown: string): string {
  return micromark(markdown, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });
}

/** What a browser makes of a comment: its elements, links and text, and the text that is not code. */
export function pageOf(markdown: string) {
  const page = { tags: [] as string[], links: [] as string[], blocks: [] as string[], text: "", prose: "" };
  const visit = (node: any, inCode: boolean) => {
    if (node.nodeName === "#text") {
      page.text += node.value;
      page.prose += inCode ? " " : node.value;
      return;
    }
    if (node.nodeName !== "code") page.tags.push(node.nodeName);
    if (node.nodeName === "a") page.links.push(node.attrs[0].value);
    if (node.nodeName === "pre") page.blocks.push(node.childNodes[0].childNodes[0].value);
    for (const child of node.childNodes ?? []) visit(child, inCode || node.nodeName === "code");
  };
  visit(parseFragment(htmlOf(markdown)), false);
  return page;
}
