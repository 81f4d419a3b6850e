// Sorts a sweep's table of runs when a heading is clicked.

/** @param {HTMLTableElement} table */
export function makeSortable(table) {
  const headings = [...table.rows[0].cells];

  for (const heading of headings) {
    heading.addEventListener('click', () => {
      const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      /** @param {HTMLTableRowElement} row */
      const value = (row) => Number(row.cells[heading.cellIndex].dataset.value);
      const body = table.tBodies[0];

      for (const other of headings) other.removeAttribute('aria-sort');
      heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      body.replaceChildren(...[...body.rows].sort((a, b) => sign * (value(a) - value(b))));
    });
  }
}

makeSortable(/** @type {HTMLTableElement} */ (document.getElementById('runs')));
