// The pages of --html, in Chromium.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { file, inProject, pageTest, readLog, run, shown } = require('./support.js');

const BELADY = '1 2 3 4 1 2 5 1 2 3 4 5';
const MODEL = 'run --engine model';
const scenario = (name) => inProject(`testbench/scenarios/${name}.scn`);

// ---- The player against the log ----

const FAULTS = {
  none: 'no fault',
  minor: 'minor fault',
  major: 'major fault',
  invalid: 'invalid access',
  page: 'page fault',
  access: 'access fault',
};

function same(text, logged, what) {
  assert.equal(text && BigInt(text), logged ? BigInt(logged) : undefined, what);
}

function assertAgrees(now, row, { guest = false, several = false, entries = true }) {
  const what = `reference ${row.n}`;
  const translated = row.tlb !== 'bare';
  const [, cycles, victim] = now.cost.match(/^([\d,]+) cycles?(?:, victim (.*))?$/);
  const outcome = [...(translated ? [`TLB ${row.tlb}`] : []), FAULTS[row.fault_kind]];

  assert.equal(now.number, row.n);
  assert.equal(
    now.op,
    row.op + (guest ? ` in ${row.process} mode` : several ? ` by ${row.process}` : ''),
    what,
  );
  assert.equal(now.outcome, outcome.join(', '), what);
  same(now.virtual.address, row.va, what);
  same(now.physical.address || undefined, row.pa, what);
  same(cycles.replaceAll(',', ''), row.cycles, what);
  same(victim, row.victim, what);
  if (translated) same(now.virtual['page number'].replace('page ', ''), row.page, what);
  if (!row.frame) return;

  // The log counts a guest's frames from the start of its RAM.
  const frame = BigInt(row.frame) + (guest ? 0x80000n : 0n);
  const used = now.frames.filter((each) => each.inUse);

  assert.deepEqual(
    used.map((each) => BigInt(each.frame)),
    [frame],
    what,
  );
  if (!translated) return;
  same(now.physical.frame, frame.toString(), what);
  same(used[0].page, row.page, what);
  assert.equal(used[0].A, '1', what);
  if (row.op === 'write') assert.equal(used[0].D, '1', what);
  if (!guest) assert.match(now.sentence, new RegExp(` the byte ${row.value} at `), what);
  if (entries)
    assert.ok(
      now.tlb.some(
        (entry) =>
          entry.size || (entry.frame === now.physical.frame && entry.page === used[0].page),
      ),
      what,
    );
}

/** Goes to the end of each reference in turn, by key and by button, and then back a few. */
async function assertPlaysTheLog(page, options = {}) {
  const log = readLog();

  assert.ok(log.length > 10);
  for (const [at, row] of log.entries()) {
    await (at % 8 ? page.keyboard.press('Shift+ArrowRight') : page.click('#next-reference'));
    assertAgrees(await shown(page), row, options);
  }
  assert.equal(await page.getAttribute('#next-reference', 'aria-disabled'), 'true');
  await page.keyboard.press('Shift+ArrowLeft');
  assertAgrees(await shown(page), log.at(-2), options);
  await page.click('#back-reference');
  assertAgrees(await shown(page), log.at(-3), options);
}

pageTest('a plain trace on the Verilog agrees with its log', async (page, open) => {
  await open(
    'run --mode sv39 --frames 8 --tlb 4 --limit 90 --log log.csv',
    inProject('testbench/sample.trace'),
  );
  await assertPlaysTheLog(page);
});

pageTest('a forking scenario agrees with its log', async (page, open) => {
  const url = await open(`${MODEL} --frames 6 --log log.csv`, scenario('copy-on-write'));

  await assertPlaysTheLog(page, { several: true });

  // The parent makes 18 references, and then forks.
  await page.goto(`${url}#ref=18&step=end`);
  await page.waitForFunction(() => document.getElementById('go-to').value === '18');
  await page.keyboard.press('ArrowRight');
  assert.equal((await shown(page)).number, 'After reference 18');
});

pageTest('a user’s TLB agrees with its log, and shows its own choices', async (page, open) => {
  const solution = fs.readFileSync(inProject('labs/solutions/tlb/tlb.v'), 'utf8');
  // It always gives up entry 3, which ours never would.
  const odd = solution.replace(
    '.victim_o(victim)\n  );',
    '.victim_o()\n  );\n  assign victim = 3;',
  );

  assert.notEqual(odd, solution);
  file('odd/tlb.v', odd);
  await open(
    'run --rtl odd --mode sv39 --tlb 4 --frames 4 --log log.csv --refs',
    '1 1 2 1w 3 3 4 5w 5 1 2 2',
  );
  await assertPlaysTheLog(page);
  assert.deepEqual(
    (await shown(page)).tlb.map((entry) => entry.page),
    ['–', '–', '–', '1'],
  );

  file('renamed/tlb.v', solution.replaceAll('vpn_q', 'tags'));
  await open('run --rtl renamed --mode sv39 --tlb 4 --frames 4 --log log.csv --refs', BELADY);
  await assertPlaysTheLog(page, { entries: false });
  assert.deepEqual((await shown(page)).tlb, []);
  assert.match((await shown(page)).tlbSays, /entries cannot be shown/);
});

