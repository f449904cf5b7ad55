// Steps through the pages of logs, and notes what each moment shows.
import { readdirSync } from 'node:fs';
import { finish, page, seen, visit } from './browser.mjs';

const texts = selector => page.locator(selector).allTextContents();

for (const name of readdirSync(process.argv[2]).filter(file => file.endsWith('.html'))) {
  await visit(name);
  const moments = [];
  for (let left = +await page.locator('#place').getAttribute('max'); left >= 0; left--) {
    const [[rule], clauses, cards] = [await texts('#rule'), await texts('#clauses button:not(.gone) span'), await texts('#cards b')];
    moments.push({ rule, clauses, cards, diagrams: await page.locator('#cards svg').count() });
    await (left % 2 ? page.click('#next') : page.keyboard.press('ArrowRight'));
  }
  const before = await texts('#cards p');
  await page.locator('#inputs button').first().click();
  seen[name] = { moments, before, after: await texts('#cards p') };
}
await finish();
