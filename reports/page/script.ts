/** Runs in the browser: sorts tables and switches scenarios. Without it, the page shows the reference. */
export const SCRIPT = `
const collator = new Intl.Collator('en', { numeric: true });
for (const button of document.querySelectorAll('th button')) {
  button.addEventListener('click', () => {
    const head = button.parentElement;
    const body = head.closest('table').tBodies[0];
    const sign = head.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    for (const other of head.parentElement.children) other.removeAttribute('aria-sort');
    head.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
    const compare = (a, b) => {
      const [x, y] = [a.dataset.value, b.dataset.value];
      if (x === undefined) return sign * collator.compare(a.textContent, b.textContent);
      return x && y ? sign * (x - y) : !x - !y;
    };
    body.append(...[...body.rows].sort((a, b) => compare(a.cells[head.cellIndex], b.cells[head.cellIndex])));
  });
}
for (const picker of document.querySelectorAll('.picker select')) {
  picker.addEventListener('change', () => {
    const top = picker.getBoundingClientRect().top;
    for (const other of document.querySelectorAll('[data-group=' + picker.dataset.group + ']')) {
      if (other.dataset.panel) other.hidden = other.dataset.panel !== picker.value;
      else other.value = picker.value;
    }
    scrollBy(0, picker.getBoundingClientRect().top - top);
  });
}
`;
