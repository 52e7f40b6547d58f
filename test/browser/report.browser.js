// Drives the HTML report in headless Chromium: `npm run test:browser`. CHROMIUM names the browser,
// and SCREENSHOTS a folder for pictures of each report.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, test } from 'node:test';
import { chromium } from 'playwright-core';
import { remove, temporaryFolder } from '../support/workspace.js';
import { HOSTILE, SAMPLE_REPORTS } from './sample-reports.js';

const WIDE = { width: 1200, height: 900 };
const NARROW = { width: 360, height: 740 };

const scratch = temporaryFolder();
const urls = {};
let browser;

function findChromium() {
  const names = process.env.CHROMIUM
    ? [process.env.CHROMIUM]
    : ['chromium', 'chromium-browser', 'google-chrome'];
  const folders = process.env.PATH.split(path.delimiter);
  const found = names
    .flatMap((name) => folders.map((folder) => path.resolve(folder, name)))
    .find(fs.existsSync);
  assert.ok(found, 'found no Chromium; install it (apt install chromium) or set CHROMIUM');
  return found;
}

before(async () => {
  const executablePath = findChromium();
  for (const [name, make] of Object.entries(SAMPLE_REPORTS))
    urls[name] = await make(path.join(scratch, name));
  browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
});

after(async () => {
  await browser?.close();
  remove(scratch);
});

/** Every visit also checks that the page logged nothing, showed no dialog and fetched nothing. */
async function visit(url, options, use) {
  const page = await browser.newPage({ viewport: WIDE, ...options });
  const incidents = [];
  page.on('console', (message) => incidents.push(message.text()));
  page.on('pageerror', (error) => incidents.push(error.message));
  page.on('dialog', (dialog) => incidents.push(dialog.message()) && dialog.dismiss());
  page.on('request', (request) => url.startsWith(request.url()) || incidents.push(request.url()));
  try {
    await page.goto(url);
    await use(page);
    assert.deepEqual(incidents, []);
  } finally {
    await page.close();
  }
}

const textsOf = (page, selector) => page.locator(selector).allTextContents();
const shownCount = (page) => page.locator('.finding:not([hidden])').count();

test('a race shows its fix, its picture, both lines of source, and its command', () =>
  visit(urls.race, {}, async (page) => {
    assert.match(await page.innerText('.diagnosis'), /Lost update[^]*volatile will not do/);
    assert.deepEqual(await textsOf(page, '.lanes .thread').then((all) => all.sort()), [
      'till-1',
      'till-2',
    ]);
    assert.match(await page.innerText('.lanes'), /no happens-before edge/);
    const [left, right] = await page.locator('.panel').all();
    assert.equal((await left.boundingBox()).y, (await right.boundingBox()).y);
    for (const panel of [left, right]) {
      assert.match(await panel.locator('mark').innerText(), /totalCents \+= cents;/);
      assert.match(await panel.innerText(), /started by "main"[^]*Checkout\.main/);
      assert.ok((await panel.locator('.hljs-keyword').count()) > 0);
    }
    await page.click('.body .copy');
    assert.equal(
      await page.evaluate('getSelection().toString()'),
      'racecheck run --seed 0 -cp target/classes shop.Checkout',
    );
  }));

test('JDK frames and findings fold, by mouse and by keyboard', () =>
  visit(urls.race, {}, async (page) => {
    const frame = page.locator('.jdk li').first();
    assert.equal(await frame.isVisible(), false);
    await page.locator('.jdk summary').first().click();
    assert.match(await frame.innerText(), /^java\.lang\.Thread\.run/);
    await page.focus('header .copy');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    assert.equal(await page.isVisible('.lanes'), false);
  }));

test('a racing line is shown whole in a narrow window', () =>
  visit(urls.race, { viewport: { ...NARROW, width: 240 } }, async (page) => {
    const isClipped = (listing) => listing.scrollWidth > listing.clientWidth;
    assert.equal(await page.locator('.code pre').first().evaluate(isClipped), false);
  }));

test('the report can be read without its script', () =>
  visit(urls.race, { javaScriptEnabled: false }, async (page) => {
    assert.equal(await page.isVisible('.diagnosis'), true);
    assert.equal(await page.isVisible('header .copy'), false);
  }));

