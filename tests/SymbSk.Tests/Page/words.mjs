// Types numbers into the page of a strategy over words, and prints what it saw as JSON for the test to judge.
import { finish, page, seen, visit } from './browser.mjs';

await visit('words.html');
await page.getByLabel('a =').fill('200');
await page.getByLabel('b =').fill('0x05');
seen.reply = await page.locator('#output-words p').last().textContent();
await page.locator('#inputs button', { hasText: 'a[0]=' }).click();
seen.afterFlip = await page.getByLabel('a =').inputValue();
await page.getByLabel('b =').fill('256');
seen.problem = await page.textContent('#problem');
await finish();
