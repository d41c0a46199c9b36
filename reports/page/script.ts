/** Runs in the browser: sorts tables, switches scenarios and shows routes. Without it, the page shows the reference. */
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
for (const picker of document.querySelectorAll('.route-picker select')) {
  picker.addEventListener('change', () => {
    const [frame, route] = [picker.closest('div'), picker.value.split(' ')];
    frame.classList.toggle('has-route', picker.selectedIndex > 0);
    for (const path of frame.querySelectorAll('[data-at]')) path.classList.toggle('route', route.includes(path.dataset.at));
  });
}
addEventListener('beforeprint', () => document.querySelectorAll('details').forEach((part) => (part.open = true)));
`;
