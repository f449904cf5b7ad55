// Headless Chromium, offline, on the pages in the folder that the command line names.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const executablePath = process.env.PATH.split(delimiter).map(entry => join(entry, 'chromium')).find(existsSync);
const browser = await chromium.launch({ executablePath });
export const page = await (await browser.newContext({ offline: true })).newPage();
export const seen = { faults: [] };
page.on('pageerror', fault => seen.faults.push(fault.message));

export const visit = name => page.goto(pathToFileURL(join(process.argv[2], name)).href);

export async function finish() {
  await browser.close();
  console.log(JSON.stringify(seen));
}
