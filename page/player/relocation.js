// The middle and the right of the diagram in base-limit: two registers, and the map of memory.
import { add, edge, inside, label, middleOf, panel, rectangle, wire } from './shapes.js';

/**
 * @import { View } from './layout.js'
 * @import { Box, Point } from './shapes.js'
 */

/**
 * @param {Element} parent
 * @param {Point} point its middle
 * @param {string} name
 * @param {string} value
 * @param {boolean} changed
 */
function drawRegister(parent, [x, y], name, value, changed) {
  const box = { x: x - 95, y: y - 31, width: 190, height: 62 };

  rectangle(parent, box, changed ? 'changed' : '');
  label(parent, [x, y - 16], name, { size: 15, style: 'faint', anchor: 'middle' });
  label(parent, [x, y + 10], value, {
    size: 24,
    style: 'number strong',
    anchor: 'middle',
    room: 180,
    shows: name,
  });
  return box;
}

/**
 * The comparator and the adder, from the virtual address to the physical one.
 * @param {View} view
 * @param {Box} virtual
 */
export function drawRelocation({ svg, layout, step, before }, virtual) {
  const { marks, context, kind } = step;
  const box = layout.tables;
  const group = panel(svg, box, {
    name: 'MMU',
    detail: 'base and limit',
    busy: kind === 'lookup' || kind === 'trap',
  });
  const [testX, sumX, y] = [virtual.x + 90, box.x + box.width - 220, box.y + 130];
  const passed = step.physical ? 'live' : '';
  const compared = marks.lookedUp ? 'live' : '';
  const limit = drawRegister(
    group,
    [box.x + 130, y],
    'limit register',
    context.length,
    context.length !== before.context.length,
  );
  const base = drawRegister(
    group,
    [sumX, y + 120],
    'base register',
    context.root,
    context.root !== before.context.root,
  );
  const trap = { x: testX - 95, y: y + 100, width: 190, height: 44 };

  wire(
    group,
    [
      [testX, virtual.y + virtual.height],
      [testX, y - 52],
    ],
    compared,
  );
  wire(group, [edge(limit, 'right'), [testX - 96, y]], compared);
  add(group, 'polygon', {
    class: marks.lookedUp ? 'shape in-use' : 'shape',
    points: `${testX - 96},${y} ${testX},${y - 52} ${testX + 96},${y} ${testX},${y + 52}`,
  });
  label(group, [testX, y], 'below the limit?', { size: 17, style: 'strong', anchor: 'middle' });

  wire(group, [[testX, y + 52], edge(trap, 'top')], marks.trapped ? 'trap' : '');
  label(group, [testX + 10, y + 72], 'no', { style: marks.trapped ? 'strong' : 'faint' });
  rectangle(group, trap, marks.trapped ? 'refused' : '');
  label(group, middleOf(trap), 'trap to the OS', {
    size: 17,
    style: marks.trapped ? 'strong' : 'faint',
    anchor: 'middle',
  });

  wire(
    group,
    [
      [testX + 96, y],
      [sumX - 32, y],
    ],
    passed,
  );
  label(group, [testX + 112, y - 16], 'yes', { style: passed ? 'strong' : 'faint' });
  wire(group, [edge(base, 'top'), [sumX, y + 32]], passed);
  add(group, 'circle', { class: passed ? 'shape in-use' : 'shape', cx: sumX, cy: y, r: 32 });
  label(group, [sumX, y - 2], '+', { size: 40, anchor: 'middle' });
  return { x: sumX - 32, y: y - 32, width: 64, height: 64 };
}

/**
 * Memory from its lowest address down, to scale as far as every part can still be read.
 * @param {View} view
 * @returns {Map<string | undefined, Box>} where each process is
 */
export function drawPartitions({ svg, layout, step, before }) {
  const { rows, more } = step.partitions;
  const group = panel(svg, layout.memory, {
    name: 'Memory',
    detail: more ? 'around the running process' : '',
    busy: step.kind === 'data',
  });
  const room = inside(layout.memory);
  const [least, addressWidth] = [22, 96];
  const scale =
    (room.height - 16 - least * rows.length) / rows.reduce((sum, part) => sum + part.bytes, 0);
  const places = new Map();
  const x = room.x + room.width - addressWidth + 6;
  let y = room.y + 8;

  for (const part of rows) {
    const box = {
      x: room.x,
      y,
      width: room.width - addressWidth,
      height: least + part.bytes * scale,
    };
    const changed = !before.partitions.rows.includes(part);

    rectangle(group, box, !part.process ? 'hole' : changed ? 'changed' : '', 0);
    label(group, middleOf(box), `${part.process ?? 'hole'}, ${part.size}`, {
      size: 17,
      style: part.process ? 'strong' : 'faint',
      anchor: 'middle',
      room: box.width - 10,
      shows: 'partition',
    });
    label(group, [x, y], part.key, { size: 15, style: 'number faint', room: addressWidth });
    places.set(part.process, box);
    y += box.height;
  }
  label(group, [x, y], rows[rows.length - 1]?.end ?? '', {
    size: 15,
    style: 'number faint',
    room: addressWidth,
  });
  if (step.physical && places.has(step.reference.process)) {
    rectangle(group, places.get(step.reference.process), 'in-use outline', 0);
  }
  return places;
}
