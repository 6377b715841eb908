import { readFileSync } from 'node:fs';
import { comparisonReport, pathCharts, pathReport, rootsReport } from 'homotrack/report';
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { HOSTILE, haoComparison, mixedRoots, sCurve } from '../report/samples.js';
import { inChromium } from './chromium.js';
import { layoutFaults } from './layout.js';

const site = (html: string) => new Map([['index.html', html]]);

/** The kinds of element in an SVG file, as a strict XML parser reads it. A fault shows as `parsererror`. */
const elementsOf = (page: Page, svg: string) =>
  page.evaluate((text) => {
    const file = new DOMParser().parseFromString(text, 'image/svg+xml');
    return [...new Set([...file.querySelectorAll('*')].map((element) => element.constructor.name))];
  }, svg);
const DRAWING = /^SVG(SVG|Rect|G|Text|Path|Line|Circle|Title)Element$/;

inChromium('reports in a browser', (open) => {
  it('have no text that overlaps or is cut, on a desk or a phone', async () => {
    const tiny = sCurve();
    for (const { x } of [...(tiny.path ?? []), ...tiny.points, tiny]) x[0] = -1e-7 * (1 + 1e-6 * x[0]);
    const page = await open(site(''));
    for (const html of [comparisonReport(haoComparison()), pathReport(tiny), rootsReport(mixedRoots())]) {
      await page.setContent(html);
      for (const width of [1200, 700, 360]) {
        await page.setViewportSize({ width, height: 800 });
        expect(await layoutFaults(page), `at ${width} pixels`).toEqual([]);
      }
    }
  });

  it("keep users' text as text, in the page and in the SVG that is saved from it", async () => {
    const options = { title: HOSTILE, variables: [HOSTILE], parameter: HOSTILE };
    const path = sCurve();
    const points = path.points.map((point) => ({ ...point, kind: 'crossing' as const, name: HOSTILE }));
    const page = await open(site(''), { viewport: { width: 360, height: 800 } });
    for (const html of [
      comparisonReport(haoComparison([HOSTILE, HOSTILE.repeat(9)]), options),
      pathReport({ ...path, points, message: HOSTILE }, options),
      rootsReport({ ...mixedRoots(), message: HOSTILE, seed: HOSTILE }, options),
    ]) {
      await page.setContent(html);
      expect(await page.locator('script, img, [onerror]').count()).toBe(0);
      expect(await page.textContent('h1')).toBe(`${HOSTILE.slice(0, -2)} \ufffd`);
      expect(await layoutFaults(page)).toEqual([]);
      const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Save SVG').first().click()]);
      expect(download.suggestedFilename()).toMatch(/^[a-z\d-]+\.svg$/);
      for (const kind of await elementsOf(page, readFileSync(await download.path(), 'utf8'))) {
        expect(kind).toMatch(DRAWING);
      }
    }
  });

  it('turn dark with the page, while a saved chart does so only on request', async () => {
    const charts = (['light', 'auto'] as const).map((theme) => pathCharts(sCurve(), { theme })[0].svg);
    const page = await open(site(''), { colorScheme: 'dark' });
    const shades = [];
    for (const markup of [...charts, pathReport(sCurve())]) {
      await page.setContent(markup);
      const fills = await page.evaluate(() =>
        ['svg > rect', 'svg text'].map((part) => {
          const { fill, color } = getComputedStyle(document.querySelector(part) as Element);
          return fill === 'currentcolor' ? color : fill;
        }),
      );
      shades.push(fills.map((fill) => (Number(fill.match(/\d+/)) > 128 ? 'light' : 'dark')).join(' behind '));
    }
    expect(shades).toEqual(['light behind dark', 'dark behind light', 'dark behind light']);
  });
});
