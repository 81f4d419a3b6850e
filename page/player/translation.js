// The TLBs and the page tables.
import { shortPage } from './layout.js';
import {
  add,
  edge,
  grid,
  inside,
  label,
  middleOf,
  panel,
  rectangle,
  remark,
  wire,
} from './shapes.js';

/**
 * @import { View } from './layout.js'
 * @import { Pte, Table, TlbEntry, TlbShape } from './recording.js'
 * @import { Box, Column } from './shapes.js'
 */

/**
 * The permissions, apart from the bits that have columns of their own.
 * @param {string} flags
 */
function permissionsIn(flags = '') {
  return flags.replace(/[ ADS]/g, '');
}

/**
 * @param {string | undefined} flags
 * @param {string} letter
 */
function bitIn(flags, letter) {
  return flags === undefined ? '' : flags.includes(letter) ? '1' : '0';
}

/**
 * @param {TlbEntry} entry
 * @param {Column[]} columns
 */
function tlbCells(entry, columns) {
  /** @type {Record<string, string | undefined>} */
  const cells = {
    entry: entry.key,
    ASID: entry.asid,
    page: shortPage(entry.page ?? '–'),
    frame: entry.frame,
    size: entry.size,
    flags: permissionsIn(entry.flags),
    D: bitIn(entry.flags, 'D'),
  };

  return columns.map(({ name }) => cells[name] ?? '');
}

/**
 * @param {TlbShape} shape
 * @param {TlbEntry[]} shown
 */
function describeTlb({ size, ways }, shown) {
  const part =
    shown.length && shown.length < size
      ? `${shown[0].key}–${shown[shown.length - 1].key} of ${size}`
      : `${size} entries`;

  return size === 1 ? '1 entry' : ways < size ? `${part}, ${ways}-way` : part;
}

/**
 * @param {View} view
 * @param {0 | 1} level
 * @param {Box} box
 * @returns {Box | undefined} the entry that answered or was filled
 */
function drawTlb({ svg, machine, layout, step, before }, level, box) {
  const { marks, kind } = step;
  const shape = machine.tlbs[level];
  const [{ rows }, { rows: earlier }] = level ? [step.l2Tlb, before.l2Tlb] : [step.tlb, before.tlb];
  const asked = marks.lookedUp && step.reference.page !== undefined && !(level && marks.hits[0]);
  const used = marks.hits[level] || kind === 'fill' ? String(marks.entries[level]) : '';
  const refuses = marks.hits[level] && marks.trapped && !marks.walked;
  /** @type {[string, string]} */
  const hit = refuses ? ['hit, trap', 'bad'] : ['hit', 'good'];
  const group = panel(svg, box, {
    name: level ? 'L2 TLB' : 'TLB',
    detail: describeTlb(shape, rows),
    busy: (kind === 'lookup' && asked) || kind === 'fill',
    verdict: !asked ? undefined : marks.hits[level] ? hit : ['miss', 'bad'],
  });

  if (shape.hidden) {
    remark(group, box, [
      'Its entries cannot be shown:',
      'the module has no valid_q,',
      'vpn_q and ppn_q to read.',
      'Hits and misses are its own.',
    ]);
    return undefined;
  }
  return grid(
    group,
    inside(box),
    layout.columns.tlb,
    rows.map((entry) => {
      const was = earlier.find((each) => each.key === entry.key);

      return {
        key: entry.key,
        cells: tlbCells(entry, layout.columns.tlb),
        were: was && tlbCells(was, layout.columns.tlb),
        style: entry.key !== used ? '' : refuses ? 'refused' : 'in-use',
        faint: !entry.page,
        rule: shape.ways < shape.size && Number(entry.key) % shape.ways === 0 ? 'between-sets' : '',
      };
    }),
  ).get(used);
}

/**
 * @param {View} view
 * @returns {Box | undefined} the entry that hit
 */
