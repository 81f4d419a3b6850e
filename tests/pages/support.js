// Makes pages with mmulab, and opens them in Chromium. `make test-pages` sets MMULAB and NODE_PATH.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { chromium } = require('playwright-core');

const root = path.resolve(__dirname, '../..');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'mmulab-pages-'));
let browser, tab;
let pages = 0;

/** All tests share one, which saves most of their time. */
async function theTab() {
  const findIt = ['-c', 'command -v "${CHROMIUM:-chromium}"'];

  browser ??= await chromium.launch({
    executablePath: execFileSync('sh', findIt, { encoding: 'utf8' }).trim(),
    args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND'],
  });
  tab ??= await browser.newPage();
  for (const event of ['console', 'pageerror', 'request']) tab.removeAllListeners(event);
  await tab.setViewportSize({ width: 1366, height: 768 });
  return tab;
}

after(async () => {
  await browser?.close();
  fs.rmSync(scratch, { recursive: true });
});

function inProject(name) {
  return path.join(root, name);
}

/** Writes a file in the scratch folder, where the commands run, and returns its name. */
function file(name, text) {
  fs.mkdirSync(path.dirname(path.join(scratch, name)), { recursive: true });
  fs.writeFileSync(path.join(scratch, name), text);
  return name;
}

/** The first argument is split at spaces; the others are taken whole. */
function run(program, words, ...more) {
  execFileSync(program, [...words.split(' '), ...more], { cwd: scratch, stdio: 'pipe' });
}

function readLog() {
  const [names, ...rows] = fs
    .readFileSync(path.join(scratch, 'log.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));

  return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
}

/**
 * A test whose body is given a tab, and `open`, which runs mmulab and loads its page there. It
 * fails on any message in the console, and on any request for another file.
 */
function pageTest(name, body) {
  test(name, async () => {
    const page = await theTab();
    const complaints = [];

    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on(
      'request',
      (request) => request.isNavigationRequest() || complaints.push(request.url()),
    );
    await body(page, async (words, ...more) => {
      const [command, ...options] = words.split(' ');
      const html = `page${++pages}.html`;

      run(process.env.MMULAB, [command, '--html', html, ...options].join(' '), ...more);

      const url = pathToFileURL(path.join(scratch, html)).href;

      await page.goto(url);
      assert.deepEqual(complaints, []);
      return url;
    });
    assert.deepEqual(complaints, []);
  });
}

/** What the player shows now, read from the text that it has drawn. */
function shown(page) {
  return page.evaluate(() => {
    const texts = (parent) =>
      Object.fromEntries(
        [...(parent?.querySelectorAll('[data-shows]') ?? [])].map((text) => [
          text.dataset.shows,
          text.textContent,
        ]),
      );
    const panel = (name) => document.querySelector(`[data-panel="${name}"]`);
    const rows = (name) =>
      [...(panel(name)?.querySelectorAll('[data-row]') ?? [])].map((row) => ({
        ...texts(row),
        inUse: row.querySelector('.in-use') !== null,
        changed: row.querySelector('.changed') !== null,
      }));
    const { reference, op, outcome, cost } = texts(document.getElementById('diagram'));

    return {
      number: reference.replace('Reference ', ''),
      op,
      outcome,
      cost,
      sentence: document.getElementById('sentence').textContent,
      cycle: document.getElementById('cycle').textContent,
      eat: document.getElementById('eat').textContent,
      totals: document.getElementById('totals').textContent,
      virtual: texts(panel('Virtual address')),
      physical: texts(panel('Physical address')),
      tlb: rows('TLB'),
      tlbSays: panel('TLB')?.textContent,
      tables: rows('Page table'),
      frames: rows('Frames'),
      queue: [...document.querySelectorAll('[data-shows=queue]')].map((text) => text.textContent),
      hand: document.querySelector('[data-hand]')?.dataset.hand,
    };
  });
}

module.exports = { file, inProject, pageTest, readLog, run, shown };
