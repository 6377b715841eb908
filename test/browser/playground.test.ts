import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { bundle } from '../../playground/bundle.js';
import { BLANK_INPUTS } from '../../playground/state/inputs.js';
import { writeLink } from '../../playground/state/link.js';
import { readChart } from '../report/read-chart.js';
import { inChromium, STRICT_POLICY } from './chromium.js';
import { layoutFaults } from './layout.js';

const files = await bundle();

const settled = (page: Page) => page.waitForSelector('#page:not([data-state="busy"])');
const places = async (page: Page) =>
  (await page.locator('[aria-label="Special points"] td:nth-child(2)').allTextContents()).map(Number);

async function saved(page: Page, label: string) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText(label).first().click()]);
  return readFileSync(await download.path(), 'utf8');
}

/** The middle of the first element that matches. */
async function centre(page: Page, selector: string) {
  const { x, y, width, height } = await page.locator(selector).first().boundingBox();
  return [x + width / 2, y + height / 2] as const;
}

inChromium('the playground', (open) => {
  it('runs from the disk on a phone, with a chart and a slider on the first screen', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'playground-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    for (const [name, text] of files) writeFileSync(join(folder, name), text);
    const page = await open(pathToFileURL(join(folder, 'index.html')), {
      viewport: { width: 360, height: 700 },
      hasTouch: true,
    });
    await settled(page);
    expect(await layoutFaults(page)).toEqual([]);
    expect((await centre(page, '[type="range"]'))[1]).toBeLessThan(700);
    const clipped = (fields: HTMLElement[]) =>
      fields.filter((field) => field.scrollWidth > field.clientWidth + 1).length;
    expect(await page.locator('input, textarea').evaluateAll(clipped)).toBe(0);
    await page.touchscreen.tap(...(await centre(page, '.surface')));
    expect(await page.textContent('.read-out')).toMatch(/D [=≈] 0\.1/);
    await page.fill('#parameter', 'B');
    await settled(page);
    expect([await page.inputValue('#high'), await page.getByLabel('Greatest D').inputValue()]).toEqual(['12', '0.3']);
    expect(await page.textContent('#first-charts')).toContain('T against B');
    expect(files.get(await page.getByText('Syntax').getAttribute('href'))).toContain('<h2 id="rates">');
  });

  it('explores an .ode file under a strict policy, and keeps it all over a reload', async () => {
    const page = await open(files, { headers: STRICT_POLICY });
    const ode = "par b=3,a=1\nu'=a-(b+1)*u+u^2*v\nv'=b*u-u^2*v\ninit u=1,v=3";
    await page.setInputFiles('#file', { name: 'model.ode', mimeType: 'text/plain', buffer: Buffer.from(ode) });
    await page.waitForSelector('[aria-label="Slider for a"]');
    await settled(page);
    // The status is read in the same task as the move, so no answer can have come since.
    const status = await page.getByLabel('Slider for a').evaluate((slider: HTMLInputElement) => {
      slider.value = '1.5';
      slider.dispatchEvent(new Event('input'));
      return document.getElementById('status')?.className;
    });
    expect(status).toBe('note');
    await settled(page);
    expect(await places(page)).toEqual([1 + 1.5 ** 2]);
    await page.mouse.click(
      ...(await centre(page, '#first-charts [data-mark="dot"]:has(+ [data-mark="text"]) >> nth=-1')),
    );
    await settled(page);
    expect(await page.textContent('#notes')).toContain('The orbits reach the bound at b = 6');
    expect(await saved(page, 'Export CSV')).toMatch(/^series,branch,point,b,u,v,.*\ncycle max,/s);
    await page.getByText('Log y').first().click();
    await page.getByLabel('Zoom in').first().click();
    const chart = await saved(page, 'Save SVG');
    expect(readChart(chart).series.length).toBeGreaterThan(2);
    await page.getByText('Copy link').click();
    await page.reload();
    await settled(page);
    expect(await saved(page, 'Save SVG')).toBe(chart);
    expect(await layoutFaults(page)).toEqual([]);
  });

  it('takes links as text, stops a long run, and compares', async () => {
    const page = await open(files);
    async function visit(hash: string) {
      await page.evaluate(
        (next) =>
          new Promise((done) => {
            addEventListener('hashchange', () => done(0));
            location.hash = next;
          }),
        hash,
      );
    }
    const link = (inputs) => writeLink({ inputs: { ...BLANK_INPUTS, start: '1', ...inputs }, viewports: {} });
    await visit(link({ equations: 'x = t\ny + <img src=x>', constants: [{ name: 'k', value: 1, low: 0, high: 2 }] }));
    await settled(page);
    expect(await page.textContent('#equations-error')).toMatch(/^Line 2, column \d+: .*y \+ <img src=x>$/);
    expect(await page.locator('img, .success').count()).toBe(0);
    await visit(link({}).slice(0, -9));
    expect(await page.textContent('#notice')).toContain('This link is damaged');
    await visit(link({ equations: 'x^2 = t + 1', stepping: 'fixed', size: '1e-9', view: 'compare' }));
    await page.keyboard.press('Escape');
    expect(await page.textContent('#status')).toMatch(/^Stopped/);
    await visit(
      link({ equations: 'x^2 = t + 1', start: '1.414', view: 'compare', correctors: ['newton', 'conjugateGradient'] }),
    );
    await settled(page);
    expect(await page.textContent('#status.success')).toMatch(/Newton|Conjugate gradient/);
    const [first, second] = await page.locator('[aria-label="Totals"] td:nth-child(3)').allTextContents();
    expect([Number(first) > 0, second, await page.isChecked('#sameSteps')]).toEqual([true, first, true]);
  });
});