pageTest('a boot agrees with its log', async (page, open) => {
  run(
    'riscv64-linux-gnu-gcc',
    '-nostdlib -static -no-pie -Wl,-N,-Ttext=0x80000000,--build-id=none -o kernel',
    inProject('tests/pages/kernel.S'),
  );
  await open('boot --engine model --mode sv39 --log log.csv kernel');
  await assertPlaysTheLog(page, { guest: true });
  await page.keyboard.press('Shift+F');
  assert.equal((await shown(page)).virtual.address, '0x2010');
  assert.match((await shown(page)).sentence, /^Page fault: the PTE is not valid/);
  assert.match((await shown(page)).totals, / 1 fault$/);
  await page.keyboard.press('End');
  assert.match((await shown(page)).totals, / 1 fault$/);
});

pageTest('a user’s pager agrees with its log, and shows its calls', async (page, open) => {
  await open(
    `${MODEL} --frames 3 --log log.csv --pager`,
    inProject('examples/pagers/fifo.c'),
    '--refs',
    '1w 2 3 4 1 2w 5 1 2 3 4 5',
  );
  await assertPlaysTheLog(page);
  await page.keyboard.press('Home');
  await page.keyboard.press('f');

  const sentences = [];

  for (let step = 0; step < 12; step++) {
    await page.keyboard.press('ArrowRight');
    sentences.push((await shown(page)).sentence);
  }
  assert.match(sentences.join('\n'), /^The pager calls \w+\(.*\) at fifo\.c:\d+\.$/m);
});

// ---- Its controls ----

pageTest('keys and buttons step through a walk, and to misses and faults', async (page, open) => {
  const after = async (action) => {
    await (action.startsWith('#') ? page.click(action) : page.keyboard.press(action));

    const { number, cycle, sentence } = await shown(page);

    return `${number} ${cycle} ${sentence}`;
  };

  await open(`${MODEL} --mode sv32 --tlb 1 --frames 2 --refs`, '1 1 2 1 3');
  assert.match(await after('ArrowRight'), /^1 0 TLB miss/);
  assert.match(await after('#next-step'), /^1 1 Level 1: index 0/);
  assert.match(await after('ArrowRight'), /^1 6 Page fault/);
  assert.match(await after('ArrowLeft'), /^1 1 Level 1/);
  assert.match(await after('#back-step'), /^1 0 TLB miss/);
  assert.match(await after('m'), /^3 \S+ TLB miss/);
  assert.match(await after('#next-miss'), /^4 \S+ TLB miss/);
  assert.match(await after('#next-fault'), /^5 \S+ Page fault/);
  assert.match(await after('Shift+F'), /^3 \S+ Page fault/);
  assert.match(await after('#back-fault'), /^1 6 Page fault/);
  assert.match(await after('End'), /^5 \S+ Read the byte/);
  assert.match(await after('Shift+M'), /^5 \S+ TLB miss/);
  assert.match(await after('#back-miss'), /^4 \S+ TLB miss/);
  assert.match(await after('Home'), /^1 0 Read 0x1000/);
});

