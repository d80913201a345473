/** Whether a package, a group or an owner has an organisation's name in it, in any ecosystem's punctuation. */
export function carriesName(name: string, org: string): boolean {
  const words = (text: string): string => `-${text.toLowerCase().replace(/[^a-z\d]+/g, "-")}-`;
  return words(name).includes(words(org));
}
