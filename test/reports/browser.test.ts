import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { knockon } from '../support/cli.js';
import { needBrowser, needData } from '../support/needs.js';
import { scratchFolder } from '../support/scratch.js';
import { CROWDED, networkStages } from './network-example.js';
import { lateBy, readReport, report, runReport, stationStages } from './example.js';

const [executablePath, data] = [needBrowser(), needData()];
const ODD = `"'><b>&amp;</b>`;
/** A4 less its margins, in CSS pixels. */
const PAPER_PX = 688;

const files = {
  'tracks.csv': `from,to,length_m,platform
west,<i>,600,
<i>,2,420,<u>
<i>,2,420,2
2,east,700,
`,
  'timetable.csv': `train,from,arrival,platform,departure,to
<b>,west,07:00,<u>,07:02,east
=1+1,west,07:05,2,07:07,east
`,
};
const pipeline = {
  scenarios: { list: { [ODD]: { late: 240 }, calm: { late: 5 } } },
  stages: {
    layout: { uses: 'station.layout', with: { file: 'tracks.csv' } },
    timetable: { uses: 'station.timetable', with: { file: 'timetable.csv' } },
    routes: { uses: 'station.routes', needs: { layout: 'layout', timetable: 'timetable' } },
    delays: { uses: 'delays.define', with: lateBy('$late' as any) },
    ...stationStages(),
    report: report({ title: `</title>${ODD}`, notes: [ODD], credits: [ODD] }),
  },
};

describe.skipIf(!executablePath)('in Chromium', () => {
  let browser: Browser;
  let path: string;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
    path = runReport(pipeline, files).path;
  });
  afterAll(() => browser.close());

  async function open(file: string) {
    const page = await browser.newPage();
    const url = pathToFileURL(file).href;
    const faults: string[] = [];
    page.on('console', (message) => faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => request.url() !== url && faults.push(request.url()));
    await page.goto(url);
    return { page, faults };
  }

  async function expectTidy(file: string) {
    const { page, faults } = await open(file);
    const clashes = await page.evaluate(() =>
      [...document.querySelectorAll('svg')].flatMap((svg) => {
        const frame = svg.getBoundingClientRect();
        const texts = [...svg.querySelectorAll('text')].map((text) => ({
          text: text.textContent,
          box: text.getBoundingClientRect(),
        }));
        const covers = (a: DOMRect, b: DOMRect) =>
          Math.min(a.right, b.right) > Math.max(a.left, b.left) &&
          Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
        return texts
          .filter(
            ({ box }, at) =>
              box.left < frame.left ||
              box.right > frame.right ||
              texts.slice(at + 1).some((other) => covers(box, other.box)),
          )
          .map(({ text }) => text);
      }),
    );
    expect(clashes).toEqual([]);
    for (const [media, width] of [
      ['screen', 360],
      ['print', PAPER_PX],
    ] as const) {
      await page.emulateMedia({ media });
      await page.setViewportSize({ width, height: 800 });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }
    expect((await page.pdf({ preferCSSPageSize: true })).toString('latin1')).toMatch(
      /MediaBox \[0 0 59[45]\.\d+ 84[12]/,
    );
    expect(faults).toEqual([]);
  }

  it('loads nothing, logs nothing, overlaps no label, and fits a phone and A4', () => expectTidy(path));

  it('keeps the labels of crowded stations apart in a time-distance diagram', () =>
    expectTidy(runReport({ stages: networkStages() }, CROWDED).path));

  it('keeps names as text, in the page and in its downloads', async () => {
    const { page } = await open(path);
    expect(await page.locator('b, u, i:not(.legend i)').count()).toBe(0);
    expect(await page.title()).toBe(`</title>${ODD}`);
    expect(await page.locator('.note').textContent()).toBe(ODD);
    expect(await page.locator('#scenarios svg').first().textContent()).toContain(ODD);
    expect(await page.locator('#trains svg').first().textContent()).toContain('<b> in, platform <u>');
    expect(await page.locator('svg.plan').first().textContent()).toContain('switch <i>');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('itineraries.csv').first().click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/^'=1\+1 in,/m);
  });

  it('sorts and switches scenarios by keyboard', async () => {
    const { page, faults } = await open(path);
    const tabTo = async (selector: string) => {
      const hasFocus = () => page.evaluate((wanted) => document.activeElement!.matches(wanted), selector);
      for (let presses = 0; presses < 60 && !(await hasFocus()); presses++) await page.keyboard.press('Tab');
    };
    const names = () => page.locator('#scenarios td.name').allTextContents();
    await tabTo('#scenarios th:nth-child(3) button');
    await page.keyboard.press('Enter');
    expect(await names()).toEqual(['calm', ODD]);
    await page.keyboard.press('Space');
    expect(await names()).toEqual([ODD, 'calm']);

    await tabTo('#places select');
    await page.keyboard.press('ArrowDown');
    await page.emulateMedia({ media: 'print' });
    expect(await page.locator('.on-paper strong:visible').allTextContents()).toEqual(['calm', 'calm']);
    expect(faults).toEqual([]);
  });

  it.skipIf(!data)('draws Köln Hbf legibly, in well under 5 MB', async () => {
    const out = scratchFolder();
    knockon(['run', 'pipelines/koeln.yaml', '--set', `data=${data}`, '--cache', join(out, 'cache'), '--out', out]);
    const page = readReport(join(out, 'report.html'));
    expect(page.source.length).toBeLessThan(1e6);
    expect(page.text('#sources')).toContain('OpenStreetMap contributors');
    const platforms = page.all('svg.plan g[transform]').filter((label) => label.textContent!.includes('platform'));
    const heightOf = (label: Element) => Number(/ (.*)\)/.exec(label.getAttribute('transform')!)![1]);
    const upwards = platforms
      .sort((a, b) => heightOf(b) - heightOf(a))
      .map((label) => label.querySelector('text')!.textContent);
    expect(upwards.join(' ')).toBe('1 2 3 4 5 6 7 8 9 10 11');
    await expectTidy(page.path);
  });
});