test('a deadlock has its waits-for graph', () =>
  visit(urls.deadlock, {}, async (page) => {
    assert.deepEqual((await textsOf(page, '.graph .thread text')).sort(), [
      'main',
      'transfer-back',
      'transfer-out',
    ]);
    assert.equal(await page.locator('.graph path.wait').count(), 3);
    assert.equal(await page.locator('.graph path.hold').count(), 3);
    assert.match(await page.innerText('.diagnosis'), /Lock cycle/);
  }));

test('a jar without sources shows its name and its bytecode, and hostile names stay text', () =>
  visit(urls.library, {}, async (page) => {
    assert.match(await page.innerText('.library-findings > h2'), /^In lib\.jar: 2 data races/);
    await page.click('#expand');
    const panel = page.locator('.panel').first();
    assert.match(await panel.locator('dl').innerText(), /lib\.jar/);
    assert.match(
      await panel.locator('mark').first().innerText(),
      /putstatic lib\.Settings\.current/,
    );
    assert.ok((await textsOf(page, '.lanes .thread')).includes(`${HOSTILE}\\u001b[2J`));
    assert.ok((await textsOf(page, 'mark')).some((line) => line.endsWith(`// ${HOSTILE}`)));
    assert.ok(
      (await textsOf(page, '.hljs-comment')).some((line) => line.trim() === 'of two lines. */'),
    );
    assert.equal(await page.locator('img').count(), 0);
  }));

test('a leaked field lies under its reference, and search finds it there', () =>
  visit(urls.library, {}, async (page) => {
    await page.fill('[name=search]', 'values.port');
    await page.click('#expand');
    assert.equal(await page.innerText('#shown'), '1 of 2 shown');
    assert.match(await page.innerText('.finding .finding h2'), /lib\.Settings\$Values\.port/);
  }));

test('search and the filters narrow 500 findings, alone and together', () =>
  visit(urls.many, {}, async (page) => {
    assert.equal(await page.innerText('h1'), 'Found 300 new data races');
    assert.equal(await shownCount(page), 500);
    assert.match(await page.innerText('main'), /billing\.Invoice\.total[^]*race:legacy/);
    for (const [status, count] of Object.entries({ new: 300, suppressed: 100, known: 200 })) {
      await page.selectOption('[name=status]', status);
      assert.equal(await shownCount(page), count);
    }
    await page.selectOption('[name=kind]', 'data-race');
    await page.selectOption('[name=package]', 'billing');
    assert.equal(await shownCount(page), 100);
    await page.focus('#expand');
    await page.keyboard.type('/COUNT4 lost');
    await page.keyboard.press('Enter');
    assert.equal(await page.innerText('#shown'), '11 of 500 shown');
    await page.click('#expand');
    assert.equal(await page.locator('.finding > details[open]').count(), 11);
    await page.click('#collapse');
    assert.equal(await page.locator('.finding > details[open]').count(), 0);
  }));

test('a link opens its finding, also one that a filter has hidden', async () => {
  let link;
  const assertRevealed = async (page) => {
    const finding = page.locator('.finding:target');
    await finding.locator('.lanes').waitFor();
    const { y } = await finding.boundingBox();
    assert.ok(y >= 0 && y < WIDE.height, `it is at ${y}`);
  };
  await visit(urls.many, {}, async (page) => {
    await page.locator('.link').nth(250).click();
    await assertRevealed(page);
    link = page.url();
  });
  await visit(link, {}, assertRevealed);
  await visit(urls.many, {}, async (page) => {
    await page.fill('[name=search]', 'no such thing');
    assert.equal(await shownCount(page), 0);
    await page.goto(link);
    await assertRevealed(page);
  });
});

for (const name of Object.keys(SAMPLE_REPORTS)) {
  test(`the report "${name}" follows the colour scheme, and fits a wide and a narrow window`, async () => {
    for (const [colorScheme, viewport] of Object.entries({ light: WIDE, dark: NARROW })) {
      await visit(urls[name], { colorScheme, viewport }, async (page) => {
        const background = await page.evaluate('getComputedStyle(document.body).backgroundColor');
        assert.equal(Number(/\d+/.exec(background)) < 128, colorScheme === 'dark');
        assert.ok((await page.evaluate('document.documentElement.scrollWidth')) <= viewport.width);
        if (!process.env.SCREENSHOTS) return;
        const file = path.join(process.env.SCREENSHOTS, `${name}-${colorScheme}.png`);
        await page.screenshot({ path: file, fullPage: name !== 'many' });
      });
    }
  });
}