pageTest('it plays to the end, scrubs, and follows the URL', async (page, open) => {
  const url = await open(`${MODEL} --mode flat --refs`, '1 1 1');

  await page.selectOption('#speed', 'very fast');
  await page.click('#play');
  await page.waitForURL(/#ref=3&step=3$/);
  assert.equal(await page.textContent('#play'), 'Play');
  await page.locator('#scrub').fill('0');
  assert.equal((await shown(page)).number, '1');
  await page.fill('#go-to', '3');
  await page.keyboard.press('Enter');
  assert.equal((await shown(page)).number, '3');

  for (const [address, sentence] of [
    ['ref=2', /^Read 0x1000/],
    ['ref=2&step=2', /^TLB hit/],
    ['ref=2&step=end', /^Read the byte/],
  ]) {
    await page.goto('about:blank');
    await page.goto(`${url}#${address}`);
    assert.equal((await shown(page)).number, '2');
    assert.match((await shown(page)).sentence, sentence);
  }
});

pageTest('it shows the policy’s state, and marks what changed', async (page, open) => {
  await open(`${MODEL} --policy lru --frames 3 --refs`, '1 2 3 1');
  await page.keyboard.press('End');
  assert.deepEqual((await shown(page)).queue, ['2', '3', '1']);

  await open(`${MODEL} --policy clock --frames 3 --refs`, '1 2 3 4');
  await page.keyboard.press('End');
  assert.equal((await shown(page)).eat, '10 ms');
  await page.keyboard.press('Shift+F');
  while (!(await shown(page)).sentence.includes('looks at'))
    await page.keyboard.press('ArrowRight');

  const { hand, frames } = await shown(page);

  assert.equal(hand, '1');
  assert.deepEqual(
    frames.map((frame) => [frame.A, frame.changed]),
    [
      ['0', true],
      ['1', false],
      ['1', false],
    ],
  );
});

pageTest('a step is saved as a picture that stands alone', async (page, open) => {
  await open(`${MODEL} --refs 1`);

  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
  const picture = fs.readFileSync(await download.path(), 'utf8');

  assert.match(picture, /^<svg xmlns=.*<style>.*>Read 0x1000 = page 1.*>Virtual address</s);
});

pageTest('every step of every kind of machine is drawn whole', async (page, open) => {
  const refs = ['--frames', '3', '--refs', '1w 2 1 3 4w 2 5'];
  const wide = file('wide.trace', 'W 0xffffffffffe01008\nR 0x7ffd3a2c1008\nR 0x1000\nR 0x2000\n');

  for (const [options, ...more] of [
    ['--mode sv57 --l2-tlb 8 --tlb 2 --walk-cache 2 --policy aging:tick=2', ...refs],
    ['--mode x86-32 --tlb 8 --tlb-ways 2 --cache 4K:1:64 --policy opt', ...refs],
    ['--mode flat --tlb 0 --ad software --free-pool 1 --reclaim', ...refs],
    ['--mode sv39 --walker software --page-size 2M --policy esc', ...refs],
    ['--mode registers --policy wsclock', ...refs],
    ['--mode sv48 --frames 2', wide],
    ['--mode sv39 --frames 1024 --wave-refs 510:515', scenario('huge-pages')],
    ['--mode base-limit --memory 2160K --compact', scenario('fragmentation')],
    ['--frames 8', scenario('protection')],
  ]) {
    await open(`${MODEL} ${options}`, ...more);

    const flaws = await page.evaluate(() => {
      const [player, diagram, next] = ['player', 'diagram', 'next-step'].map((id) =>
        document.getElementById(id),
      );
      const found = player.getBoundingClientRect().bottom > innerHeight + 1 ? ['too tall'] : [];

      for (; next.ariaDisabled === 'false'; next.click()) {
        const { x, y, width, height } = diagram.getBBox();

        if (
          /undefined|NaN|null/.test(player.innerHTML) ||
          x < -2 ||
          y < -4 ||
          x + width > 1342 ||
          y + height > 562
        ) {
          found.push(document.getElementById('sentence').textContent);
        }
      }
      return found;
    });

    assert.deepEqual(flaws, [], options);
  }
});

// ---- The rest of the pages ----

pageTest('a run’s page shows its figures and plots', async (page, open) => {
  await open(`${MODEL} --policy fifo --frames 3 --refs`, BELADY);
  assert.equal(await page.locator('.tiles b').nth(2).innerText(), '9');
  assert.equal(
    await page
      .locator('figure > svg')
      .evaluateAll((plots) => plots.filter((svg) => svg.getBBox().height > 300).length),
    2,
  );
});

pageTest('a click on a heading sorts the runs', async (page, open) => {
  await open('sweep --policy fifo --frames 1..5 --refs', BELADY);
  for (const order of ['5,9,10,12,12', '12,12,10,9,5']) {
    await page.locator('#runs button').nth(1).click();
    assert.equal(String(await page.locator('#runs td:nth-child(2)').allInnerTexts()), order);
  }
});

pageTest('a narrow window needs no sideways scrolling', async (page, open) => {
  await page.setViewportSize({ width: 500, height: 900 });
  for (const command of [MODEL, 'sweep --policy fifo,lru --frames 1..5']) {
    await open(`${command} --refs`, BELADY);
    assert.ok(
      await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
      command,
    );
  }
});

pageTest('names that look like markup stay text', async (page, open) => {
  const name = '<b id=made><img src=x><!--<script>"&amp;';

  for (const command of ['sweep', MODEL]) {
    await open(command, file(name, 'R 0x1000\n'));
    assert.equal(await page.innerText('h1'), name);
    assert.equal(await page.locator('#made, img').count(), 0);
  }
  await open(`${MODEL} --copies 2`, name);
  assert.ok((await shown(page)).sentence.includes(`by ${name}`));
  assert.equal(await page.locator('#made, img').count(), 0);
});