export function drawTlbs(view) {
  const { svg, machine, layout, step } = view;
  const [first, second] = machine.tlbs;
  const half = { ...layout.tlb, height: layout.tlb.height / 2 - 5 };

  if (!first.size && !second.size) {
    const why =
      machine.mode === 'registers'
        ? ['The registers answer', 'at once.']
        : ['Every reference walks', 'the page table.'];

    rectangle(svg, layout.tlb, 'ghost', 10);
    remark(svg, layout.tlb, ['There is no TLB.', ...why]);
    return undefined;
  }

  const both = first.size && second.size;
  const upper = first.size ? drawTlb(view, 0, both ? half : layout.tlb) : undefined;
  const lower = second.size
    ? drawTlb(view, 1, both ? { ...half, y: half.y + half.height + 10 } : layout.tlb)
    : undefined;

  return step.marks.hits[1] ? lower : step.marks.hits[0] ? upper : undefined;
}

/**
 * @param {Pte} pte
 * @param {Column[]} columns
 */
function pteCells(pte, columns) {
  const absent = pte.block ? `swap ${pte.block}` : '–';
  /** @type {Record<string, string>} */
  const cells = {
    index: pte.key,
    V: pte.table || pte.frame ? '1' : '0',
    frame: pte.frame ?? (pte.table ? 'table' : absent),
    flags: permissionsIn(pte.flags),
    A: bitIn(pte.flags, 'A'),
    D: bitIn(pte.flags, 'D'),
    'points to': pte.table ?? (pte.frame ? `${pte.size} page` : absent),
    next: pte.table ? '●' : (pte.size ?? '–'),
  };

  return columns.map(({ name }) => cells[name]);
}

/**
 * @param {Table} table
 * @param {boolean} ofLeaves
 * @param {number} width
 * @returns {Column[]}
 */
function pteColumns(table, ofLeaves, width) {
  const index = {
    name: 'index',
    letters: Math.max(ofLeaves ? 3.6 : 3, ...table.rows.map((pte) => pte.key.length)),
  };

  if (!ofLeaves)
    return [
      index,
      width < 105
        ? { name: 'next', letters: 2 }
        : { name: 'points to', letters: table.base.length + 1 },
    ];
  return [
    index,
    { name: 'V', letters: 1 },
    { name: 'frame', letters: Math.max(6, ...table.rows.map((pte) => pte.frame?.length ?? 0)) },
    { name: 'flags', letters: 4 },
    { name: 'A', letters: 1 },
    { name: 'D', letters: 1 },
  ];
}

/**
 * @param {View} view
 * @param {Element} parent
 * @param {number} depth
 * @param {Box} box
 * @param {boolean} ofLeaves
 * @returns {Map<string, Box>} where each entry is
 */
function drawTable({ machine, step, before }, parent, depth, box, ofLeaves) {
  const { marks } = step;
  const table = step.path.rows[depth];
  const was = before.path.rows.find((each) => each.base === table.base);
  const isNew = !was && before.reference === step.reference && before.context === step.context;
  const columns = pteColumns(table, ofLeaves, box.width);
  const read = (marks.walked >> depth) & 1 || (machine.mode === 'registers' && marks.lookedUp);
  const refuses =
    marks.trapped &&
    (step.kind === 'trap' || !table.rows.find((pte) => pte.key === table.index)?.frame);
  const isLast = depth === step.path.rows.length - 1;
  const style = !read ? '' : isLast && refuses ? 'refused' : 'in-use';
  const places = grid(
    parent,
    { ...box, y: box.y + 20, height: box.height - 32 },
    columns,
    table.rows.map((pte, at) => {
      const skips = at > 0 && Number(pte.key) > Number(table.rows[at - 1].key) + 1;
      const old =
        was?.rows.find((each) => each.key === pte.key) ??
        (isNew || (was && !was.more) ? { key: pte.key, value: '' } : undefined);

      return {
        key: pte.key,
        cells: pteCells(pte, columns),
        were: old && pteCells(old, columns),
        style: pte.key === table.index ? style : '',
        faint: !pte.table && !pte.frame,
        rule: skips ? 'skips' : '',
      };
    }),
    Math.max(table.rows.length, 7),
  );
  const rest = table.more
    ? 'and more'
    : table.length > table.rows.length
      ? 'the rest are empty'
      : '';
  const lowest = [...places.values()].pop();

  if (rest && lowest)
    label(parent, [middleOf(box)[0], lowest.y + lowest.height + 10], rest, {
      room: box.width + 10,
      size: 13,
      style: 'faint',
      anchor: 'middle',
    });
  // The other branches of the tree
  for (const pte of table.rows.filter(
    (each) => each.table && each.key !== table.index && !ofLeaves,
  )) {
    const [x, y] = edge(places.get(pte.key) ?? box, 'right');

    add(parent, 'circle', { cx: x, cy: y, r: 3.5, class: 'tip' });
  }
  return places;
}

