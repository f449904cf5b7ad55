// Types, clicks, scrolls and tabs through pages as a person would, and prints what it saw as JSON for the test to judge.
import { finish, page, seen, visit } from './browser.mjs';

const inputs = async () => (await page.locator('#inputs button').allTextContents()).sort().join(' ');
const chip = name => page.locator('#inputs button', { hasText: `${name}=` });
const board = async () => (await page.locator('#board button').allTextContents()).join(' ');
const pieces = () => page.locator('#board .first, #board .second').count();
const focused = read => page.evaluateHandle(() => document.activeElement).then(element => element.evaluate(read));
const settle = () => page.evaluate(() => new Promise(resolve => setTimeout(resolve, 20)));
const isInSight = name => page.locator('article').filter({ has: page.locator(`b:text-is("${name}")`) })
  .evaluate(card => card.getBoundingClientRect().top > -1 && card.getBoundingClientRect().top < innerHeight - 30);

await page.setViewportSize({ width: 1100, height: 600 });
await visit('small.html');
await page.fill('#typed', 'a=1');
await page.press('#typed', 'Enter');
await page.click('#zeros');
await page.press('#typed', 'Enter');
seen.enterAgain = await inputs();
await page.click('#zeros');
await page.locator('#typed').fill('');
await page.locator('#typed').pressSequentially('b=1');
await chip('d').click({ delay: 50 });
await settle();
seen.typedAndClicked = await inputs();
await page.fill('#typed', 'a=1,b=1, d = 0');
await page.press('#typed', 'Enter');
seen.withCommas = await inputs();
await page.fill('#filter', 'e');
seen.inputsWhileSearching = await inputs();
await page.fill('#filter', '');
await chip('b').press('Enter');
seen.chipFocus = await focused(element => element.textContent);
await page.locator('article > button').first().press('Enter');
seen.headingFocus = await focused(element => element.getAttribute('aria-expanded'));
await page.keyboard.press('Enter');
const before = await inputs();
await page.keyboard.press('Tab');
await page.keyboard.press('Enter');
seen.nodeByKeyboard = await inputs() !== before && await focused(element => element.tagName) === 'g';

await visit('layers.html');
await page.click('#unfold');
await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
const reply = page.locator('#outputs button').nth(150);
const replyName = (await reply.textContent()).split('=')[0];
await reply.click();
seen.replyInSight = await isInSight(replyName);
await page.fill('#filter', '1091');
await page.click('#unfold');
const reference = page.locator('g.shared').last();
const sharedName = await reference.textContent();
await reference.click();
seen.sharedInSight = await isInSight(sharedName);

await page.setViewportSize({ width: 260, height: 600 });
await visit('connect.html');
const frame = page.locator('article:has(g.folded) > div').first();
await frame.locator('g.folded').first().dispatchEvent('click');
await frame.evaluate(element => element.scrollTo(element.scrollWidth, 0));
const scrolled = await frame.evaluate(element => element.scrollLeft);
await frame.locator('g.folded').first().dispatchEvent('click');
seen.scrollKept = scrolled > 0 && await frame.evaluate(element => element.scrollLeft) === scrolled;

await page.setViewportSize({ width: 1100, height: 600 });
await visit('connect.html');
seen.unnamed = await page.locator('button, input, [role=button]').evaluateAll(controls =>
  controls.filter(control => !control.getAttribute('aria-label') && !control.textContent && !control.labels?.length).length);
for (let move = 0; move < 3; move++) await page.locator('#board button:enabled').first().press('Enter');
seen.squareFocus = await focused(element => element.closest('#board')?.id);
await page.click('#again');
const opening = await pieces();
await page.locator('#board button:enabled').last().dblclick();
seen.piecesOfDoubleClick = await pieces() - opening;
await page.check('#both');
for (const column of ['1', '1', '4', '4']) await page.locator('#moves button', { hasText: column }).click();
const position = await board();
await page.uncheck('#both');
seen.positionKept = await board() === position;

await visit('marbles.html');
seen.marblesInSight = await page.locator('#board button').evaluateAll(marbles =>
  marbles.filter(marble => marble.getBoundingClientRect().right <= marble.closest('#board').getBoundingClientRect().right).length);

await visit('limited.html');
seen.limit = await page.textContent('#limit');
await page.locator('#moves button').first().click();
seen.limitedEnding = await page.textContent('#status');
await finish();
