// Plays on generated boards in headless Chromium, and prints what it saw as JSON for the test to judge.
import { readdirSync } from 'node:fs';
import { finish, page, seen, visit } from './browser.mjs';

const square = name => page.locator('#board').getByRole('button', { name, exact: true });
const texts = async selector => (await page.locator(selector).allTextContents()).join(' ');
async function hints() {
  await page.click('#hint');
  await page.locator('#hints').getByText('Green wins').waitFor();
  return texts('#moves .win');
}

async function playOut() {
  const open = page.locator('#moves button:enabled');
  while (await open.count() > 0) await open.last().click();
  return page.textContent('#status');
}

await visit('hex.html');
const opening = await texts('#board button');
seen.hexEnding = await playOut();
await page.click('#again');
await page.locator('#board button:enabled').first().click();
await page.click('#undo');
seen.isUndone = await texts('#board button') === opening;
await page.check('#both');
await page.click('#again');
for (const name of ['a1', 'd1']) await square(name).click();
seen.hexWinning = await hints();

await visit('pawns.html');
await page.check('#both');
for (const name of ['a4', 'b1']) await page.locator('#moves').getByText(name).click();
await page.locator('#board button').nth(6).click();
seen.pawnChoices = await texts('#moves button');
await page.locator('#moves button').last().click();
seen.pawnBoard = await texts('#board button');

await visit('large.html');
for (let move = 0; move < 3; move++) await page.locator('#moves button').first().click();
seen.largeStatus = await page.textContent('#status');
seen.largeEnding = await playOut();

// The page's own search, on made-up games: the verdicts at the start, and after the first legal move.
seen.verdicts = [];
for (const name of readdirSync(process.argv[2]).filter(file => /^made.*html$/.test(file)).sort()) {
  await visit(name);
  await page.check('#both');
  await page.click('#again');
  for (let ply = 0; ply < 2 && await page.locator('#moves button').count() > 0; ply++) {
    await hints();
    seen.verdicts.push(await page.locator('#moves button').evaluateAll(moves => moves.map(move => move.className).join(' ')));
    await page.locator('#moves button').first().click();
  }
}
await finish();
