// Suggests people from the EmployeeService while someone types. The search form works without it.
// It listens on the directory, since directory.js replaces the form.
const directory = document.querySelector('#directory');
const remote = import(directory.dataset.remote);
let latestSearch = 0;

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

async function findPeople(form) {
  const search = { ...Object.fromEntries(new FormData(form)), size: 5 };
  if (!search.q.trim()) return [];
  const { default: employees } = await remote;
  return (await employees.search(search)).items;
}

directory.addEventListener('input', async ({ target: { form } }) => {
  const search = ++latestSearch;
  const people = await findPeople(form).catch(() => []);
  const items = people.map((person) => suggestion(form, person));
  if (search === latestSearch) form.querySelector('.suggestions').replaceChildren(...items);
});

// Safari gives a clicked link no focus, so the list would close before the click arrived.
directory.addEventListener('mousedown', (event) => {
  if (event.target.closest('.suggestions')) event.preventDefault();
});
