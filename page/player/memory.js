// The frames with the policy's state, and the disk.
import { shortPage } from './layout.js';
import {
  DIGIT_WIDTH,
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
 * @import { Frame, Place } from './recording.js'
 * @import { Box, Column } from './shapes.js'
 */

const QUEUE_HEIGHT = 58;
const CLOCK_HEIGHT = 180;
const MARGIN_WIDTH = 84;

/** @type {Record<string, string>} */
const TRANSITS = { reading: 'reading in', writing: 'writing out', pooled: 'free pool' };

/**
 * @param {Frame} frame
 * @param {Column[]} columns
 */
function frameCells(frame, columns) {
  /** @type {Record<string, string | undefined>} */
  const cells = {
    frame: frame.key,
    process: (frame.process ?? '') + (frame.sharers ? `+${frame.sharers}` : ''),
    page: shortPage(frame.page ?? (frame.use === 'free' ? 'free' : '–')),
    A: frame.bits?.[0],
    D: frame.bits?.[1],
  };
  const last = columns.length - 1;

  return columns.map(
    ({ name }, at) => (at === last && name !== 'D' ? frame.note : cells[name]) ?? '',
  );
}

/**
 * @param {View} view
 * @param {Element} parent
 * @param {Box} box
 */
function drawQueue({ machine, step, before }, parent, box) {
  const { rows, order, more } = step.queue;
  const byPage =
    !machine.severalProcesses && rows.every((place) => place.page && place.page.length <= 4);
  const names = rows.map((place) => (byPage && place.page) || place.key);
  const width = Math.max(28, 10 + 16 * DIGIT_WIDTH * Math.max(...names.map((name) => name.length)));
  const fitting = Math.floor(box.width / (width + 4));
  const shown = more || rows.length > fitting ? Math.min(fitting - 1, rows.length) : rows.length;
  const last = before.queue.rows[before.queue.rows.length - 1];

  label(parent, [box.x, box.y + 14], `Queue of ${byPage ? 'pages' : 'frames'}, ${order}`, {
    size: 14,
    style: 'faint',
    room: box.width,
  });
  names.slice(0, shown).forEach((name, at) => {
    const chip = { x: box.x + at * (width + 4), y: box.y + 26, width, height: 30 };
    const joined =
      at === rows.length - 1 &&
      !more &&
      rows[at] !== last &&
      before.queue.rows.length <= rows.length;
    const chosen = step.kind === 'victim' && rows[at].key === step.marks.frame;

    rectangle(parent, chip, chosen ? 'refused' : joined ? 'changed' : '');
    label(parent, middleOf(chip), name, {
      style: joined ? 'number strong' : 'number',
      anchor: 'middle',
      shows: 'queue',
    });
  });
  if (more || shown < rows.length)
    label(parent, [box.x + shown * (width + 4) + 4, box.y + 41], '…');
}

/**
 * A few frames and a hand make the textbook's clock. Each has its page inside and its A bit beside.
 * @param {View} view
 * @param {Element} parent
 * @param {Box} box
 */
function drawClock({ step }, parent, box) {
  const { rows, hand } = step.frames;
  const [cx, cy] = middleOf(box);
  const radius = Math.min(box.height / 2 - 24, 84);

  add(parent, 'circle', { cx, cy, r: radius, class: 'shape ghost' });
  rows.forEach((frame, at) => {
    const angle = (2 * Math.PI * at) / rows.length;
    const [dx, dy] = [Math.sin(angle), -Math.cos(angle)];
    const [x, y] = [cx + radius * dx, cy + radius * dy];
    const style =
      frame.key !== step.marks.frame ? '' : step.kind === 'victim' ? 'refused' : 'in-use';
    const left = dx < -0.01;

    add(parent, 'circle', { cx: x, cy: y, r: 19, class: `shape ${style}` });
    label(parent, [x, y], frame.page ?? '', {
      size: 18,
      style: 'number strong',
      anchor: 'middle',
      room: 34,
    });
    if (frame.bits) {
      label(parent, [x + (left ? -24 : 24), y + 10 * dy], `A=${frame.bits[0]}`, {
        size: 15,
        style: frame.bits[0] === '1' ? 'number strong' : 'number faint',
        anchor: left ? 'end' : 'start',
      });
    }
    if (frame.key === hand)
      add(parent, 'line', { x1: cx, y1: cy, x2: x - 26 * dx, y2: y - 26 * dy, class: 'hand' });
  });
  add(parent, 'circle', { cx, cy, r: 6, class: 'shape dark' });
}

/**
 * What stands beside a frame: the hand, or what is happening to it.
 * @param {View} view
 * @param {Element} parent
 * @param {Frame} frame
 * @param {Box} row
 */
function drawMargin({ step, before }, parent, frame, row) {
  const [x, y] = edge(row, 'right');
  const atHand = frame.key === step.frames.hand;
  const word =
    step.kind === 'victim' && frame.key === step.marks.frame ? 'victim' : TRANSITS[frame.use];

  if (atHand) {
    const pill = { x: x + 14, y: y - 10, width: word ? 12 : 54, height: 20 };

    add(parent, 'polygon', {
      class: 'shape dark',
      points: `${x + 3},${y} ${x + 16},${y - 10} ${x + 16},${y + 10}`,
      'data-hand': frame.key,
    });
    if (!word) {
      rectangle(parent, pill, 'dark', 2);
      label(parent, middleOf(pill), 'hand', {
        size: 15,
        style: 'strong inverse',
        anchor: 'middle',
      });
    }
  } else if (frame.key === before.frames.hand && !word) {
    add(parent, 'polygon', {
      class: 'shape ghost',
      points: `${x + 3},${y} ${x + 16},${y - 9} ${x + 16},${y + 9}`,
    });
  }
  if (word)
    label(parent, [x + (atHand ? 19 : 7), y], word, {
      size: 15,
      style: 'strong',
      room: MARGIN_WIDTH - (atHand ? 14 : 2),
    });
}

/** @param {View} view */
function describeFrames({ machine, step }) {
  const { rows, hand } = step.frames;

  if (machine.guest) return 'the ones used last';

  const part =
    rows.length < machine.frames
      ? [`${rows[0].key}–${rows[rows.length - 1].key} of ${machine.frames}`]
      : [];
  const away = hand && !rows.some((frame) => frame.key === hand) ? [`hand at ${hand}`] : [];

  return [...part, ...(machine.policy ? [`policy ${machine.policy}`] : []), ...away].join(', ');
}

/**
 * @param {View} view
 * @returns {Map<string, Box>} where each frame is
 */
export function drawFrames(view) {
  const { svg, machine, layout, step, before } = view;
  const { kind, marks } = step;
  const group = panel(svg, layout.memory, {
    name: 'Frames',
    detail: describeFrames(view),
    busy: ['data', 'ask', 'look', 'victim'].includes(kind),
  });
  const room = inside(layout.memory);
  const table = {
    ...room,
    width: room.width - (machine.guest ? 0 : MARGIN_WIDTH),
    height: room.height - (step.queue.order ? QUEUE_HEIGHT : layout.clock ? CLOCK_HEIGHT : 0),
  };
  const columns = layout.columns.frames;

  if (!step.frames.rows.length) return new Map();

  const places = grid(
    group,
    table,
    columns,
    step.frames.rows.map((frame) => {
      const was = before.frames.rows.find((each) => each.key === frame.key);

      return {
        key: frame.key,
        cells: frameCells(frame, columns),
        were: was && frameCells(was, columns),
        style: frame.key !== marks.frame ? '' : kind === 'victim' ? 'refused' : 'in-use',
        faint: frame.use !== 'used',
      };
    }),
    machine.guest ? 16 : Math.min(machine.frames, 16),
  );
  const lowest = [...places.values()].pop() ?? room;

  for (const frame of step.frames.rows)
    drawMargin(view, group, frame, places.get(frame.key) ?? room);
  if (step.queue.order)
    drawQueue(view, group, { ...room, y: lowest.y + lowest.height + (lowest.height > 30 ? 8 : 0) });
  else if (layout.clock)
    drawClock(view, group, {
      ...room,
      y: lowest.y + lowest.height + 8,
      height: room.y + room.height - lowest.y - lowest.height - 4,
    });
  return places;
}

/**
 * @param {View} view
 * @param {Place} block
 */
function contentOf({ machine }, block) {
  const page = block.page && shortPage(block.page);

  if (!page) return block.process ?? 'shared';
  return machine.severalProcesses
    ? `${block.process}:${page}`
    : page.length > 4
      ? page
      : `page ${page}`;
}

/** @param {View} view */
export function drawDisk(view) {
  const { svg, machine, layout, step, before } = view;
  const { rows, moving, activity, requests, used } = step.disk;
  const waiting = requests > 1 ? `, ${requests - 1} more waiting` : '';
  const fromFile = moving?.key === 'file' ? [moving] : [];
  const group = panel(svg, layout.disk, {
    name: machine.guest ? 'Disk' : 'Swap disk',
    detail: machine.guest ? '' : `${used} ${used === '1' ? 'block' : 'blocks'} in use${waiting}`,
    busy: step.kind === 'disk',
    verdict: activity === 'idle' ? undefined : [activity, 'dark'],
  });
  const room = inside(layout.disk);
  const blocks = [...fromFile, ...rows].slice(0, 12);
  const width = room.width / (blocks.length > 8 ? 6 : 4);
  const perLine = Math.round(room.width / width);

  if (!blocks.length) {
    remark(group, { ...room, y: room.y - 6 }, [
      machine.guest
        ? 'What is on it is known only to the guest’s kernel.'
        : used === '0'
          ? 'Nothing is in swap.'
          : 'There are too many pages to list.',
    ]);
  }
  blocks.forEach((block, at) => {
    const chip = {
      x: room.x + (at % perLine) * width,
      y: room.y + 34 * Math.floor(at / perLine),
      width: width - 5,
      height: 30,
    };
    const isNew =
      block.key !== 'file' && !before.disk.rows.includes(block) && before.disk.used !== used;
    const name =
      perLine === 4 && block.key !== 'file' && contentOf(view, block).length < 8
        ? `block ${block.key}`
        : block.key;

    rectangle(
      group,
      chip,
      block.key === moving?.key && step.kind === 'disk' ? 'in-use' : isNew ? 'changed' : '',
    );

    const keyWidth =
      8 + label(group, [chip.x + 7, chip.y + 15], name, { size: 14, style: 'faint' });

    label(group, [chip.x + (keyWidth + chip.width) / 2, chip.y + 15], contentOf(view, block), {
      style: 'number',
      anchor: 'middle',
      room: chip.width - keyWidth - 4,
      shows: 'block',
    });
  });
}

/**
 * @param {View} view
 * @param {Box | undefined} place in memory, that the disk is reading or writing
 */
export function wireDisk({ svg, layout, step }, place) {
  if (step.kind !== 'disk' || !place) return;

  const [from, to] = [edge(place, 'left'), edge(layout.disk, 'right')];
  /** @type {[number, number][]} */
  const points = [from, [layout.lanes.right, from[1]], [layout.lanes.right, to[1]], to];

  wire(svg, step.disk.activity === 'writing' ? points : points.reverse(), 'live');
}
