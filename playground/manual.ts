import { readFile } from 'node:fs/promises';
import { Marked } from 'marked';

/** The pages of the manual that go with the playground, by their names there. */
const PAGES: ReadonlyMap<string, string> = new Map([
  ['playground.md', 'help.html'],
  ['equations.md', 'syntax.html'],
  ['ode-files.md', 'ode-files.html'],
]);

/** Headings get GitHub's anchors. A link to a page that does not come along is left as its words. */
const markdown: Marked = new Marked({
  renderer: {
    heading: (text, level, raw) =>
      `<h${level} id="${raw
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')}">${text}</h${level}>\n`,
    link(href, _title, text) {
      const address = href.replace(/^[^#]+/, (file) => PAGES.get(file) ?? file);
      return address !== href || href.startsWith('#') ? `<a href="${address}">${text}</a>` : text;
    },
  },
});

/** Those pages as HTML, by name. */
export function manualPages(): Promise<[string, string][]> {
  return Promise.all(
    [...PAGES].map(async ([source, name]): Promise<[string, string]> => {
      const text = await readFile(new URL(`../docs/${source}`, import.meta.url), 'utf8');
      const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${/^# (.*)/.exec(text)?.[1]}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="style.css">
<article class="manual">${await markdown.parse(text)}</article>
</html>
`;
      return [name, page];
    }),
  );
}
