// Suggests people from the JSON API while someone types. The search form works without it.
// It listens on the directory, since directory.js replaces the form.
const directory = document.querySelector('#directory');
let pending = new AbortController();

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function suggestion(form, { id, name, title }) {
  const href = form.dataset.profile.replace(/ID$/, id);
  const link = element('a', { href }, name, ' ', element('small', {}, title));
  return element('li', {}, link);
}

async function findPeople(form, signal) {
  const query = new URLSearchParams([...new FormData(form), ['size', '5']]);
  if (!query.get('q').trim()) return [];
  const response = await fetch(`${form.dataset.api}?${query}`, { signal });
  return response.ok ? (await response.json()).items : [];
}

directory.addEventListener('input', async ({ target: { form } }) => {
  pending.abort();
  pending = new AbortController();
  const { signal } = pending;
  const people = await findPeople(form, signal).catch(() => []);
  const items = people.map((person) => suggestion(form, person));
  if (!signal.aborted) form.querySelector('.suggestions').replaceChildren(...items);
});

// Safari gives a clicked link no focus, so the list would close before the click arrived.
directory.addEventListener('mousedown', (event) => {
  if (event.target.closest('.suggestions')) event.preventDefault();
});
