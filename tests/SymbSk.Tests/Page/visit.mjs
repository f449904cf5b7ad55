// Clicks through generated pages in headless Chromium, and prints what it saw as JSON for the test to judge.
import { finish, page, seen, visit } from './browser.mjs';

const chips = async id => (await page.locator(`#${id} button`).allTextContents()).join(' ');
async function type(moves) {
  await page.fill('#typed', moves);
  await page.press('#typed', 'Enter');
}

await visit('names.html');
seen.states = [];
for (let input = 0; input < 3; input++) {
  await page.locator('#inputs button').nth(input).click();
  seen.states.push([await chips('inputs'), await chips('outputs')]);
}

await visit('gaps.html');
seen.gaps = await chips('outputs');
await type('b=1');
await type('a=0 z=1');
seen.problem = await page.textContent('#problem');
seen.afterTyping = await chips('outputs');
await page.locator('#outputs button').nth(1).click();
seen.litSink = await page.locator('article').first().locator('g.active').last().textContent();

await visit('layers.html');
await page.click('#random');
[seen.layerInputs, seen.layerReplies] = [await chips('inputs'), await chips('outputs')];
await page.click('#fold');
seen.foldedDiagrams = await page.locator('article svg').count();
await page.click('#unfold');
seen.unfoldedDiagrams = await page.locator('article svg').count();
await page.fill('#filter', '109');
seen.found = await chips('outputs');
await page.fill('#filter', '1091');
await page.click('#unfold');
seen.clickedName = await page.locator('g.shared').first().textContent();
await page.locator('g.shared').first().click();
seen.openedName = await page.locator('article:has(svg) b').nth(1).textContent();

await visit('game.html');
await page.click('#unfold');
const large = page.locator('article:has(g.folded)').first();
const card = page.locator('article').filter({ has: page.getByText(await large.locator('b').textContent(), { exact: true }) }).first();
seen.shapesBefore = await card.locator('g').count();
await card.locator('g.folded').first().click();
seen.shapesAfter = await card.locator('g').count();
const open = page.locator('#board button:enabled');
while (await open.count() > 0) await open.first().click();
seen.ending = await page.locator('#status').textContent();

await finish();