/**
 * One column for each level. The one with the leaves is wider.
 * @param {Box} room
 * @param {number} count
 * @param {number} wide
 */
function levelBoxes(room, count, wide) {
  const gap = count > 3 ? 20 : 30;
  const wideWidth = count === 1 ? 380 : count === 2 ? 320 : count === 3 ? 240 : 220;
  const narrow = count > 1 ? (room.width - wideWidth - gap * (count - 1)) / (count - 1) : 0;
  const start = count === 1 ? room.x + (room.width - wideWidth) / 2 : room.x;

  return Array.from({ length: count }, (_, at) => ({
    ...room,
    x: start + at * (narrow + gap) + (at > wide ? wideWidth - narrow : 0),
    width: at === wide ? wideWidth : narrow,
  }));
}

/**
 * @param {Element} parent
 * @param {Box} box
 * @param {string} name
 * @param {string} [base]
 */
function drawLevelName(parent, box, name, base) {
  const text = !base ? name : box.width > 140 ? `${name} at ${base}` : name;

  label(parent, [middleOf(box)[0], box.y + 8], text, {
    size: 15,
    style: base ? 'strong' : 'faint',
    anchor: 'middle',
    room: box.width + 10,
  });
}

/**
 * The tables on the address's path, from the root.
 * @param {View} view
 * @returns {{leaf?: Box, columns: Box[]}}
 */
export function drawTables(view) {
  const { svg, machine, layout, step } = view;
  const { marks, context, kind } = step;
  const tables = step.path.rows;
  const registers = machine.mode === 'registers';
  const group = panel(svg, layout.tables, {
    name: registers ? 'Page registers' : 'Page table',
    detail: registers
      ? 'inside the MMU'
      : tables.length
        ? `${machine.mode}, root at ${context.root}, ASID ${context.asid}`
        : '',
    busy: kind.endsWith('PTE') || (registers && kind === 'lookup'),
    verdict: marks.trapped && (marks.walked || registers) ? ['page fault', 'bad'] : undefined,
  });

  if (!tables.length) {
    const why = registers
      ? 'The module has no pte_q to read.'
      : step.reference.page
        ? 'The MMU was given no table.'
        : 'Translation is off: no table is in use.';

    remark(group, layout.tables, [why]);
    return { columns: [] };
  }

  const count = tables[0].level - machine.lastLevel + 1;
  const end = tables[tables.length - 1];
  const superpage = end.rows.find((pte) => pte.key === end.index)?.size;
  const wide = superpage ? tables.length - 1 : count - 1;
  const columns = levelBoxes(inside(layout.tables), count, wide);
  /** @type {Box | undefined} */
  let entry;

  columns.forEach((box, depth) => {
    const name = count > 1 ? `level ${tables[0].level - depth}` : 'the table';
    const first = { ...box, y: box.y + 40, height: 90 };

    if (!registers) drawLevelName(group, box, name, tables[depth]?.base);
    if (depth >= tables.length) {
      // A superpage's answer leaves by a wire that crosses these columns.
      if (superpage) {
        remark(group, { ...box, y: box.y + 20, height: 18 }, ['not needed']);
      } else {
        rectangle(group, first, 'ghost');
        remark(group, first, ['no table']);
      }
      return;
    }

    const pointer = entry;
    const places = drawTable(view, group, depth, box, depth === wide);
    const [, firstRow] = middleOf([...places.values()][0] ?? box);

    entry = places.get(tables[depth].index);
    if (pointer) {
      const [x, y] = edge(pointer, 'right');
      const top = Math.abs(y - firstRow) < 8 ? y : firstRow;
      const turn = x + 8;

      wire(
        group,
        [
          [x, y],
          [turn, y],
          [turn, top],
          [box.x, top],
        ],
        (marks.walked >> (depth - 1)) & 3 ? 'live' : '',
      );
    }
  });
  return { leaf: entry, columns };
}
