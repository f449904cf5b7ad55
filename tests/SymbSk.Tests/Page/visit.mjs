// Clicks through two generated pages in headless Chromium, and prints what it saw as JSON for the test to judge.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const folder = process.argv[2];
const executablePath = process.env.PATH.split(delimiter).map(entry => join(entry, 'chromium')).find(existsSync);
const browser = await chromium.launch({ executablePath });
const page = await (await browser.newContext({ offline: true })).newPage();
const seen = { states: [], faults: [] };
page.on('pageerror', fault => seen.faults.push(fault.message));
const chips = async id => (await page.locator(`#${id} button`).allTextContents()).join(' ');

await page.goto(pathToFileURL(join(folder, 'names.html')).href);
for (let input = 0; input < 3; input++) {
  await page.locator('#inputs button').nth(input).click();
  seen.states.push([await chips('inputs'), await chips('outputs')]);
}
seen.litArcs = await page.locator('path.active').count();

await page.goto(pathToFileURL(join(folder, 'game.html')).href);
const open = page.locator('#board button:enabled');
while (await open.count() > 0) await open.first().click();
seen.ending = await page.locator('#status').textContent();

await browser.close();
console.log(JSON.stringify(seen));
