import type { Page } from 'playwright-core';

/** What is wrong with the layout, as the browser measures it: text that overlaps or is cut, or sideways scrolling. */
export function layoutFaults(page: Page) {
  return page.evaluate(() => {
    const faults = document.documentElement.scrollWidth > window.innerWidth ? ['the page scrolls sideways'] : [];
    for (const table of document.querySelectorAll('.table')) {
      if (table.scrollWidth > table.clientWidth) faults.push(`the table ${table.ariaLabel} is cut`);
    }
    const charts = [...document.querySelectorAll('svg')].filter((svg) => svg.getBoundingClientRect().width > 0);
    if (charts.length === 0) faults.push('no chart is shown');
    for (const svg of charts) {
      const frame = svg.getBoundingClientRect();
      const texts = [...svg.querySelectorAll('text'), ...(svg.closest('figure')?.querySelectorAll('a') ?? [])].map(
        (text) => {
          const range = document.createRange();
          range.selectNodeContents(text);
          return { words: text.textContent, box: range.getBoundingClientRect() };
        },
      );
      for (const [k, { words, box }] of texts.entries()) {
        if (box.left < frame.left || box.right > frame.right || box.top < frame.top) faults.push(`${words} is cut`);
        if (box.height < 9) faults.push(`${words} is too small`);
        for (const other of texts.slice(0, k)) {
          const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
          const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
          if (across > 1 && down > 1) faults.push(`${words} overlaps ${other.words}`);
        }
      }
    }
    return faults;
  });
}
