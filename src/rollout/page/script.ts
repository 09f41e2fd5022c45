/** Runs in the page: filters and sorts the repositories. Everything can be read without it. */
export const SCRIPT = `
const byId = (id) => document.getElementById(id);
const table = byId('repository-table');
const rows = [...table.tBodies[0].rows];
const headings = [...table.tHead.rows[0].cells];

function filter() {
  const [words, kind] = [byId('search').value.trim().toLowerCase(), byId('kind').value];
  for (const row of rows) {
    row.hidden = !row.dataset.words.toLowerCase().includes(words) || (kind !== '' && row.dataset.kind !== kind);
  }
  byId('shown').value = rows.filter((row) => !row.hidden).length + ' of ' + rows.length + ' shown';
}

function sort(heading) {
  const isNumber = heading.classList.contains('number');
  const ascending = heading.ariaSort ? heading.ariaSort === 'descending' : !isNumber;
  for (const other of headings) other.ariaSort = null;
  heading.ariaSort = ascending ? 'ascending' : 'descending';
  const value = ({ cells }) => cells[heading.cellIndex].dataset.value ?? cells[heading.cellIndex].textContent;
  const order = (a, b) => (isNumber ? value(a) - value(b) : value(a).localeCompare(value(b), 'en', { numeric: true }));
  table.tBodies[0].append(...[...rows].sort((a, b) => (ascending ? order(a, b) : order(b, a))));
}

for (const heading of headings) {
  const button = document.createElement('button');
  button.append(...heading.childNodes);
  button.addEventListener('click', () => sort(heading));
  heading.append(button);
}
byId('controls').hidden = false;
byId('controls').addEventListener('input', filter);
filter();
`;
