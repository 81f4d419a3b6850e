// Draws one step: the parts of the machine, and the wires that are live between them.
import { drawPhysicalAddress, drawProcessor, drawVirtualAddress, wireOffset } from './addresses.js';
import { drawDisk, drawFrames, wireDisk } from './memory.js';
import { drawPartitions, drawRelocation } from './relocation.js';
import { edge, wire } from './shapes.js';
import { drawTables, drawTlbs } from './translation.js';

/**
 * @import { View } from './layout.js'
 * @import { Box, Point } from './shapes.js'
 */

/**
 * From whatever answered, to the physical address and on to its place in memory.
 * @param {View} view
 * @param {Point[]} source a way from there to the right-hand lane
 * @param {Box} physical
 * @param {Box | undefined} place
 */
function wireAnswer({ svg, layout }, source, physical, place) {
  const x = layout.lanes.right;

  for (const [toX, toY] of [physical, ...(place ? [place] : [])].map((box) => edge(box, 'left'))) {
    wire(svg, [...source, [x, source[source.length - 1][1]], [x, toY], [toX, toY]], 'live');
  }
}

/**
 * From a field of the virtual address down to what it selects.
 * @param {View} view
 * @param {Box} field
 * @param {number} x
 */
function wireField({ svg, layout }, field, x) {
  const from = edge(field, 'bottom');
  const y = layout.lanes.across - 6;

  wire(svg, [from, [from[0], y], [x, y], [x, layout.tables.y]], 'live');
}

/**
 * @param {View} view
 * @param {Box[]} virtual
 * @param {Box[]} physical
 */
function drawPaging(view, virtual, physical) {
  const { machine, layout, step } = view;
  const { marks, kind } = step;
  const { lanes } = layout;
  const entry = drawTlbs(view);
  const { leaf, columns } = drawTables(view);
  const frames = drawFrames(view);
  const registers = machine.mode === 'registers';

  if (kind === 'lookup' && step.reference.page && (registers || machine.tlbs[0].size)) {
    wireField(view, virtual[0], edge(registers ? layout.tables : layout.tlb, 'top')[0]);
  }
  if (kind.endsWith('PTE') && marks.table >= 0)
    wireField(view, virtual[marks.table], edge(columns[marks.table], 'top')[0]);
  wireDisk(view, frames.get(step.disk.frame ?? ''));
  if (!physical.length) return;

  const walked = marks.walked || registers;
  const [x, y] = edge(entry ?? layout.tlb, 'right');
  /** @type {Point[]} */
  const source = !step.reference.page
    ? [edge(virtual[0], 'right')]
    : walked
      ? [edge(leaf ?? layout.tables, 'right')]
      : [
          [x, y],
          [lanes.left, y],
          [lanes.left, lanes.across + 2],
        ];

  wireOffset(view, virtual, physical);
  wireAnswer(view, source, physical[0], frames.get(marks.frame ?? ''));
}

/**
 * @param {View} view
 * @param {Box[]} virtual
 * @param {Box[]} physical
 */
function drawBaseAndLimit(view, virtual, physical) {
  const { step } = view;
  const adder = drawRelocation(view, virtual[0]);
  const places = drawPartitions(view);

  if (physical.length)
    wireAnswer(view, [edge(adder, 'right')], physical[0], places.get(step.reference.process));
  if (step.disk.moving) wireDisk(view, places.get(step.disk.moving.process));
}

/** @param {View} view */
export function drawDiagram(view) {
  view.svg.replaceChildren();
  drawProcessor(view);
  drawDisk(view);
  (view.machine.mode === 'base-limit' ? drawBaseAndLimit : drawPaging)(
    view,
    drawVirtualAddress(view),
    drawPhysicalAddress(view),
  );
}
