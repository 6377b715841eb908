import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { bundle } from '../../playground/bundle.js';
import { readChart } from '../report/read-chart.js';
import { inChromium, STRICT_POLICY } from './chromium.js';
import { layoutFaults } from './layout.js';

const files = await bundle();
const FAST = { reducedMotion: 'reduce' } as const;

const ended = (page: Page) => page.waitForSelector('#stop:disabled');
const cells = (page: Page, table: string, column: number) =>
  page.locator(`#${table} td:nth-child(${column})`).allTextContents();

async function choose(page: Page, label: string) {
  await page.selectOption('#preset', { label });
  await ended(page);
}

inChromium('the playground', (open) => {
  it('runs from its static build on the disk, and fits a desk and a phone', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'playground-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    execFileSync(process.execPath, ['--import', 'tsx', 'playground/build.ts', folder]);
    const page = await open(pathToFileURL(join(folder, 'index.html')), FAST);
    await ended(page);
    expect(await cells(page, 'points', 1)).toEqual(['Hopf point', 'fold', 'fold', 'Hopf point']);
    expect(await layoutFaults(page)).toEqual([]);
    await page.setViewportSize({ width: 340, height: 640 });
    await choose(page, 'Pitchfork');
    expect(await layoutFaults(page)).toEqual([]);
    await page.click('#run');
    expect((await page.locator('#status').boundingBox())?.y).toBeLessThan(100);
  });

  it('follows typed equations by keyboard alone, where code generation is forbidden, and saves a chart', async () => {
    const page = await open(files, { ...FAST, headers: STRICT_POLICY });
    await page.keyboard.press('Tab');
    for (const text of ['y^2 + p^2 = r^2', 'p', 'r = 2', 'y = 2']) {
      await page.keyboard.press('Tab');
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(text);
    }
    await page.keyboard.press('Control+Enter');
    await ended(page);
    expect(await cells(page, 'totals', 2)).toEqual(['converged', 'converged']);
    await page.getByText('Save SVG').first().focus();
    const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
    const [line] = readChart(readFileSync(await download.path(), 'utf8')).series[0].lines;
    for (const [p, y] of line) expect(Math.hypot(p, y)).toBeCloseTo(2, 3);
    expect(line.at(-1)?.[0]).toBeCloseTo(0.3, 3);
    const unnamed = (controls: HTMLInputElement[]) => controls.filter(({ labels }) => !labels?.length).length;
    expect(await page.locator('input, select, textarea').evaluateAll(unnamed)).toBe(0);
  });

  it('draws while it runs, and takes no step after Stop', async () => {
    const page = await open(files, FAST);
    await page.selectOption('#preset', { label: 'Hao, uneven (n = 32)' });
    await page.selectOption('#stepping', 'fixed');
    await page.fill('#size', '0.00001');
    await page.click('#run');
    const steps = async () => Number((await cells(page, 'totals', 3))[0].replace(',', ''));
    const curve = () => page.locator('[data-mark="line"] path').first().getAttribute('d');
    await expect.poll(steps, { timeout: 20_000 }).toBeGreaterThan(1);
    const early = await curve();
    await expect.poll(curve, { timeout: 20_000 }).not.toBe(early);
    // The statuses are read in the same task as the click, so no stream has had a turn since.
    const stopped = await page.evaluate(() => {
      document.getElementById('stop')?.click();
      return document.getElementById('totals')?.textContent;
    });
    expect(stopped?.match(/cancelled/g)).toHaveLength(3);
    await page.waitForTimeout(100);
    await page.selectOption('#measure', 'flops');
    expect(await page.textContent('#totals')).toBe(stopped);
    expect(await page.textContent('#charts')).toContain('Flops, cumulative');
    await page.click('#run');
    await page.keyboard.press('Escape');
    expect(await page.textContent('#status')).toMatch(/^Stopped/);
  });

  it('shows errors in place, as text, and failures as failures', async () => {
    const page = await open(files, FAST);
    await choose(page, 'S-curve');
    await page.fill('#equations', 'x = t\ny + <img src=x>');
    await page.waitForSelector('#equations-error mark');
    expect(await page.textContent('#equations-error')).toMatch(/^Line 2, column 5: .*y \+ <img src=x>$/);
    expect(await page.textContent('#equations-error mark')).toBe('<');
    await page.click('#run');
    expect(await page.evaluate(() => [document.activeElement?.id, document.activeElement?.selectionStart])).toEqual([
      'equations',
      10,
    ]);
    await choose(page, 'S-curve');
    expect(await page.locator('[aria-invalid], img').count()).toBe(0);
    await page.selectOption('#mode', 'parameter');
    await page.click('#run');
    await ended(page);
    expect(await cells(page, 'totals', 2)).toEqual(['turning-point', 'turning-point']);
    expect(await page.textContent('#status.failure')).toContain('0.3849');
  });
});
